// What `value.name` means: a type's own members, those added elsewhere, and those of its bases.
import { STEP } from '../chunking/facts/facts';
import { wordsIn } from '../chunking/facts/lexicon';
import { KEYS } from '../chunking/facts/name-keys';
import { ancestryOf } from './ancestry';
import { memberOfOutside, selfMethodOf } from './containers';
import { valueOfEntries } from './entries';
import { evaluate } from './evaluate';
import { extensionOf } from './extensions';
import { inWildcardsOf } from './names';
import { memberOfModule, memberOfNamespace } from './namespaces';
import type { Resolver } from './resolver';
import { valueWhenRead } from './results';
import { isFunction, isSymbol, isType, type CodeSymbol, type Entry, type Scope } from './source-file';
import {
  asInstance,
  either,
  outside,
  placeBefore,
  typeValue,
  UNKNOWN,
  type FunctionValue,
  type Place,
  type TypeValue,
  type Value,
  type Wanted,
} from './values';

/** Nothing if the value is not known to have such a member. */
export function memberOf(
  resolver: Resolver,
  given: Value,
  name: string,
  place: Place,
  wanted: Wanted,
): Value | undefined {
  const value = valueWhenRead(resolver, given, place);
  switch (value.kind) {
    case 'type':
      return (
        memberOfType(resolver, value, name, wanted) ??
        addedMember(resolver, value, name, place, wanted) ??
        inNamespaceOf(resolver, value, name, place, wanted) ??
        selfMethodOf(asInstance(value), name, place) ??
        memberOfOutsideBase(resolver, value, name, place, wanted)
      );
    case 'function':
      return memberOfFunction(resolver, value, name, place, wanted);
    case 'module':
      return memberOfModule(resolver, value.path, name, place, wanted) ?? (name === 'default' ? value : undefined);
    case 'namespace':
      return memberOfNamespace(resolver, value.path, name, place, wanted) ?? outside(name);
    case 'literal':
      return (
        memberOfLiteral(resolver, value.scope, name, wanted) ??
        inWildcardsOf(resolver, value.scope, name, place, wanted)
      );
    case 'either': {
      const found = value.options.flatMap((option) => memberOf(resolver, option, name, place, wanted) ?? []);
      const own = found.filter((member) => member.kind !== 'outside');
      return found.length > 0 ? either(own.length > 0 ? own : found.slice(0, 1)) : undefined;
    }
    case 'outside': {
      const found = memberOfOutside(resolver, value, name, place, wanted);
      const isFromProject = found.kind !== 'outside' || found.holder;
      return isFromProject ? found : (extensionOf(resolver, value, name, place, wanted) ?? found);
    }
    case 'unknown':
      return undefined;
  }
}

/** What a type has without defining it: `new`, or an extension. */
export function addedMember(resolver: Resolver, type: TypeValue, name: string, place: Place, wanted: Wanted) {
  if (name === place.file.rules.instantiator) return { ...type, isInstance: true, holder: undefined };
  return extensionOf(resolver, type, name, place, wanted);
}

/** In a language that finds names by namespace, a type also serves as a namespace. */
function inNamespaceOf(resolver: Resolver, type: TypeValue, name: string, place: Place, wanted: Wanted) {
  if (type.isInstance || place.file.rules.modules) return undefined;
  const { symbol } = type;
  return memberOfNamespace(resolver, [...symbol.file.qualifierOf(symbol), symbol.name], name, place, wanted);
}

function memberOfOutsideBase(resolver: Resolver, type: TypeValue, name: string, place: Place, wanted: Wanted) {
  const empty = wordsIn(type.symbol.file.rules.emptyBases);
  const base = ancestryOf(resolver, type).find((each) => each.kind === 'outside' && !empty.has(each.name));
  return base && memberOf(resolver, base, name, place, wanted);
}

function memberOfFunction(resolver: Resolver, value: FunctionValue, name: string, place: Place, wanted: Wanted) {
  const [symbol] = value.symbols;
  if (symbol && name === place.file.rules.prototype) return typeValue(symbol, true);
  const own = symbol?.file.ownerNames.has(symbol.name) && memberOfType(resolver, typeValue(symbol), name, wanted);
  return own || { ...outside(), member: name };
}

function memberOfLiteral(resolver: Resolver, scope: Scope, name: string, wanted: Wanted): Value | undefined {
  const entries = entriesIn(scope, name);
  return entries.length > 0 ? valueOfEntries(resolver, entries, wanted) : undefined;
}

const entriesIn = (scope: Scope | undefined, name: string): Entry[] =>
  [...(scope?.names.get(name) ?? []), ...(scope?.fields.get(name) ?? [])].filter(
    (entry) => isSymbol(entry) || entry.kind !== 'typeParameter',
  );

