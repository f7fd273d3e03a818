import type { ComponentChild } from 'preact';
import type { Check, Citation } from '../../answering/answer';
import type { ShownSummary } from '../../answering/summaries/summary';
import { open } from './host';

const MARKS: Record<Check, string> = { matched: ' ✓', unmatched: ' ⚠', unchecked: '', invalid: '' };

/** A model's summary as text. Its citations are links, and names that are in no source are underlined. */
export function SummaryView({ summary: { text, citations, unmatched, model, isStale } }: { summary: ShownSummary }) {
  const pieces: ComponentChild[] = [];
  const prose = (from: number, to?: number) => text.slice(from, to).replace(/`|\*\*/g, '');
  let at = 0;
  for (const span of [...citations, ...unmatched].sort((a, b) => a.start - b.start)) {
    if (span.start >= at) pieces.push(prose(at, span.start));
    if ('check' in span) pieces.push(<Cited citation={span} />);
    else if (span.start >= at)
      pieces.push(
        <span class="doubted" title="This is in none of the cited sources.">
          {prose(span.start, span.end)}
        </span>,
      );
    at = Math.max(at, span.end);
  }
  return (
    <div class="summary">
      <p>
        {pieces}
        {prose(at)}
      </p>
      <p class="hint">
        Written by {model}. {isStale && <span class="stale">Stale: the code has changed since.</span>}
      </p>
    </div>
  );
}

function Cited({ citation: { path, startLine: line, check } }: { citation: Citation }) {
  if (!path || !line) return <span class="cited doubted">[no such source]</span>;
  return (
    <button class="link cited" title={`${path}:${line}`} onClick={() => open({ path, line })}>
      [{path.slice(path.lastIndexOf('/') + 1)}:{line}
      {MARKS[check]}]
    </button>
  );
}
