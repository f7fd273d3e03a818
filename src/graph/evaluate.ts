// From an expression, a written type or a definition to the value that it stands for.
import { STEP, type Expression } from '../chunking/facts/facts';
import { wordsIn } from '../chunking/facts/lexicon';
import { basesOf, memberOf } from './members';
import { lookUp, moduleNamed } from './names';
import type { Resolver } from './resolver';
import { isFunction, isSymbol, isType, type Binding, type CodeSymbol, type Entry, type Scope } from './source-file';
import { parseType, type TypeName } from './type-names';
import {
  either,
  isOfProject,
  outside,
  TUPLE,
  typeValue,
  UNKNOWN,
  type FunctionValue,
  type OutsideValue,
  type Place,
  type TypeValue,
  type Value,
  type Wanted,
} from './values';

const ANY_CALL = -1;
/** Of a name that is assigned again and again, only so many values are tried. */
const MOST_ASSIGNMENTS = 6;

export function evaluate(resolver: Resolver, expression: Expression, place: Place, last: Wanted = 'value'): Value {
  const steps = expression.split(STEP);
  let value = UNKNOWN;
  for (const [at, step] of steps.entries()) {
    const next = steps[at + 1];
    const isCalled = next === '()' || (next?.startsWith('<') && steps[at + 2] === '()');
    const wanted = step.endsWith(':') ? 'type' : isCalled ? ANY_CALL : next === undefined ? last : 'value';
    value = at === 0 ? firstStep(resolver, step, place, wanted) : nextStep(resolver, value, step, place, wanted);
    if (value.kind === 'unknown' && next !== undefined) return UNKNOWN;
  }
  return value;
}

const withoutColon = (step: string) => (step.endsWith(':') ? step.slice(0, -1) : step);

function firstStep(resolver: Resolver, step: string, place: Place, wanted: Wanted): Value {
  if (step === '?') return UNKNOWN;
  if (step === '#') return outside();
  if (step.startsWith('"')) return moduleNamed(resolver, step.slice(1), place.file);
  if (/^@\d/.test(step)) {
    // Braces that open no scope are a built-in map, or else a block.
    const isMap = !place.file.literalAt(Number(step.slice(1))) && !place.file.rules.hasBraceLiterals;
    return isMap ? outside() : literalAt(place, Number(step.slice(1)));
  }
  return lookUp(resolver, withoutColon(step), place, wanted) ?? notInScope(withoutColon(step), place);
}

/** A built-in, unless the language lets names come from anywhere. */
const notInScope = (name: string, { file }: Place) =>
  file.rules.freeNames === 'anywhere' && !/^\p{Lu}/u.test(name) && name !== 'std' ? UNKNOWN : outside(name);

function literalAt({ file }: Place, start: number): Value {
  const scope = file.literalAt(start);
  if (scope?.symbol) return { kind: 'function', symbols: [scope.symbol] };
  return scope ? { kind: 'literal', scope } : UNKNOWN;
}

function nextStep(resolver: Resolver, value: Value, step: string, place: Place, wanted: Wanted): Value {
  if (step === '?') return UNKNOWN;
  if (step === '()') return resultOf(resolver, value, place);
  if (step === '[]') return elementOf(resolver, value, place);
  if (/^\d$/.test(step)) return partOf(resolver, value, step, place);
  if (!step.startsWith('<')) return memberOf(resolver, value, withoutColon(step), place, wanted) ?? UNKNOWN;
  const parsed = parseType(`_${step}`);
  return withTypeArguments(value, parsed.kind === 'named' ? valuesOf(resolver, parsed.arguments, place) : []);
}

function withTypeArguments(value: Value, typeArguments: Value[]): Value {
  const takesThem = value.kind === 'type' || value.kind === 'function' || value.kind === 'outside';
  return takesThem && typeArguments.length > 0 ? { ...value, arguments: typeArguments } : value;
}

/** A value of the written type. */
export const instanceOf = (resolver: Resolver, type: string, place: Place) =>
  valueOfType(resolver, parseType(type), place);

const valuesOf = (resolver: Resolver, types: TypeName[], place: Place) =>
  types.map((type) => valueOfType(resolver, type, place));

