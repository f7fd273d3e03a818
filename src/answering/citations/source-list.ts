import { placeName } from '../../text/passage';
import type { Answer } from '../answer';

/** The places that an answer cites, each once, in the order of their numbers. */
export function sourceList({ citations, sources }: Answer) {
  const rows = citations.flatMap(({ source, check, startLine, endLine }) => {
    const passage = sources[source - 1];
    if (!passage || check === 'invalid' || !startLine || !endLine) return [];
    const { path, page, cell } = passage;
    const place = placeName({ ...passage, startLine, endLine });
    return { source, check, place, path, page, cell, startLine };
  });
  const distinct = new Map(rows.map((row) => [`${row.source} ${row.check} ${row.place}`, row]));
  return [...distinct.values()].sort((a, b) => a.source - b.source);
}