/** The definitions that name a type as their owner, wherever they stand. */
export function membersAddedTo(resolver: Resolver, typeName: string, name: string, { file }: Pick<Place, 'file'>) {
  return resolver
    .symbolsWith(KEYS.definesIn(typeName, name), name, file)
    .filter(({ container, kind }) => container.at(-1) === typeName && kind !== 'extension');
}

export function isSameType(one: CodeSymbol | undefined, other: CodeSymbol): boolean {
  if (one === other) return true;
  if (!one || one.name !== other.name || !(one.file.rules.hasOpenTypes || one.file === other.file)) return false;
  return one.scope.kind !== 'function' && one.file.qualifierOf(one).join() === other.file.qualifierOf(other).join();
}

/** The type that a method belongs to, be it around the method or elsewhere. */
export function ownerOf(resolver: Resolver, symbol: CodeSymbol): CodeSymbol | undefined {
  const { scope } = symbol;
  if (symbol.kind === 'extension' || symbol.qualifiers) return ownerNamedBy(resolver, symbol);
  // The members of `type Api = { … }` stand in an object, within the type.
  const body = scope.kind === 'object' ? scope.parent : scope;
  const around = body?.kind === 'type' ? body.symbol : undefined;
  return around?.kind === 'extension' ? ownerNamedBy(resolver, around) : around;
}

function ownerNamedBy(resolver: Resolver, definition: CodeSymbol): CodeSymbol | undefined {
  return resolver.remember('owner', definition, () => {
    const qualifiers = definition.qualifiers ? definition.container.slice(-definition.qualifiers) : [];
    const path = definition.kind === 'extension' ? [...qualifiers, definition.name] : qualifiers;
    const expression = path.map((name) => `${name}:`).join(STEP);
    const owner = resolver.withCycleGuard(definition, UNKNOWN, () =>
      evaluate(resolver, expression, placeBefore(definition)),
    );
    if (owner.kind === 'function') return owner.symbols[0];
    return owner.kind === 'type' ? owner.symbol : undefined;
  });
}

function ownEntries(resolver: Resolver, type: CodeSymbol, name: string, wanted: Wanted): Entry[] {
  const { body, file } = type;
  const inBody = body?.kind === 'function' ? (body.fields.get(name) ?? []) : entriesIn(body, name);
  const elsewhere = membersAddedTo(resolver, type.name, name, type).filter(
    (symbol) => symbol.scope !== body && symbol.scope.kind !== 'object' && isSameType(ownerOf(resolver, symbol), type),
  );
  const entries = [...elsewhere, ...inBody, ...file.fieldsAddedTo(type.name, name)];
  if (wanted === 'type') {
    return entries.filter(
      (entry) => isSymbol(entry) && (file.rules.keepsTypesApart ? isType(entry) : !isFunction(entry)),
    );
  }
  const skipsVariables = file.rules.callsSkipVariables && wanted !== 'value';
  return skipsVariables
    ? entries.filter((entry) => (isSymbol(entry) ? !entry.binding : entry.kind === 'field'))
    : entries;
}

export const acceptsArgumentCount = (symbol: CodeSymbol, argumentCount: number) => {
  const [fewest, most] = symbol.body?.fact?.arity ?? [0, Infinity];
  return argumentCount < 0 || (fewest <= argumentCount && argumentCount <= most);
};

/**
 * The member from the type itself, or else from its first ancestor that has it. One that does not fit the call is the
 * last resort.
 */
export function memberOfType(resolver: Resolver, type: TypeValue, name: string, wanted: Wanted): Value | undefined {
  const { rules } = type.symbol.file;
  let lastResort: Value | undefined;
  const memberIn = (owner: Value): Value | undefined => {
    if (owner.kind === 'literal') return memberOfLiteral(resolver, owner.scope, name, wanted);
    const entries = owner.kind === 'type' ? ownEntries(resolver, owner.symbol, name, wanted) : [];
    if (owner.kind !== 'type' || entries.length === 0) return undefined;
    // Where a static and an instance member share a name, an instance gets the instance member and a type the static
    // one.
    const matchingStatic = rules.isStatic
      ? entries.filter((entry) => !isSymbol(entry) || !entry.isStatic === type.isInstance)
      : entries;
    const found = valueOfEntries(resolver, matchingStatic.length > 0 ? matchingStatic : entries, wanted, owner);
    if (found.kind !== 'function') return found;
    const method = { ...found, receiver: type };
    const isStaticOnInstance = matchingStatic.length === 0 && type.isInstance;
    const fits =
      typeof wanted !== 'number' ||
      !rules.hasOverloads ||
      found.symbols.some((each) => acceptsArgumentCount(each, wanted));
    if (fits && !isStaticOnInstance) return method;
    if (!rules.keepsStaticsApart) lastResort ??= method;
    return undefined;
  };
  const own = memberIn(type);
  if (own) return own;
  for (const ancestor of ancestryOf(resolver, type)) {
    const found = memberIn(ancestor);
    if (found) return found;
  }
  return lastResort;
}