function valueOfType(resolver: Resolver, type: TypeName, place: Place): Value {
  if (type.kind === 'unknown') return UNKNOWN;
  if (type.kind === 'literal') return literalAt(place, type.start);
  const typeArguments = valuesOf(resolver, type.arguments, place);
  if (type.kind === 'either') return either(typeArguments);
  if (type.kind !== 'named') return outside(type.kind === 'tuple' ? TUPLE : '', typeArguments);
  const path = [...(type.isRooted ? ['"'] : []), ...type.path.map((name) => `${name}:`)];
  const named = evaluate(resolver, path.join(STEP), place);
  if (named.kind === 'outside' && !named.holder) return outside(type.path.at(-1), typeArguments);
  if (named.kind === 'function') return named.symbols[0] ? typeValue(named.symbols[0], true) : UNKNOWN;
  return asInstance(withTypeArguments(named, typeArguments));
}

const asInstance = (value: Value): Value => (value.kind === 'type' ? { ...value, isInstance: true } : value);

/** The value of a name, given all that a scope or a type has under it, the likeliest first. */
export function valueOfEntries(resolver: Resolver, entries: Entry[], wanted: Wanted, owner?: TypeValue): Value {
  const symbols = entries.filter(isSymbol);
  const [types, functions] = [symbols.filter(isType), symbols.filter(isFunction)];
  const variables = entries.filter((entry) => !isSymbol(entry) || (!isType(entry) && !isFunction(entry)));
  // A type with a body says more than another name for it, and more than the interface of one name with a function.
  const type = types.find(({ kind }) => kind === 'class') ?? types.find(({ kind }) => kind !== 'type') ?? types[0];
  const isValueToo = functions.length + variables.length > 0 && (type?.kind !== 'class' || !type.body);
  if (type && (wanted === 'type' || !isValueToo)) return typeOrModule(resolver, type);
  const isField = owner && wanted === 'value' && variables.length > 0 && !functions.some(({ isGetter }) => isGetter);
  if (functions.length > 0 && !isField) return { kind: 'function', symbols: functions, owner };

  const tried = variables.slice(0, MOST_ASSIGNMENTS);
  const typed = tried.filter((entry) => bindingOf(entry)?.type);
  let best: Value | undefined;
  for (const entry of typed.length > 0 ? typed : tried) {
    const value = valueOfVariable(resolver, entry, wanted, owner);
    if (isOfProject(value)) return value;
    // One outside value among unknown ones, as in `x = None` before the real one, does not tell.
    if (!best || (value.kind === 'unknown' && best.kind === 'outside' && !best.name)) best = value;
  }
  return type ? typeOrModule(resolver, type) : (best ?? UNKNOWN);
}

/** Rust's `mod name;` stands for another file. */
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

function valueOfVariable(resolver: Resolver, entry: Entry, wanted: Wanted, owner?: TypeValue): Value {
  if (isSymbol(entry) && entry.file.ownerNames.has(entry.name)) return { ...typeValue(entry, true), holder: entry };
  const binding = bindingOf(entry);
  const value = binding ? valueOfBinding(resolver, binding, wanted, owner) : UNKNOWN;
  const isAlias = binding?.kind === 'import' || binding?.kind === 'export';
  return isAlias ? value : { ...value, holder: entry };
}

export function valueOfBinding(resolver: Resolver, binding: Binding, wanted: Wanted, owner?: TypeValue): Value {
  const place = { file: binding.scope.file, at: binding.at, typeArguments: typeArgumentsOf(owner?.symbol.body, owner) };
  const isAlias = binding.kind === 'import' || binding.kind === 'export' || binding.kind === 'wildcard';
  const work = () =>
    resolver.once(binding, UNKNOWN, () => {
      const declared = binding.type ? instanceOf(resolver, binding.type, place) : UNKNOWN;
      if (declared.kind !== 'unknown' || !binding.value) return declared;
      return evaluate(resolver, binding.value, place, isAlias ? wanted : 'value');
    });
  if (place.typeArguments) return work();
  return resolver.remember(isAlias && wanted === 'type' ? 'type of alias' : 'value of binding', binding, work);
}

/** What the type parameters of a type or a function stand for. */
export function typeArgumentsOf(body: Scope | undefined, value: { arguments?: Value[] } | undefined) {
  const pairs = (body?.typeParameters ?? []).flatMap((parameter, at): [Binding, Value][] => {
    const argument = value?.arguments?.[at];
    return argument && argument.kind !== 'unknown' ? [[parameter, argument]] : [];
  });
  return pairs.length > 0 ? new Map(pairs) : undefined;
}

