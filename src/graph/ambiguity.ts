import type { GraphSymbol } from './replies';

const MAX_CANDIDATES_NAMED = 12;

/** The notice for a name that stands for several symbols. None if it does not. */
export function ambiguityNotices(written: string, symbols: GraphSymbol[]): string[] {
  if (symbols.length < 2) return [];
  const named = symbols.slice(0, MAX_CANDIDATES_NAMED).map(({ symbol, path, line }) => `${symbol} (${path}:${line})`);
  const more = symbols.length > named.length ? ` and ${symbols.length - named.length} more` : '';
  return [`"${written}" is ambiguous. Give one as Container.name or path:line: ${named.join(', ')}${more}.`];
}
