// From one use of a name to the definitions that it means, and how sure that is.
import { CALL, STEP } from '../chunking/facts/facts';
import { wordsIn } from '../chunking/facts/lexicon';
import { KEYS } from '../chunking/facts/name-keys';
import { ancestryOf } from './ancestry';
import { evaluate } from './evaluate';
import { canExtendOutside } from './extensions';
import { anyWithSameName, byFreeName, byName, canBeMember, storedFunctions } from './guesses';
import { memberOf, memberOfType, acceptsArgumentCount } from './members';
import { lookUp } from './names';
import { mainExportOf } from './namespaces';
import { fittingOverloads, withoutPrototypes } from './overloads';
import type { Resolver } from './resolver';
import { selfAt } from './self';
import { isFunction, isSymbol, isType, ownerName, type CodeSymbol, type Use } from './source-file';
import { ANY_CALL, typeValue, type TypeValue, type Value, type Wanted } from './values';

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
export type ResolutionRule =
  'scope' | 'import' | 'package' | 'receiver' | 'unique name' | 'alternative' | 'implementation' | 'name';

export interface Meaning {
  rule: ResolutionRule;
  /** A function with its overloads and prototypes; a constructor, then its type. None for what is not the project's. */
  targets: CodeSymbol[];
  /** Tells which other definitions with that name the use may also mean. */
  mayMean?: (symbol: CodeSymbol) => boolean;
}

export const isCertain = (rule: ResolutionRule) =>
  rule !== 'alternative' && rule !== 'implementation' && rule !== 'name';

const NOTHING: Meaning = { rule: 'scope', targets: [] };

export function meaningOf(resolver: Resolver, use: Use): Meaning {
  const resolve = use.receiver ? meaningOfMember : meaningOfBareName;
  const wanted = use.isCall ? use.argumentCount : 'value';
  return resolver.remember('meaning', use, () =>
    resolver.withCycleGuard(use, NOTHING, () => resolve(resolver, use, wanted)),
  );
}

function meaningOfBareName(resolver: Resolver, use: Use, wanted: Wanted): Meaning {
  if (wordsIn(use.file.rules.base).has(use.name)) return use.isCall ? baseCall(resolver, use) : NOTHING;
  const value = lookUp(resolver, use.name, use, wanted);
  return value ? meaningOfValue(resolver, value, use) : (byFreeName(resolver, use) ?? NOTHING);
}

function meaningOfMember(resolver: Resolver, use: Use, wanted: Wanted): Meaning {
  const { file, name, receiver, isCall } = use;
  const { rules } = file;
  const owner = evaluate(resolver, receiver, use);
  const member = memberOf(resolver, owner, name, use, wanted);
  const isField = !member || (member.kind !== 'function' && member.kind !== 'type');
  const stored = isField && isCall ? storedFunctions(resolver, use) : [];
  if (stored.length > 0 && (owner.kind !== 'outside' || !owner.name)) return { rule: 'alternative', targets: stored };

  const isMissing = !member || ((member.kind === 'unknown' || member.kind === 'outside') && !member.holder);
  // A mixin may call methods that only the classes that use it define.
  if (isMissing && wordsIn(rules.self).has(receiver)) return anyWithSameName(canBeMember);
  if (isMissing && member?.kind === 'outside') {
    const mayBeAdded = rules.hasBlanketTraits || resolver.sources.withKey(KEYS.addsMember(name), rules).length > 0;
    return mayBeAdded ? anyWithSameName((symbol) => canExtendOutside(resolver, symbol)) : NOTHING;
  }
  // A module's members are all known, so a missing one may be made at run time from any definition with that name.
  if (isMissing && owner.kind === 'module') return anyWithSameName(() => true);
  if (isMissing)
    return isOnOutsideResult(resolver, use) ? anyWithSameName(canBeMember) : byName(resolver, use, canBeMember);

  const meaning = meaningOfValue(resolver, member, use);
  if (meaning.rule === 'alternative') return meaning;
  if (owner.kind === 'module' || owner.kind === 'namespace') return { ...meaning, rule: 'import' };
  // A field that holds a function may have been given any object's method of that name.
  const isOpenField = isField && isCall && rules.functionsCanBeMembers;
  return { ...meaning, rule: 'receiver', mayMean: isOpenField ? canBeMember : undefined };
}

/**
 * Whether the receiver is the result of a library's method, as in `request.getUri().getPath()`. The member is then more
 * likely the library's too.
 */
