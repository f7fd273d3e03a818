// What `value.name` means: a type's own members, those added elsewhere, and those of its bases.
import { STEP } from '../chunking/facts/facts';
import { wordsIn } from '../chunking/facts/lexicon';
import { KEYS } from '../chunking/facts/name-keys';
import { evaluate, instanceOf, resultOf, typeArgumentsOf, valueOfBinding, valueOfEntries } from './evaluate';
import { before, inWildcardsOf, memberOfModule, memberOfNamespace } from './names';
import type { Resolver } from './resolver';
import { isFunction, isSymbol, type CodeSymbol, type Entry, type Scope } from './source-file';
import {
  either,
  isOfProject,
  outside,
  typeValue,
  UNKNOWN,
  type OutsideValue,
  type Place,
  type TypeValue,
  type Value,
  type Wanted,
} from './values';

const MOST_ANCESTORS = 60;

/** Nothing if the value is not known to have such a member. */
export function memberOf(
  resolver: Resolver,
  value: Value,
  name: string,
  place: Place,
  wanted: Wanted,
): Value | undefined {
  switch (value.kind) {
    case 'type': {
      const found = memberOfType(resolver, value, name, wanted);
      if (found) return found;
      if (name === place.file.rules.instantiator) return { ...value, isInstance: true, holder: undefined };
      const isNamespaceToo = !value.isInstance && !place.file.rules.modules;
      const path = [...value.symbol.file.qualifierOf(value.symbol), value.symbol.name];
      return (
        (isNamespaceToo && memberOfNamespace(resolver, path, name, place, wanted)) ||
        inherited(resolver, value, name, place, wanted)
      );
    }
    case 'function': {
      // A function may have members of its own. If not, it was a property, or a call without brackets.
      const [symbol] = value.symbols;
      const own = symbol?.file.ownerNames.has(symbol.name) && memberOfType(resolver, typeValue(symbol), name, wanted);
      if (own || name === 'prototype') return own || (symbol && typeValue(symbol, true));
      const isCalled = symbol?.isGetter ?? wordsIn(place.file.rules.callForms).has('always');
      if (!isCalled && value.symbols.every(({ isGetter }) => !isGetter)) return { ...outside(), member: name };
      return resolver.once(value, undefined, () =>
        memberOf(resolver, resultOf(resolver, value, place), name, place, wanted),
      );
    }
    case 'module':
      return memberOfModule(resolver, value.path, name, place, wanted) ?? (name === 'default' ? value : undefined);
    case 'namespace':
      return memberOfNamespace(resolver, value.path, name, place, wanted) ?? outside(name);
    case 'literal': {
      const entries = entriesIn(value.scope, name);
      if (entries.length > 0) return valueOfEntries(resolver, entries, wanted);
      return inWildcardsOf(resolver, value.scope, name, place, wanted);
    }
    case 'either': {
      const found = value.options.flatMap((option) => memberOf(resolver, option, name, place, wanted) ?? []);
      const own = found.filter((member) => member.kind !== 'outside');
      return found.length > 0 ? either(own.length > 0 ? own : found.slice(0, 1)) : undefined;
    }
    case 'outside':
      return memberOfOutside(resolver, value, name, place, wanted);
    case 'unknown':
      return undefined;
  }
}

const entriesIn = (scope: Scope | undefined, name: string): Entry[] =>
  [...(scope?.names.get(name) ?? []), ...(scope?.fields.get(name) ?? [])].filter(
    (entry) => isSymbol(entry) || entry.kind !== 'typeParameter',
  );

