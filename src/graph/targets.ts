// From one use of a name to the definitions that it means, and how sure that is.
import { STEP } from '../chunking/facts/facts';
import { wordsIn } from '../chunking/facts/lexicon';
import { KEYS } from '../chunking/facts/name-keys';
import { splitIdentifier } from '../text/words';
import { evaluate } from './evaluate';
import { ancestryOf, memberOf, memberOfType, ownerOf, takes } from './members';
import { lookUp, selfAt } from './names';
import type { Resolver } from './resolver';
import { isFunction, isSymbol, isType, type CodeSymbol, type Use } from './source-file';
import { typeValue, UNKNOWN, type Place, type Value } from './values';

/**
 * How a use was tied to a definition, the surest first. The last three give only possible targets.
 *
 * - `scope`, `import`, `package`: a name that is in scope, imported, or of the same package or namespace.
 * - `receiver`: a member of the receiver's type.
 * - `unique name`: the receiver is unknown, but the project defines this distinctive name once.
 * - `alternative`: one of several, as through a union type.
 * - `implementation`: it overrides or implements the method that is called.
 * - `name`: it has the name, and the use is not known to mean anything else.
 */
export type Rule =
  'scope' | 'import' | 'package' | 'receiver' | 'unique name' | 'alternative' | 'implementation' | 'name';

export interface Meaning {
  rule: Rule;
  /** A function with its overloads and prototypes; a constructor, then its type. None for what is not the project's. */
  targets: CodeSymbol[];
  /** Tells which definitions of that name it may mean besides. */
  mayMean?: (symbol: CodeSymbol) => boolean;
}

export const isCertain = (rule: Rule) => rule !== 'alternative' && rule !== 'implementation' && rule !== 'name';

const NOTHING: Meaning = { rule: 'scope', targets: [] };
/** More files than this with a definition of the name are not loaded to see whether all but one are out of reach. */
const MOST_FILES_FOR_UNIQUE_NAME = 3;

export function meaningOf(resolver: Resolver, use: Use): Meaning {
  return resolver.remember('meaning', use, () => resolver.once(use, NOTHING, () => resolve(resolver, use)));
}

function resolve(resolver: Resolver, use: Use): Meaning {
  const { file, name, receiver, isCall, argumentCount } = use;
  const place: Place = { file, at: use.at };
  const wanted = isCall ? argumentCount : 'value';
  if (!receiver) {
    if (wordsIn(file.rules.base).has(name)) return isCall ? baseCall(resolver, use) : NOTHING;
    const value = lookUp(resolver, name, place, wanted);
    return value ? meaningOfValue(resolver, value, use) : freeName(resolver, use);
  }
  const owner = evaluate(resolver, receiver, place);
  const member = memberOf(resolver, owner, name, place, wanted);
  const isOnSelf = wordsIn(file.rules.self).has(receiver);
  if (!member || (member.kind === 'unknown' && !member.holder)) {
    // A module's members are all known, unless it makes them as it runs.
    return byName(
      resolver,
      use,
      owner.kind === 'module' ? () => true : canBeMember,
      owner.kind !== 'module' && !isOnSelf,
    );
  }
  if (member.kind === 'outside' && !member.holder) {
    // A mixin calls what only the classes that use it have.
    if (isOnSelf) return byName(resolver, use, canBeMember, false);
    return file.rules.hasExtensions ? byName(resolver, use, (symbol) => isExtension(resolver, symbol), false) : NOTHING;
  }
  const meaning = meaningOfValue(resolver, member, use);
  if (meaning.rule === 'alternative') return meaning;
  if (owner.kind === 'module' || owner.kind === 'namespace') return { ...meaning, rule: 'import' };
  // A field that holds a function may have been given any object's method of that name.
  const isOpenField =
    member.kind !== 'function' && member.kind !== 'type' && isCall && file.rules.functionsCanBeMembers;
  return { ...meaning, rule: 'receiver', mayMean: isOpenField ? canBeMember : undefined };
}

function meaningOfValue(resolver: Resolver, value: Value, use: Use): Meaning {
  if (value.kind === 'either') {
    const meanings = value.options.map((option) => meaningOfValue(resolver, option, use));
    const [first = NOTHING] = meanings;
    if (meanings.every(({ targets }) => targets[0] === first.targets[0])) return first;
    return { rule: 'alternative', targets: [...new Set(meanings.flatMap(({ targets }) => targets))] };
  }
  const targets = targetsOf(resolver, value, use);
  const isImported = !use.file.rules.modules
    ? use.file.root.names.has(use.name)
    : use.file.rules.modules.folderFiles !== '*';
  const rule = targets[0]?.file === use.file ? 'scope' : isImported ? 'import' : 'package';
  const isLost = value.kind === 'unknown' && !value.holder;
  return isLost ? byName(resolver, use, (symbol) => !ownerName(symbol), false) : { rule, targets };
}

function targetsOf(resolver: Resolver, value: Value, use: Use): CodeSymbol[] {
  const { holder } = value;
  const held = holder && isSymbol(holder) ? [holder] : [];
  if (value.kind === 'function') return [...fittingOverloads(value.symbols, use), ...held];
  if (value.kind === 'module' && use.isCall) {
    const main = memberOf(resolver, value, 'default', { file: use.file, at: use.at }, use.argumentCount) ?? UNKNOWN;
    return main.kind === 'module' ? [] : targetsOf(resolver, main, use);
  }
  const isMade = use.name === use.file.rules.instantiator;
  if (value.kind !== 'type' || (value.isInstance && !isMade && (holder ?? wordsIn(use.file.rules.self).has(use.name))))
    return held;
  const runsConstructor = use.isCall && (isMade || !use.file.rules.instantiator);
  return [
    ...(runsConstructor ? fittingOverloads(constructorsOf(resolver, value.symbol), use) : []),
    value.symbol,
    ...held,
  ];
}

