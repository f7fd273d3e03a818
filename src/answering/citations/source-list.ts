import { partOf, placeName, type LineRange } from '../../text/passage';
import type { Answer, Citation } from '../answer';
import { explanationOf, markOf } from './findings';

/** The source and the lines that a citation opens. */
export const linkOf = (citation: Citation): { source: number } & Partial<LineRange> => citation.shownIn ?? citation;

/** The places that an answer cites, each once, in the order of their numbers. */
export function sourceList({ citations, sources }: Answer) {
  const rows = citations.flatMap((citation) => {
    const { source, check } = citation;
    const { startLine, endLine } = linkOf(citation);
    const passage = sources[source - 1];
    if (!passage || check === 'invalid' || !startLine || !endLine) return [];
    const place = placeName({ ...passage, startLine, endLine });
    return {
      source,
      check,
      mark: markOf(citation),
      explanation: explanationOf(citation),
      place,
      path: passage.path,
      ...partOf(passage),
      url: passage.url,
      startLine,
      endLine,
    };
  });
  const distinct = new Map(rows.map((row) => [`${row.source} ${row.mark} ${row.place} ${row.explanation}`, row]));
  return [...distinct.values()].sort((a, b) => a.source - b.source);
}