function memberOfOutside(resolver: Resolver, value: OutsideValue, name: string, place: Place, wanted: Wanted): Value {
  const { rules } = place.file;
  const isWrapper = wordsIn(rules.wrappers).has(value.name);
  // A wrapper stands for what is in it. After some method of a list or a map, we may well have reached an element.
  for (const inner of isWrapper || value.member ? value.arguments : []) {
    const found = memberOf(resolver, inner, name, place, wanted);
    if (found && isWrapper && (found.kind !== 'outside' || found.holder || found.arguments.length > 0)) return found;
    if (found && isOfProject(found)) return either([found, UNKNOWN]);
    if (inner.kind === 'unknown' && isWrapper) return UNKNOWN;
  }
  const added = rules.hasExtensions && value.name && !value.member ? addedTo(resolver, value.name, name, place) : [];
  const own = added.filter((symbol) => !ownerOf(resolver, symbol));
  return own.length > 0
    ? valueOfEntries(resolver, own, wanted)
    : { ...outside(value.name, value.arguments), member: name };
}

/** What an outside base may have. Only a base with a name says that the member is not the project's. */
function inherited(resolver: Resolver, type: TypeValue, name: string, place: Place, wanted: Wanted): Value | undefined {
  const bases = ancestryOf(resolver, type).filter((base) => base.kind === 'outside');
  const [base] = bases.filter((each) => each.name !== 'Generic' && each.name !== 'Protocol' && each.name !== 'ABC');
  return base && memberOfOutside(resolver, base, name, place, wanted);
}

/** The definitions that name a type as their owner, wherever they stand. */
function addedTo(resolver: Resolver, typeName: string, name: string, { file }: Pick<Place, 'file'>): CodeSymbol[] {
  return resolver
    .filesWith(KEYS.definesIn(typeName, name), file.rules)
    .flatMap((other) => other.symbolsByName.get(name) ?? [])
    .filter(({ container, kind }) => container.at(-1) === typeName && kind !== 'extension');
}

export function isSameType(one: CodeSymbol | undefined, other: CodeSymbol): boolean {
  if (one === other) return true;
  if (!one || one.name !== other.name || !(one.file.rules.hasOpenTypes || one.file === other.file)) return false;
  return one.scope.kind !== 'function' && one.file.qualifierOf(one).join() === other.file.qualifierOf(other).join();
}

/** The type that a method belongs to, be it around the method or elsewhere. */
export function ownerOf(resolver: Resolver, symbol: CodeSymbol): CodeSymbol | undefined {
  const around = symbol.scope.kind === 'type' ? symbol.scope.symbol : undefined;
  const naming =
    symbol.kind === 'extension' || symbol.qualifiers ? symbol : around?.kind === 'extension' ? around : undefined;
  if (!naming)
    return (
      around ??
      (symbol.scope.kind === 'object'
        ? symbol.scope.parent?.symbol?.body?.kind === 'type'
          ? symbol.scope.parent.symbol
          : undefined
        : undefined)
    );
  return resolver.remember('owner', naming, () => {
    const qualifiers = naming.qualifiers ? naming.container.slice(-naming.qualifiers) : [];
    const path = naming.kind === 'extension' ? [...qualifiers, naming.name] : qualifiers;
    const expression = path.map((name) => `${name}:`).join(STEP);
    const owner = resolver.once(naming, UNKNOWN, () => evaluate(resolver, expression, before(naming)));
    return owner.kind === 'type' ? owner.symbol : owner.kind === 'function' ? owner.symbols[0] : undefined;
  });
}

function ownEntries(resolver: Resolver, type: CodeSymbol, name: string): Entry[] {
  const inBody = type.body?.kind === 'function' ? (type.body.fields.get(name) ?? []) : entriesIn(type.body, name);
  const elsewhere = addedTo(resolver, type.name, name, type).filter(
    (symbol) =>
      symbol.scope !== type.body && symbol.scope.kind !== 'object' && isSameType(ownerOf(resolver, symbol), type),
  );
  return elsewhere.length > 0 ? [...elsewhere, ...inBody] : inBody;
}

export const takes = (symbol: CodeSymbol, argumentCount: number) => {
  const [fewest, most] = symbol.body?.fact?.arity ?? [0, Infinity];
  return argumentCount < 0 || (fewest <= argumentCount && argumentCount <= most);
};

