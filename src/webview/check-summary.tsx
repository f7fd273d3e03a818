import type { Answer, Citation } from '../answering/answer';
import { explanationOf, isFailure, markOf, MARKS, uncitedNames, type Mark } from '../answering/citations/findings';
import { linkOf } from '../answering/citations/source-list';
import { isInPart } from '../text/passage';
import { CHECKS, LIMIT_OF_CHECKS, summarizeChecks } from './checks';
import { Fold, Icon } from './controls';
import { placeInFile, splitPath } from './labels';

/** Renders one of our own sentences, in which names between backticks become code. */
export function Explanation({ text }: { text: string }) {
  return (
    <>
      {text
        .split(/(`+) ?(.+?) ?\1(?!`)/)
        .map((piece, at) => (at % 3 === 2 ? <code>{piece}</code> : at % 3 === 0 && piece))}
    </>
  );
}

function Row({ mark, title, text }: { mark: Mark; title: string; text: string }) {
  return (
    <p class={`check ${mark}`}>
      <Icon name={CHECKS[mark].icon} />
      <span>
        <b>{title}</b> <Explanation text={text} />
      </span>
    </p>
  );
}

/** A citation's label, as on its chip: the place that it opens, or what the model wrote if there is none. */
function labelOf(citation: Citation, { sources, text }: Answer): string {
  const { source, startLine } = linkOf(citation);
  const passage = sources[source - 1];
  if (!passage || !startLine) return text.slice(citation.start, citation.end);
  return splitPath(passage.path).name + (isInPart(passage) ? `, ${placeInFile(passage)}` : `:${startLine}`);
}

/** The only summary of the citation check. It starts open if something failed, with each failure and its reason. */
export function CheckSummary({ answer }: { answer: Answer }) {
  const summary = summarizeChecks(answer);
  if (!summary) return null;

  const { citations } = answer;
  const failures = citations.filter((citation) => isFailure(markOf(citation)));
  const uncited = uncitedNames(answer).map((name) => `\`${name}\``);
  const others = MARKS.filter((mark) => !isFailure(mark)).map((mark) => ({
    mark,
    amount: citations.filter((citation) => markOf(citation) === mark).length,
  }));
  const title = (
    <span class={`check ${summary.worst}`}>
      {summary.text}
      {(isFailure(summary.worst) || summary.worst === 'confirmed') && <Icon name={CHECKS[summary.worst].icon} />}
    </span>
  );
  return (
    <Fold title={title} open={failures.length + uncited.length > 0}>
      <div class="check-legend">
        {failures.map((citation) => (
          <Row
            mark={markOf(citation)}
            title={labelOf(citation, answer)}
            text={explanationOf(citation) || CHECKS[markOf(citation)].meaning}
          />
        ))}
        {uncited.length > 0 && <Row mark="unmatched" title="In no source:" text={uncited.join(', ')} />}
        {others.map(
          ({ mark, amount }) =>
            amount > 0 && <Row mark={mark} title={`${amount} × ${CHECKS[mark].label}.`} text={CHECKS[mark].meaning} />,
        )}
        <p class="muted">{LIMIT_OF_CHECKS}</p>
      </div>
    </Fold>
  );
}
