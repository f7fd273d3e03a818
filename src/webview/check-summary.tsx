import type { Answer, Check } from '../answering/answer';
import { CHECKS, LIMIT_OF_CHECKS, summarizeChecks } from './checks';
import { Fold, Icon } from './controls';

export function CheckSummary({ answer }: { answer: Answer }) {
  const summary = summarizeChecks(answer);
  if (!summary) return null;

  const results = new Map<Check, number>();
  for (const { check } of answer.citations) results.set(check, (results.get(check) ?? 0) + 1);
  const title = (
    <span class={`check ${summary.worst}`}>
      {summary.text}
      {summary.worst !== 'unchecked' && <Icon name={CHECKS[summary.worst].icon} />}
    </span>
  );
  return (
    <Fold title={title}>
      <div class="check-legend">
        {[...results].map(([check, amount]) => (
          <p class={`check ${check}`}>
            <Icon name={CHECKS[check].icon} />
            <span>
              <b>
                {amount} × {CHECKS[check].label}.
              </b>{' '}
              {CHECKS[check].meaning}
            </span>
          </p>
        ))}
        <p class="muted">{LIMIT_OF_CHECKS}</p>
      </div>
    </Fold>
  );
}
