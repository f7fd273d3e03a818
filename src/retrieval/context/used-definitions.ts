import { linesUsing } from '../../chunking/references';
import type { Catalog } from '../../store/catalog';
import { definedIn, type IndexedFile, type StoredChunk } from '../../store/records';
import { definitionTerm, splitIdentifier, termOf, tokensOf } from '../../text/words';
import type { Excerpt } from './basket';

const MOST_NAMES = 12;
/** A name with more definitions than this, and none in the using file, cannot be resolved by its spelling. */
const MOST_DEFINITIONS = 3;
/** A signature, its doc comment and the start of the body. */
const QUOTED_LINES = 20;
const COMMENT_LINES = 6;

/** The names in the chunks' code that share words with the query, most promising first. */
function namesUsed(users: StoredChunk[], terms: Map<string, number>): { name: string; user: StoredChunk }[] {
  const found = new Map<string, { name: string; user: StoredChunk; promise: number }>();
  users.forEach((user, rank) => {
    for (const name of user.file.category === 'code' ? new Set(tokensOf(user.text)) : []) {
      const words = splitIdentifier(name).map(termOf);
      const shared = words.filter((word) => terms.has(word)).length;
      if (shared === 0 || name.length < 4 || linesUsing(user, name).length === 0) continue;
      const entry = found.get(name) ?? { name, user, promise: 0 };
      entry.promise += (0.3 + shared ** 2 / words.length) / (1 + rank / 2);
      found.set(name, entry);
    }
  });
  return [...found.values()].sort((a, b) => b.promise - a.promise);
}

/** The definitions that the best hits lean on. They seldom hold enough of the query's words to be hits themselves. */
export async function usedDefinitions(
  users: StoredChunk[],
  terms: Map<string, number>,
  catalog: Catalog,
  test: (file: IndexedFile) => boolean = () => true,
): Promise<Excerpt[]> {
  const resolving = namesUsed(users, terms)
    .slice(0, MOST_NAMES * 2)
    .map(async ({ name, user }) => {
      const { chunks } = await catalog.postings('names', definitionTerm(name));
      const usable = chunks.filter(
        ({ file }) => test(file) && (file.role === 'source' || file.role === user.file.role),
      );
      const own = usable.filter(({ file }) => file === user.file);
      const entries = own.length > 0 ? own : usable;
      return entries.length <= MOST_DEFINITIONS
        ? entries.sort((a, b) => a.id - b.id).map((entry) => ({ name, entry }))
        : [];
    });
  const wanted = (await Promise.all(resolving)).flat();
  const chunks = await catalog.fetch(wanted.map(({ entry }) => entry));
  const excerpts = chunks.flatMap((chunk, at) => {
    const definition = definedIn(chunk).find(({ name }) => name === wanted[at]?.name);
    if (!definition) return [];
    const startLine = Math.max(chunk.startLine, definition.startLine, definition.line - COMMENT_LINES);
    return { chunk, startLine, endLine: Math.min(chunk.endLine, definition.endLine, definition.line + QUOTED_LINES) };
  });
  return excerpts.slice(0, MOST_NAMES);
}
