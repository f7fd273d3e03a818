// What a use may mean where its receiver or its scope does not tell: the definitions that have its name.
import { wordsIn } from '../chunking/facts/lexicon';
import { KEYS } from '../chunking/facts/name-keys';
import { splitIdentifier } from '../text/words';
import { evaluate } from './evaluate';
import { fittingOverloads } from './overloads';
import type { Resolver } from './resolver';
import { isFunction, ownerName, type CodeSymbol, type SourceFile, type Use } from './source-file';
import type { Meaning } from './targets';

/**
 * If more files than this define a name, it does not count as unique, and they are not loaded to rule out all but one.
 */
const MAX_FILES_FOR_UNIQUE_NAME = 3;

type Filter = (symbol: CodeSymbol) => boolean;

export const canBeMember: Filter = (symbol) =>
  !!ownerName(symbol) || !!symbol.receiver || !!symbol.file.rules.functionsCanBeMembers;

export const anyWithSameName = (mayMean: Filter): Meaning => ({ rule: 'name', targets: [], mayMean });

/**
 * A name of several words that the project defines once is taken to mean that definition. Any other name gives only
 * possible targets.
 */
export function byName(resolver: Resolver, use: Use, mayMean: Filter): Meaning {
  const { file, name, isCall } = use;
  const isDistinctive = isCall && splitIdentifier(name).length > 1 && !wordsIn(file.rules.builtinMethods).has(name);
  const definingFiles = isDistinctive ? resolver.sources.withKey(KEYS.defines(name), file.rules) : [];
  if (definingFiles.length === 0 || definingFiles.length > MAX_FILES_FOR_UNIQUE_NAME) return anyWithSameName(mayMean);
  const defined = resolver
    .symbolsWith(KEYS.defines(name), name, file)
    .filter((symbol) => mayMean(symbol) && (symbol.file.role === 'source' || symbol.file.role === file.role));
  const placeOf = (symbol: CodeSymbol) =>
    [...symbol.file.qualifierOf(symbol), symbol.receiver, file.rules.modules && symbol.file.path].join();
  const isReachable = (symbol: CodeSymbol) =>
    isFunction(symbol) &&
    symbol.scope.kind !== 'function' &&
    symbol.scope.kind !== 'object' &&
    (!use.receiver || ownerName(symbol) || symbol.receiver);
  const isUnique =
    new Set(defined.map(placeOf)).size === 1 &&
    defined.every(isReachable) &&
    !defined.some((symbol) => mayShareNameWithOutside(symbol, use));
  return isUnique ? { rule: 'unique name', targets: fittingOverloads(defined, use) } : anyWithSameName(mayMean);
}

/**
 * Whether an outside method may have the same name: that of a trait which this one implements, or one that it forwards
 * to.
 */
function mayShareNameWithOutside(method: CodeSymbol, use: Use): boolean {
  const block = method.scope.symbol;
  return (block?.kind === 'extension' && !!block.bases) || (!!use.receiver && use.file.symbolAround(use.at) === method);
}

const isScript = (file: SourceFile) => file.imports.length === 0 && file.root.fields.size === 0;

/** The meaning of a bare name that is not in scope. Undefined if it can only be a built-in. */
export function byFreeName(resolver: Resolver, use: Use): Meaning | undefined {
  const { freeNames } = use.file.rules;
  if (freeNames === 'anywhere') return byName(resolver, use, (symbol) => !symbol.isFileLocal);
  if (freeNames !== 'scripts' || !isScript(use.file)) return undefined;
  return byName(resolver, use, ({ scope, qualifiers, file }) => scope.kind === 'file' && !qualifiers && isScript(file));
}

/** The functions that are stored anywhere in a field with the use's name, as in `.close = close_file`. */
export function storedFunctions(resolver: Resolver, { name, file }: Use): CodeSymbol[] {
  return resolver.remember('stored', `${file.rules.family} ${name}`, () => {
    const stored = resolver
      .filesWith(KEYS.stores(name), file.rules)
      .flatMap(({ bindings }) => bindings.filter((binding) => binding.kind === 'stored' && binding.name === name))
      .map(({ value = '?', scope, at }) => evaluate(resolver, value, { file: scope.file, at }));
    return [...new Set(stored.flatMap((value) => (value.kind === 'function' ? value.symbols.slice(0, 1) : [])))];
  });
}