/** The first of the type and its ancestors to have the member. */
export function memberOfType(resolver: Resolver, type: TypeValue, name: string, wanted: Wanted): Value | undefined {
  const { rules } = type.symbol.file;
  let otherOverloads: Value | undefined;
  const memberIn = (owner: Value): Value | undefined => {
    if (owner.kind === 'literal') {
      const entries = entriesIn(owner.scope, name);
      return entries.length > 0 ? valueOfEntries(resolver, entries, wanted) : undefined;
    }
    if (owner.kind !== 'type') return undefined;
    let entries = ownEntries(resolver, owner.symbol, name);
    if (wanted === 'type') entries = entries.filter((entry) => isSymbol(entry) && !isFunction(entry));
    else if (rules.callsSkipVariables && wanted !== 'value')
      entries = entries.filter((entry) => isSymbol(entry) && !entry.binding);
    const fitting = entries.filter((entry) => !isSymbol(entry) || !entry.isStatic === type.isInstance);
    if (entries.length === 0) return undefined;
    const found = valueOfEntries(resolver, fitting.length > 0 && rules.isStatic ? fitting : entries, wanted, owner);
    if (found.kind !== 'function') return found;
    const method = { ...found, receiver: type };
    const isOtherKind = fitting.length === 0 && rules.isStatic && type.isInstance;
    const fits = typeof wanted !== 'number' || !rules.hasOverloads || found.symbols.some((each) => takes(each, wanted));
    if (fits && !isOtherKind) return method;
    otherOverloads ??= rules.instantiator ? undefined : method;
    return undefined;
  };
  const own = memberIn(type);
  if (own) return own;
  for (const ancestor of ancestryOf(resolver, type)) {
    const found = memberIn(ancestor);
    if (found) return found;
  }
  return otherOverloads;
}

/** The bases, their bases and so on, each once. A base that several share comes after them all. */
export function ancestryOf(resolver: Resolver, type: TypeValue): Value[] {
  const work = () => {
    const all = resolver.once(type.symbol.bases ?? type.symbol, [], () =>
      basesOf(resolver, type).flatMap((base) => [base, ...(base.kind === 'type' ? ancestryOf(resolver, base) : [])]),
    );
    const isLast = (base: Value, at: number) =>
      base.kind !== 'type' ||
      all.findLastIndex((other) => other.kind === 'type' && other.symbol === base.symbol) === at;
    return all.filter(isLast).slice(0, MOST_ANCESTORS);
  };
  return type.arguments.length > 0 ? work() : resolver.remember('ancestry', type.symbol, work);
}

/** What the type extends, implements, embeds or is another name for, by any part of its definition. */
export function basesOf(resolver: Resolver, type: TypeValue): Value[] {
  const { symbol } = type;
  const { name, file } = symbol;
  const named = (key: string) =>
    resolver.filesWith(key, file.rules).flatMap((other) => other.symbolsByName.get(name) ?? []);
  const reopened =
    file.rules.hasOpenTypes && symbol.kind !== 'module' ? named(KEYS.defines(name)) : file.symbolsByName.get(name);
  const parts = [
    ...(reopened ?? []).filter((part) => part.kind !== 'extension' && isSameType(part, symbol)),
    ...named(KEYS.extends(name)).filter(
      (part) => part.kind === 'extension' && part.bases && isSameType(ownerOf(resolver, part), symbol),
    ),
  ];
  const typeArguments = typeArgumentsOf(symbol.body, type);
  const bases = parts.flatMap((part) =>
    (part.bases ?? []).map((base) => instanceOf(resolver, base, { file: part.file, at: part.at, typeArguments })),
  );
  if (symbol.binding) bases.push(valueOfBinding(resolver, symbol.binding, 'value'));
  return bases
    .flatMap((base) => (base.kind === 'either' ? base.options : base))
    .flatMap((base) =>
      base.kind === 'outside' && wordsIn(file.rules.wrappers).has(base.name) ? base.arguments.slice(0, 1) : base,
    )
    .filter((base) => base.kind !== 'type' || base.symbol !== symbol);
}
