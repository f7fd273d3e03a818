import type { GraphRules } from '../grammars/graph-rules';
import { firstIndex, type Lines, type Span } from '../lines';
import type { Outlined } from '../syntax/outline';
import type { FactKind, SymbolFact } from './facts';

/** The kinds that have members and may have bases. */
export const TYPE_KINDS = new Set<FactKind>(['class', 'interface', 'enum', 'type', 'module', 'extension']);
export const FUNCTION_KINDS = new Set<FactKind>(['function', 'method', 'macro']);

const LONGEST_HEAD = 300;

/** What a file's declarations add to its definitions. Each note is matched to a definition by position. */
export interface SymbolNotes {
  bases: { at: number; type: string; of?: string }[];
  statics: Span[];
  receivers: (Span & { type: string })[];
}

/** A file's definitions, in the order in which they start, with what the graph needs to know of each. */
export function symbolFacts(outlined: Outlined[], notes: SymbolNotes, rules: GraphRules, lines: Lines): SymbolFact[] {
  const symbols = outlined.map(({ region, found, start, end }): SymbolFact => {
    const { name, line, startLine, endLine, container, declarationOnly } = region;
    const blockKind = found.hasMethods ? 'extension' : 'namespace';
    const kind = region.kind === 'scope' ? blockKind : region.kind;
    const at = found.at ?? start;
    // The text before the name is taken from the start of its first line, since decorators and modifiers may lie
    // outside its node.
    const head = lines.text.slice(Math.max(lines.start(startLine - 1), at - LONGEST_HEAD), at);
    const holdsName = (span: Span) => span.start <= at && at < span.end;
    const isStatic = rules.isStatic?.test(head) || notes.statics.some(holdsName);
    return {
      name,
      kind,
      line,
      startLine,
      endLine,
      container,
      at,
      start,
      end,
      declarationOnly,
      qualifiers: found.qualifiers?.length || undefined,
      receiver: TYPE_KINDS.has(kind) ? undefined : notes.receivers.find(holdsName)?.type,
      isStatic: isStatic || undefined,
      isGetter: found.isGetter || rules.isGetter?.test(head) || undefined,
      isUnnamed: found.isUnnamed || undefined,
      isFileLocal: rules.isFileLocal?.test(head) || undefined,
    };
  });
  const types = symbols.filter(({ kind }) => TYPE_KINDS.has(kind));
  for (const { at, type, of } of notes.bases) {
    let index = firstIndex(types.length, (each) => (types[each]?.start ?? 0) > at) - 1;
    while (index >= 0 && (types[index]?.end ?? 0) <= at) index--;
    const owner = of ? symbols.find(({ name }) => name === of) : types[index];
    if (owner) (owner.bases ??= []).push(type);
  }
  return symbols;
}