/** What calling the value gives. */
export function resultOf(resolver: Resolver, value: Value, place: Place): Value {
  switch (value.kind) {
    case 'type':
      // A method that is called without brackets has been called already.
      return value.isInstance && !place.file.rules.instantiator && value.holder
        ? UNKNOWN
        : { ...value, isInstance: true };
    case 'function':
      return resultOfFunction(resolver, value);
    case 'literal':
      return value.scope.kind === 'function' ? resultOfScope(resolver, value.scope, { ...place }) : UNKNOWN;
    case 'module': {
      const main = memberOf(resolver, value, 'default', place, ANY_CALL);
      return main && main.kind !== 'module' ? resultOf(resolver, main, place) : UNKNOWN;
    }
    case 'either':
      return either(value.options.map((option) => resultOf(resolver, option, place)));
    case 'outside':
      return resultOfOutside(value, place);
    default:
      return UNKNOWN;
  }
}

function resultOfOutside(value: OutsideValue, { file: { rules } }: Place): Value {
  if (value.arguments.length > 0) {
    const isElement = wordsIn(rules.elementMethods).has(value.member ?? '') && !wordsIn(rules.wrappers).has(value.name);
    return isElement ? (value.arguments.at(-1) ?? UNKNOWN) : value;
  }
  const name = value.member ?? value.name;
  if (wordsIn(rules.wrappers).has(name) || wordsIn(rules.wrappers).has(value.name)) return UNKNOWN;
  const makesInstance = /^\p{Lu}/u.test(name) || name === (rules.instantiator ?? 'new');
  return rules.outsideStaysOutside || makesInstance ? outside(name) : UNKNOWN;
}

function resultOfFunction(resolver: Resolver, value: FunctionValue): Value {
  let best = UNKNOWN;
  for (const symbol of value.symbols.slice(0, MOST_ASSIGNMENTS)) {
    const { body, file, name } = symbol;
    if (!body) continue;
    const isConstructor = !body.fact?.result && (body.fields.size > 0 || file.ownerNames.has(name));
    if (isConstructor && /^\p{Lu}/u.test(name)) return typeValue(symbol, true);
    const typeArguments = new Map([
      ...(typeArgumentsOf(value.owner?.symbol.body, value.owner) ?? []),
      ...(typeArgumentsOf(body, value) ?? []),
    ]);
    const result = resultOfScope(resolver, body, { typeArguments, self: value.receiver });
    if (isOfProject(result)) return result;
    if (best.kind === 'unknown') best = result;
  }
  return best;
}

function resultOfScope(resolver: Resolver, scope: Scope, given: Pick<Place, 'typeArguments' | 'self'>): Value {
  const { file, fact } = scope;
  const { typeArguments, self } = given;
  return resolver.once(scope, UNKNOWN, () => {
    if (fact?.result) return instanceOf(resolver, fact.result, { file, at: scope.start, typeArguments, self });
    const results = (fact?.returns ?? []).map(([value, at]) => evaluate(resolver, value, { file, at, self }));
    const own = results.filter(isOfProject).map((result) => ({ ...result, holder: undefined }));
    return own.length > 0 ? either(own) : UNKNOWN;
  });
}

function elementOf(resolver: Resolver, value: Value, place: Place): Value {
  if (value.kind === 'either') return either(value.options.map((each) => elementOf(resolver, each, place)));
  if (value.kind === 'function') return elementOf(resolver, resultOf(resolver, value, place), place);
  if (value.kind === 'type') {
    // `Stack[int]` gives a type its arguments. Otherwise the project's type may be another name for a list.
    if (!value.isInstance) return value;
    const elements = resolver.once(value.symbol, [], () =>
      basesOf(resolver, value).map((base) => elementOf(resolver, base, place)),
    );
    return elements.find(isOfProject) ?? (place.file.rules.hasPrefixCasts && !place.file.rules.self ? value : UNKNOWN);
  }
  if (value.kind !== 'outside') return UNKNOWN;
  const [first] = value.arguments;
  if (first && wordsIn(place.file.rules.wrappers).has(value.name)) return elementOf(resolver, first, place);
  if (value.name === TUPLE) return either(value.arguments);
  return value.arguments.at(-1) ?? (place.file.rules.outsideStaysOutside && value.name ? outside() : UNKNOWN);
}

function partOf(resolver: Resolver, value: Value, step: string, place: Place): Value {
  if (value.kind === 'type') return memberOf(resolver, value, step, place, 'value') ?? (step === '0' ? value : UNKNOWN);
  if (value.kind !== 'outside') return UNKNOWN;
  const [first] = value.arguments;
  if (first && wordsIn(place.file.rules.wrappers).has(value.name)) return partOf(resolver, first, step, place);
  if (/^(?:\(\)|tuple)$/i.test(value.name)) return value.arguments[Number(step)] ?? UNKNOWN;
  return elementOf(resolver, value, place);
}