function fittingOverloads(symbols: CodeSymbol[], { argumentCount, file }: Use): CodeSymbol[] {
  // A body's default arguments may stand only in its prototype.
  const isOverloaded = file.rules.hasOverloads && symbols.length > 1;
  const mostArguments = (symbol: CodeSymbol) => symbol.body?.fact?.arity?.[1];
  const counts = new Set(
    isOverloaded ? symbols.filter((symbol) => takes(symbol, argumentCount)).map(mostArguments) : [],
  );
  const fitting = counts.size > 0 ? symbols.filter((symbol) => counts.has(mostArguments(symbol))) : symbols;
  return fitting.toSorted((a, b) => Number(!!a.declarationOnly) - Number(!!b.declarationOnly));
}

export function constructorsOf(resolver: Resolver, type: CodeSymbol): CodeSymbol[] {
  if (!isType(type) || type.kind === 'module') return [];
  const { constructors, hasOverloads } = type.file.rules;
  for (const name of [...wordsIn(constructors), ...(hasOverloads || !constructors ? [type.name] : [])]) {
    const found = memberOfType(resolver, typeValue(type, true), name, -1);
    if (found?.kind === 'function' && (name !== type.name || type.file.rules.hasImplicitSelf)) return found.symbols;
  }
  return [];
}

/** `super(…)` runs the base's constructor, or in Ruby its method of the same name. */
function baseCall(resolver: Resolver, use: Use): Meaning {
  const self = selfAt(resolver, use.file.scopeAt(use.at));
  const method = use.file.symbolAround(use.at);
  const isPrefix = use.file.uses.some(
    ({ line, receiver }) => line === use.line && receiver.startsWith(use.name + STEP),
  );
  if (self?.kind !== 'type' || !method || isPrefix) return NOTHING;
  for (const base of ancestryOf(resolver, self)) {
    if (base.kind !== 'type') continue;
    const found =
      use.file.rules.instantiator && memberOfType(resolver, { ...base, isInstance: self.isInstance }, method.name, -1);
    const targets =
      found && found.kind === 'function'
        ? found.symbols
        : use.file.rules.instantiator
          ? []
          : constructorsOf(resolver, base.symbol);
    if (targets.length > 0) return { rule: 'receiver', targets: fittingOverloads(targets, use) };
  }
  return NOTHING;
}

function freeName(resolver: Resolver, use: Use): Meaning {
  const { freeNames } = use.file.rules;
  if (freeNames === 'anywhere') return byName(resolver, use, (symbol) => !symbol.isFileLocal, true);
  const isScript = ({ file }: Pick<Use, 'file'>) => file.imports.length === 0 && file.root.fields.size === 0;
  if (freeNames !== 'scripts' || !isScript(use)) return NOTHING;
  return byName(
    resolver,
    use,
    (symbol) => symbol.scope.kind === 'file' && !symbol.qualifiers && isScript(symbol),
    true,
  );
}

/** The type or object that a definition is a member of, by name. */
export function ownerName(symbol: CodeSymbol): string | undefined {
  const { scope, qualifiers, container } = symbol;
  return qualifiers || scope.kind === 'type' || scope.kind === 'object' ? (container.at(-1) ?? '{}') : undefined;
}

const canBeMember = (symbol: CodeSymbol) => !!ownerName(symbol) || !!symbol.file.rules.functionsCanBeMembers;

/** A method that an outside type can have: a trait's, or one that is added to a type of another project. */
function isExtension(resolver: Resolver, symbol: CodeSymbol): boolean {
  const owner = ownerName(symbol) === undefined ? false : ownerOf(resolver, symbol);
  return owner === undefined || (owner !== false && owner.kind === 'interface');
}

function byName(resolver: Resolver, use: Use, mayMean: (symbol: CodeSymbol) => boolean, mayBeUnique: boolean): Meaning {
  const { file, name, isCall } = use;
  const isDistinctive = splitIdentifier(name).length > 1 && !wordsIn(file.rules.builtinMethods).has(name);
  const holders =
    mayBeUnique && isCall && isDistinctive ? resolver.sources.withKey(KEYS.defines(name), file.rules) : [];
  if (holders.length > 0 && holders.length <= MOST_FILES_FOR_UNIQUE_NAME) {
    const defined = resolver.sources
      .load(holders)
      .flatMap((other) => other.symbolsByName.get(name) ?? [])
      .filter((symbol) => mayMean(symbol) && (symbol.file.role === 'source' || symbol.file.role === file.role));
    const places = new Set(
      defined.map((symbol) => symbol.file.qualifierOf(symbol).join() + (file.rules.modules ? symbol.file.path : '')),
    );
    const isReachable = (symbol: CodeSymbol) =>
      isFunction(symbol) &&
      symbol.scope.kind !== 'function' &&
      symbol.scope.kind !== 'object' &&
      (!use.receiver || ownerName(symbol));
    if (places.size === 1 && defined.every(isReachable))
      return { rule: 'unique name', targets: fittingOverloads(defined, use) };
  }
  return { rule: 'name', targets: [], mayMean };
}

/** The functions that a use may mean by their name alone. */
export function namesakesOf(resolver: Resolver, use: Use, { mayMean }: Meaning, withVariables = false): CodeSymbol[] {
  if (!mayMean) return [];
  return resolver
    .filesWith(KEYS.defines(use.name), use.file.rules)
    .flatMap((file) => file.symbolsByName.get(use.name) ?? [])
    .filter(
      (symbol) =>
        (withVariables || isFunction(symbol) || isType(symbol)) && mayMean(symbol) && takes(symbol, use.argumentCount),
    );
}
