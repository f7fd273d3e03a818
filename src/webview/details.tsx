import type { Answer } from '../answering/answer';
import { Fold } from './controls';
import { count } from './labels';

/** What an answer took, and exactly what was sent for it. */
export function Details({ answer }: { answer: Answer }) {
  return (
    <div class="details" role="group" aria-label="Details of this answer">
      <dl>{facts(answer).map(([name, value]) => [<dt>{name}</dt>, <dd>{value}</dd>])}</dl>
      {answer.trace.requests.map(({ purpose, messages }) => (
        <Fold title={`What was sent: ${purpose}`}>
          <pre tabIndex={0}>{messages.map(({ role, content }) => [<b>{role}</b>, `\n${content}\n\n`])}</pre>
        </Fold>
      ))}
    </div>
  );
}

function facts({ model, trace: { stages, tokens, cost, masked, cached, requests } }: Answer): [string, string][] {
  const rows: [string, string][] = [['Model', model?.name ?? 'None']];
  if (cached) rows.push(['Cache', 'An earlier answer was reused. Regenerate asks again.']);
  if (requests.length === 0) rows.push(['Sent', 'Nothing']);
  else if (model) rows.push(['Sent to', model.remoteHost ?? 'This machine only']);
  if (masked > 0) rows.push(['Masked', count(masked, 'value')]);
  if (tokens) {
    const [input, output] = [tokens.input.toLocaleString('en'), tokens.output.toLocaleString('en')];
    rows.push(['Tokens', `${input} in, ${output} out${tokens.estimated ? ' (estimated)' : ''}`]);
  }
  if (cost !== undefined) rows.push(['Cost', `$${cost.toLocaleString('en', { maximumSignificantDigits: 2 })}`]);
  for (const { name, ms } of stages) {
    rows.push([name, ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`]);
  }
  return rows;
}
