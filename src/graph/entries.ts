// From the definitions and bindings of a name to its value.
import { evaluate, instanceOf } from './evaluate';
import type { Resolver } from './resolver';
import { valueWhenRead } from './results';
import { isFunction, isSymbol, isType, type Binding, type CodeSymbol, type Entry, type Scope } from './source-file';
import { isOfProject, typeValue, UNKNOWN, type TypeValue, type Value, type Wanted } from './values';

/** For a name that is assigned many times, at most this many values are tried. */
export const MAX_ASSIGNMENTS = 6;

/** The value of a name, given all that a scope or a type has under it, the likeliest first. */
export function valueOfEntries(resolver: Resolver, entries: Entry[], wanted: Wanted, owner?: TypeValue): Value {
  const symbols = entries.filter(isSymbol);
  const [types, functions] = [symbols.filter(isType), symbols.filter(isFunction)];
  const variables = entries.filter((entry) => !isSymbol(entry) || (!isType(entry) && !isFunction(entry)));
  // A class is preferred to an interface, and both to a type alias. Only a class with a body wins over a function or a
  // variable of the same name.
  const type = types.find(({ kind }) => kind === 'class') ?? types.find(({ kind }) => kind !== 'type') ?? types[0];
  const isValueToo = functions.length + variables.length > 0 && (type?.kind !== 'class' || !type.body);
  const callsFunction = typeof wanted === 'number' && functions[0]?.file.rules.keepsTypesApart && !owner;
  if (type && (wanted === 'type' || !isValueToo) && !callsFunction) return typeOrModule(resolver, type);
  const isField = owner && wanted === 'value' && variables.length > 0 && !functions.some(({ isGetter }) => isGetter);
  if (functions.length > 0 && !isField) return { kind: 'function', symbols: functions, owner };

  const tried = variables.slice(0, MAX_ASSIGNMENTS);
  const typed = tried.filter((entry) => bindingOf(entry)?.type);
  let best: Value | undefined;
  for (const entry of typed.length > 0 ? typed : tried) {
    const value = valueOfVariable(resolver, entry, wanted, owner);
    if (isOfProject(value)) return value;
    // An unnamed outside value, as from `x = None` before the real assignment, gives way to a later value that is
    // unknown or has type arguments.
    // unknown one.
    if (!best || (best.kind === 'outside' && !best.name && best.arguments.length === 0 && isMoreInformative(value)))
      best = value;
  }
  return type ? typeOrModule(resolver, type) : (best ?? UNKNOWN);
}

const isMoreInformative = (value: Value) => value.kind !== 'outside' || value.arguments.length > 0;

/** A module that is only declared, as by Rust's `mod name;`, stands for another file. */
function typeOrModule(resolver: Resolver, symbol: CodeSymbol): Value {
  if (symbol.kind !== 'module' || !symbol.declarationOnly) return typeValue(symbol);
  const { file, name } = symbol;
  const modules = resolver.modulesOf(file.rules);
  const own = modules.moduleOf(file.path);
  const places = [own, own.replace(/\/?[^/]*$/, '')].map((folder) => (folder ? `${folder}/${name}` : name));
  const path = places.find(modules.hasModule);
  return path === undefined ? UNKNOWN : { kind: 'module', path, file };
}

const bindingOf = (entry: Entry) => (isSymbol(entry) ? entry.binding : entry);

/** An alias is only another name for its value. Unlike a variable, it does not become the value's `holder`. */
const isAlias = (binding?: Binding) =>
  binding?.kind === 'import' || binding?.kind === 'export' || binding?.kind === 'wildcard';

function valueOfVariable(resolver: Resolver, entry: Entry, wanted: Wanted, owner?: TypeValue): Value {
  if (isSymbol(entry) && entry.file.ownerNames.has(entry.name)) return { ...typeValue(entry, true), holder: entry };
  const binding = bindingOf(entry);
  const value = binding ? valueOfBinding(resolver, binding, wanted, owner) : UNKNOWN;
  // A property may be named like its type, which is what `new Name()` then means.
  if (typeof wanted === 'number' && value.kind === 'type' && value.symbol.name === entry.name)
    return typeValue(value.symbol);
  return isAlias(binding) ? value : { ...value, holder: entry };
}

export function valueOfBinding(resolver: Resolver, binding: Binding, wanted: Wanted, owner?: TypeValue): Value {
  const place = { file: binding.scope.file, at: binding.at, typeArguments: typeArgumentsOf(owner?.symbol.body, owner) };
  const work = () =>
    resolver.withCycleGuard(binding, UNKNOWN, () => {
      const declared = binding.type ? instanceOf(resolver, binding.type, place) : UNKNOWN;
      if (declared.kind !== 'unknown' || !binding.value) return declared;
      if (isAlias(binding)) return evaluate(resolver, binding.value, place, wanted);
      // The call that receives a closure lies outside the closure, so it is evaluated just before the closure starts.
      const from = binding.givenAt === undefined ? place : { ...place, at: binding.givenAt - 1 };
      return valueWhenRead(resolver, evaluate(resolver, binding.value, from), place);
    });
  if (place.typeArguments) return work();
  return resolver.remember(isAlias(binding) && wanted === 'type' ? 'type of alias' : 'value of binding', binding, work);
}

/** What the type parameters of a type or a function stand for. */
export function typeArgumentsOf(body: Scope | undefined, value: { arguments?: Value[] } | undefined) {
  const pairs = (body?.typeParameters ?? []).flatMap((parameter, at): [Binding, Value][] => {
    const argument = value?.arguments?.[at];
    return argument && argument.kind !== 'unknown' ? [[parameter, argument]] : [];
  });
  return pairs.length > 0 ? new Map(pairs) : undefined;
}
