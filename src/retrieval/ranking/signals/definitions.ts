import type { Definition, SymbolKind } from '../../../chunking/chunk';
import { definedIn, type StoredChunk } from '../../../store/records';
import { definitionTerm } from '../../../text/words';
import type { WordEvidence } from '../evidence';
import type { Name } from '../../query/query-names';
import { definerWeight } from './words';

/** Of several things with one name, people mean the type before the function, and that before a member. */
const KINDS: Record<SymbolKind, number> = {
  class: 1,
  interface: 1,
  enum: 1,
  type: 0.9,
  function: 0.9,
  method: 0.7,
  macro: 0.7,
  module: 0.6,
  constant: 0.6,
  variable: 0.5,
  section: 0.3,
};
const OTHER_SPELLING = 0.4;
const DECLARATION = 0.7;
const QUALIFIER_HOLDS = 1.5;
const QUALIFIER_FAILS = 0.6;

function fitOf({ name, qualifier }: Name, definition: Definition, path: string): number {
  const qualified =
    qualifier && (definition.container.includes(qualifier) || path.toLowerCase().includes(qualifier.toLowerCase()));
  return (
    KINDS[definition.kind] *
    (definition.name === name ? 1 : OTHER_SPELLING) *
    (definition.declarationOnly ? DECLARATION : 1) *
    (qualifier ? (qualified ? QUALIFIER_HOLDS : QUALIFIER_FAILS) : 1) *
    // A longer definition is more likely the real one; short ones are aliases and stubs.
    (1 + 0.1 * Math.log(2 + definition.endLine - definition.startLine))
  );
}

/** Refines the `defines` signal, of which the index knows only that a chunk has the name in some spelling. */
export function definitionReader(definers: WordEvidence['definers']): (chunk: StoredChunk) => number {
  const sought = definers.map((definer) => ({
    ...definer,
    term: definitionTerm(definer.name),
    worth: definerWeight(definer),
  }));
  return (chunk) => {
    const defined =
      sought.length > 0
        ? definedIn(chunk).map((definition) => ({ definition, term: definitionTerm(definition.name) }))
        : [];
    return sought.reduce((total, name) => {
      const fits = defined
        .filter(({ term }) => term === name.term)
        .map(({ definition }) => fitOf(name, definition, chunk.file.path));
      return total + name.worth * Math.max(0, ...fits);
    }, 0);
  };
}