function isOnOutsideResult(resolver: Resolver, use: Use): boolean {
  if (!use.receiver.endsWith(STEP + CALL)) return false;
  const callee = evaluate(resolver, use.receiver.slice(0, -CALL.length - 1), use, ANY_CALL);
  return callee.kind === 'outside' && !!callee.name && !!callee.member && callee.arguments.length === 0;
}

function meaningOfValue(resolver: Resolver, value: Value, use: Use): Meaning {
  if (value.kind === 'either') {
    const meanings = value.options.map((option) => meaningOfValue(resolver, option, use));
    const [first = NOTHING] = meanings;
    if (meanings.every(({ targets }) => targets[0] === first.targets[0])) return first;
    return { rule: 'alternative', targets: [...new Set(meanings.flatMap(({ targets }) => targets))] };
  }
  if (value.kind === 'unknown' && !value.holder) return anyWithSameName((symbol) => !ownerName(symbol));
  const targets = targetsOf(resolver, value, use);
  const isMethod = value.kind === 'function' && value.receiver && !value.holder;
  return { rule: isMethod ? 'receiver' : ruleOfName(use, targets[0]), targets };
}

function ruleOfName({ file, name }: Use, target: CodeSymbol | undefined): ResolutionRule {
  if (target?.file === file) return 'scope';
  const { modules } = file.rules;
  const isImported = modules ? !modules.areFolders : file.root.names.has(name);
  return isImported ? 'import' : 'package';
}

function targetsOf(resolver: Resolver, value: Value, use: Use): CodeSymbol[] {
  const held = value.holder && isSymbol(value.holder) ? [value.holder] : [];
  if (value.kind === 'function') return [...fittingOverloads(value.symbols, use), ...held];
  if (value.kind === 'type') return [...targetsOfType(resolver, value, use), ...held];
  const main = value.kind === 'module' && use.isCall && mainExportOf(resolver, value, use);
  return main ? targetsOf(resolver, main, use) : held;
}

/** A type that is called runs its constructor. A variable that holds an instance is no use of the type. */
function targetsOfType(resolver: Resolver, type: TypeValue & Value, use: Use): CodeSymbol[] {
  const { instantiator, self, selfCallsConstructor } = use.file.rules;
  const isObject = type.holder ?? (wordsIn(self).has(use.name) && !selfCallsConstructor);
  if (type.isInstance && isObject) return [];
  const runsConstructor = use.isCall && (!instantiator || use.name === instantiator);
  return [...(runsConstructor ? fittingOverloads(constructorsOf(resolver, type.symbol), use) : []), type.symbol];
}

export function constructorsOf(resolver: Resolver, type: CodeSymbol): CodeSymbol[] {
  if (!isType(type) || type.kind === 'module') return [];
  const { constructors, namesConstructorsLikeType } = type.file.rules;
  for (const name of [...wordsIn(constructors), ...(namesConstructorsLikeType ? [type.name] : [])]) {
    const found = memberOfType(resolver, typeValue(type, true), name, ANY_CALL);
    if (found?.kind === 'function') return found.symbols;
  }
  return [];
}

/** `super(…)` runs the base's constructor, or its method of the caller's name. */
function baseCall(resolver: Resolver, use: Use): Meaning {
  const { file, at, line, name } = use;
  const [self, caller] = [selfAt(resolver, file.scopeAt(at)), file.symbolAround(at)];
  // As in `super().close()`.
  const isReceiver = file.usesOnLine(line).some(({ receiver }) => receiver.startsWith(name + STEP));
  if (self?.kind !== 'type' || !caller || isReceiver) return NOTHING;
  const targetsIn = (base: TypeValue) => {
    if (!file.rules.baseCallsSameMethod) return constructorsOf(resolver, base.symbol);
    const found = memberOfType(resolver, { ...base, isInstance: self.isInstance }, caller.name, ANY_CALL);
    return found?.kind === 'function' ? found.symbols : [];
  };
  for (const base of ancestryOf(resolver, self)) {
    const targets = base.kind === 'type' ? targetsIn(base) : [];
    if (targets.length > 0) return { rule: 'receiver', targets: fittingOverloads(targets, use) };
  }
  return NOTHING;
}

/** The functions that a use may mean by their name alone. */
export function namesakesOf(resolver: Resolver, use: Use, { mayMean }: Meaning, withVariables = false): CodeSymbol[] {
  if (!mayMean) return [];
  const named = resolver.symbolsWith(KEYS.defines(use.name), use.name, use.file);
  return withoutPrototypes(named).filter(
    (symbol) =>
      (withVariables || isFunction(symbol) || isType(symbol)) &&
      mayMean(symbol) &&
      acceptsArgumentCount(symbol, use.argumentCount),
  );
}
