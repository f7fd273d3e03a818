import type { Answer, Check } from './answer';
import { placeOf } from './passages';

/** The places that an answer cites, each once, in the order of their numbers. */
export function sourceList({ citations, sources }: Answer): { source: number; place: string; check: Check }[] {
  const rows = citations
    .filter(({ check }) => check !== 'invalid')
    .map((citation) => {
      const { source, check } = citation;
      const { page, cell } = sources[source - 1] ?? {};
      const part = (page ? `, page ${page}` : '') + (cell ? `, cell ${cell}` : '');
      return { source, place: placeOf(citation) + part, check };
    });
  return [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()].sort((a, b) => a.source - b.source);
}
