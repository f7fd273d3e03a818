import type { Catalog } from '../store/catalog';
import { definedIn } from '../store/records';
import { lettersOf, termsOf } from '../text/words';
import type { SymbolDefinition } from './replies';
import { sourceFirst } from './symbols';

const MIN_LETTERS = 2;
/** The limit for each kind of match: exact, prefix and substring. Typing more letters narrows the matches down. */
const MAX_CHUNKS = 200;

/** The definitions whose name has the typed letters, in any case: equal names, then those that start with them. */
export async function definitionsLike(typed: string, catalog: Catalog): Promise<SymbolDefinition[]> {
  const [name = '', qualifier = ''] = typed.split(/\.|::|#|->/).toReversed();
  const [letters, owner] = [lettersOf(name), lettersOf(qualifier)];
  if (letters.length + owner.length < MIN_LETTERS) return [];
  const [ownerTerm] = termsOf(qualifier).toReversed();
  const inOwner = ownerTerm ? new Set((await catalog.postings('names', ownerTerm)).chunks) : undefined;
  const chunksByMatchKind = await Promise.all(
    [`${letters}( |$)`, letters, `[^ ]+${letters}`].map((each) => catalog.defining(each)),
  );
  const entries = chunksByMatchKind.flatMap((chunks) =>
    sourceFirst(chunks.filter((chunk) => inOwner?.has(chunk) ?? true)).slice(0, MAX_CHUNKS),
  );
  const found = (await catalog.fetch([...new Set(entries)])).flatMap((chunk) =>
    definedIn(chunk).flatMap((definition) => {
      const own = lettersOf(definition.name);
      const match = [own === letters, own.startsWith(letters), own.includes(letters)].indexOf(true);
      const isInOwner = !owner || lettersOf(definition.container.at(-1) ?? '') === owner;
      if (match < 0 || !isInOwner || definition.kind === 'section' || chunk.file.category !== 'code') return [];
      const rank = Number(chunk.file.role !== 'source') * 6 + match * 2 + Number(!!definition.declarationOnly);
      return { definition: { ...definition, path: chunk.file.path }, rank };
    }),
  );
  return found
    .sort((a, b) => a.rank - b.rank || a.definition.name.length - b.definition.name.length)
    .map(({ definition }) => definition);
}
