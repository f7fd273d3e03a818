// From a name in a line of text to the definitions that it stands for there.
import { STEP } from '../chunking/facts/facts';
import { wordsIn } from '../chunking/facts/lexicon';
import { KEYS } from '../chunking/facts/name-keys';
import { wellKnownIn } from '../chunking/languages';
import { splitIdentifier } from '../text/words';
import { evaluate } from './evaluate';
import { groupsOf, symbolsOf } from './find-symbol';
import type { CodeGraph } from './graph';
import { lookUp } from './names';
import { ownerName, type CodeSymbol, type SourceFile, type Use } from './source-file';
import { meaningOf, namesakesOf } from './targets';

/** What a name on a line stands for. With `isCertain` and no symbols, it is a local or not the project's. */
export interface NameMeaning {
  symbols: CodeSymbol[];
  isCertain: boolean;
}

/**
 * A name in a line's `text`. If `column` is set, so is `occurrence`, which counts the name's uses on the line from 0.
 */
interface WrittenName {
  name: string;
  line: number;
  text: string;
  column?: number;
  occurrence?: number;
}

const QUALIFIERS = /(?:[\p{L}_$][\p{L}\p{N}_$]*(?:\??\.|::|->|\\))*$/u;
const ENDS_IN_ACCESS = /(?:(?<!\.)\.|->)$/;

/**
 * Must be called within `Sources.runWithLoading`. Undefined where the facts do not tell. Without a column, all uses on the line
 * are taken together.
 */
export function meaningOnLine(graph: CodeGraph, file: SourceFile, written: WrittenName): NameMeaning | undefined {
  const { name, line, occurrence } = written;
  const defined = file.symbolsByName.get(name)?.filter((symbol) => symbol.line === line && symbol.kind !== 'extension');
  if (defined?.length && !occurrence) return { symbols: defined, isCertain: true };
  const onLine = file.usesOnLine(line);
  const all = onLine.filter((use) => use.name === name);
  const uses = occurrence === undefined ? all : useInColumn(all, onLine, written);
  if (uses.length === 0) {
    const words = [...written.text.matchAll(/[\p{L}\p{N}_$]+/gu)].filter(([word]) => word === name);
    const columns = written.column === undefined ? words.map(({ index }) => index) : [written.column];
    const each = columns.map((column) => meaningAsWritten(graph, file, { ...written, column }));
    return each.find((meaning) => meaning?.symbols.length) ?? each.at(-1);
  }
  const meanings = uses.map((use) => meaningOfUse(graph, use));
  return {
    symbols: meanings.flatMap(({ symbols }) => symbols),
    isCertain: meanings.every(({ isCertain }) => isCertain),
  };
}

function meaningOfUse(graph: CodeGraph, use: Use): NameMeaning {
  const meaning = meaningOf(graph.resolver, use);
  const { rule, targets, mayMean } = meaning;
  const symbols = [...targets, ...namesakesOf(graph.resolver, use, meaning, true)];
  if (symbols.length === 0 && isUnbound(graph, use)) return meaningOfUnbound(graph, use);
  return { symbols, isCertain: rule !== 'alternative' && !mayMean };
}

/**
 * Whether the use starts with a name that nothing declares or imports, and that is no standard name of the language.
 */
function isUnbound({ resolver, sources }: CodeGraph, { file, at, name, receiver }: Use): boolean {
  const first = receiver ? /^[\p{L}_$][\p{L}\p{N}_$]*/u.exec(receiver)?.[0] : name;
  const language = sources.catalog.byPath.get(file.path)?.language ?? '';
  return !!first && !wordsIn(wellKnownIn(language)).has(first) && !lookUp(resolver, first, { file, at }, 'value');
}

/**
 * Scripts and unfinished code use names that they do not import. A match is certain only if the receiver names its
 * owner or the name has several words, and just one thing fits.
 */
function meaningOfUnbound({ resolver }: CodeGraph, { file, name, receiver }: Use): NameMeaning {
  const fitting = resolver
    .symbolsWith(KEYS.defines(name), name, file)
    .filter((symbol) => (receiver ? ownerName(symbol) : !ownerName(symbol) && symbol.scope.kind !== 'function'));
  const owned = fitting.filter((symbol) => ownerName(symbol) === receiver.replace(/:$/, ''));
  const symbols = owned.length > 0 ? owned : fitting;
  const isDistinctive = owned.length > 0 || (!receiver && splitIdentifier(name).length > 1);
  return { symbols, isCertain: symbols.length === 0 || (isDistinctive && groupsOf(symbols).length === 1) };
}

/**
 * The use at the written column. Facts hold offsets and not columns, so each use is tried at that column, and is kept
 * if the names of all uses on the line then match the text.
 */
function useInColumn(uses: Use[], onLine: Use[], { text, column = 0 }: WrittenName): Use[] {
  return uses.filter((use) =>
    onLine.every(({ name, at }) => at - use.at + column >= 0 && text.startsWith(name, at - use.at + column)),
  );
}

/**
 * The meaning of a name that is not recorded as a use: one in a type, an import or a receiver, as `pool` in
 * `self.pool.get()`.
 */
function meaningAsWritten(graph: CodeGraph, file: SourceFile, written: WrittenName): NameMeaning | undefined {
  const { name, line, text, column } = written;
  const before = text.slice(0, column).slice(-200);
  const qualifiers = QUALIFIERS.exec(before)?.[0] ?? '';
  const onLine = file.usesOnLine(line);
  const useThroughName = onLine.find(({ receiver }) => receiver.split(/:?;|:$/).includes(name));
  const isOnResult = ENDS_IN_ACCESS.test(
    before
      .slice(0, before.length - qualifiers.length)
      .trimEnd()
      .replace(/ ->$/, ''),
  );
  if (isOnResult && !useThroughName) return undefined;
  const steps = useThroughName?.receiver.split(STEP) ?? [
    ...qualifiers
      .replaceAll('::', ':.')
      .split(/\??\.|->|\\/)
      .slice(0, -1),
    name,
  ];
  const last = useThroughName ? steps.findIndex((step) => step === name || step === `${name}:`) : steps.length - 1;
  const around = file.symbolOnLine(line);
  const at =
    useThroughName?.at ?? onLine[0]?.at ?? (around ? Math.max(around.at, around.end - 1) : Number.MAX_SAFE_INTEGER);
  const value = evaluate(graph.resolver, steps.slice(0, last + 1).join(STEP), { file, at });
  const symbols = symbolsOf(value);
  const isElsewhere = value.holder || (value.kind === 'outside' && last > 0);
  return symbols.length > 0 || isElsewhere ? { symbols, isCertain: true } : undefined;
}
