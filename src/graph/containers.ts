// Outside types that hold the project's values: lists, maps, tuples, and wrappers such as `Optional` or `Box`.
import { INDEX } from '../chunking/facts/facts';
import { wordsIn } from '../chunking/facts/lexicon';
import { basesOf } from './ancestry';
import { memberOf, memberOfType } from './members';
import type { Resolver } from './resolver';
import { resultOf } from './results';
import {
  either,
  isOfProject,
  outside,
  UNNAMED_TYPES,
  UNKNOWN,
  type OutsideValue,
  type Place,
  type TypeValue,
  type Value,
  type Wanted,
} from './values';

// Libraries agree on these names, whatever the language. Any other method is taken to keep the elements as they are.
const GIVES_VALUES = /^(?:into_)?values(?:_mut)?$/i;
const GIVES_KEYS = /^(?:keys|keySet)$/i;
const GIVES_PAIRS = /^(?:items|entries|entrySet)$/;
const GIVES_NUMBERED = /^(?:enumerated?|withIndex)$/;
const CHANGES_ELEMENT_TYPE =
  /^(?:(?:flat|compact|filter)_?map|map(?:NotNull|Indexed|Values|To\w+)?|select(?:Many)?|and_then|then|let|run|zip\w*|group_?by|associate\w*|reduce|fold\w*|aggregate)$/i;
const PASSES_ELEMENT_SECOND = /^(?:reduce|fold|inject|aggregate)|Indexed$/i;
const PASSES_TWO_ELEMENTS = /sort/i;
const PASSES_NO_ELEMENT = /catch|err|else|absent/i;
const MAP = /map|dict|record/i;

export const isWrapper = ({ name }: OutsideValue, { file }: Pick<Place, 'file'>) =>
  name === UNNAMED_TYPES.wrapper || wordsIn(file.rules.wrappers).has(name);

const isMap = (value: OutsideValue) =>
  value.arguments.length === 2 && (value.name === UNNAMED_TYPES.list || MAP.test(value.name));

const isTuple = (value: Value) => value.kind === 'outside' && /^(?:\(\)|tuple|pair)$/i.test(value.name);

export const listOf = (element: Value) => outside(UNNAMED_TYPES.list, isOfProject(element) ? [element] : []);

/** A smart pointer's own members are reached by a dot, and those of what it points to by an arrow. */
export const withoutDereferencing = (value: Value, place: Place): Value =>
  value.kind === 'outside' && isWrapper(value, place) ? outside(UNNAMED_TYPES.list, value.arguments) : value;

/** A method that every value has, and that gives the value back or passes it to a closure. */
export function selfMethodOf(value: Value, name: string, { file }: Place): Value | undefined {
  if (!wordsIn(file.rules.selfMethods).has(name)) return undefined;
  return { ...outside(UNNAMED_TYPES.wrapper, [value]), member: name };
}

export function memberOfOutside(
  resolver: Resolver,
  value: OutsideValue,
  name: string,
  place: Place,
  wanted: Wanted,
): Value {
  const { elementMethods, wrappers, casts } = place.file.rules;
  if (value.arguments.length === 0 && (wordsIn(wrappers).has(name) || wordsIn(casts).has(name))) return outside(name);
  const [inner] = value.arguments;
  if (inner && isWrapper(value, place)) {
    if (inner.kind === 'unknown') return UNKNOWN;
    const found = memberOf(resolver, inner, name, place, wanted);
    if (found && (found.kind !== 'outside' || found.holder || found.arguments.length > 0)) return found;
  } else if (value.member && !wordsIn(elementMethods).has(name)) {
    // A method that we do not know may have returned an element, so the member is looked for on the element types.
    const found = value.arguments.map((each) => memberOf(resolver, each, name, place, wanted));
    const ofProject = found.find((member) => member && isOfProject(member));
    if (ofProject) return either([ofProject, UNKNOWN]);
  }
  return (inner && selfMethodOf(value, name, place)) ?? { ...outside(value.name, value.arguments), member: name };
}

export function resultOfOutside(value: OutsideValue, place: Place): Value {
  if (value.arguments.length > 0) return resultOfContainer(value, place);
  const { rules } = place.file;
  const name = value.member ?? value.name;
  if (isWrapper(value, place) || wordsIn(rules.casts).has(name)) return UNKNOWN;
  const namesType = /^\p{Lu}/u.test(name) && !(value.member && rules.capitalisesMethods);
  return rules.outsideStaysOutside || namesType || name === 'new' ? outside(name) : UNKNOWN;
}

function resultOfContainer(value: OutsideValue, place: Place): Value {
  const { elementMethods, casts } = place.file.rules;
  const { member = '', arguments: held } = value;
  const [first = UNKNOWN, last = UNKNOWN] = [held[0], held.at(-1)];
  if (wordsIn(casts).has(member || value.name)) return first;
  if (CHANGES_ELEMENT_TYPE.test(member)) return UNKNOWN;
  if (isWrapper(value, place)) return value;
  if (wordsIn(elementMethods).has(member)) return last;
  if (GIVES_VALUES.test(member)) return outside(UNNAMED_TYPES.list, [last]);
  if (GIVES_KEYS.test(member)) return outside(UNNAMED_TYPES.list, [first]);
  if (!GIVES_PAIRS.test(member) && !GIVES_NUMBERED.test(member)) return value;
  return outside(UNNAMED_TYPES.list, [outside(UNNAMED_TYPES.tuple, [held.length > 1 ? first : outside(), last])]);
}

/** What indexing the value gives. */
export function indexedElementOf(resolver: Resolver, value: Value, place: Place): Value {
  const { rules } = place.file;
  if (value.kind === 'either') return either(value.options.map((each) => indexedElementOf(resolver, each, place)));
  // `parse[T]` gives a function its type arguments.
  if (value.kind === 'function') return value;
  if (value.kind === 'type') {
    // `Stack[int]` gives a type its arguments. Otherwise the project's type may be another name for a list.
    if (!value.isInstance) return value;
    const indexer = memberOfType(resolver, value, INDEX, 'value');
    if (indexer) return indexer;
    const elements = resolver.withCycleGuard(value.symbol, [], () =>
      basesOf(resolver, value).map((base) => indexedElementOf(resolver, base, place)),
    );
    return elements.find(isOfProject) ?? (rules.indexesPointers && value.arguments.length === 0 ? value : UNKNOWN);
  }
  if (value.kind !== 'outside') return UNKNOWN;
  const [first] = value.arguments;
  if (first && isWrapper(value, place)) return indexedElementOf(resolver, first, place);
  if (value.name === UNNAMED_TYPES.tuple) return either(value.arguments);
  return value.arguments.at(-1) ?? (rules.outsideStaysOutside && value.name ? outside() : UNKNOWN);
}

/** What a loop over the value gives. */
export function loopItemOf(resolver: Resolver, value: Value, place: Place): Value {
  if (value.kind === 'type') return iteratedItemOf(resolver, value, place) ?? indexedElementOf(resolver, value, place);
  if (value.kind !== 'outside') return indexedElementOf(resolver, value, place);
  const [first] = value.arguments;
  if (first && isWrapper(value, place)) return loopItemOf(resolver, first, place);
  if (!first || !isMap(value)) return indexedElementOf(resolver, value, place);
  return place.file.rules.loopsOverKeys ? first : outside(UNNAMED_TYPES.tuple, value.arguments);
}

function iteratedItemOf(resolver: Resolver, type: TypeValue, place: Place): Value | undefined {
  for (const [at, name] of [...wordsIn(place.file.rules.iteratorMethods)].entries()) {
    const method = memberOfType(resolver, type, name, 0);
    if (method?.kind !== 'function') continue;
    const result = resultOf(resolver, method, place);
    return at === 0
      ? result
      : resolver.withCycleGuard(method.symbols[0], UNKNOWN, () => loopItemOf(resolver, result, place));
  }
  return undefined;
}

/** The part of a tuple, or of a call's several results, at `position`, which is one digit. */
export function tuplePartOf(resolver: Resolver, value: Value, position: string, place: Place): Value {
  if (value.kind === 'type') {
    const isOnlyResult = position === '0' && place.file.rules.hasSeveralResults;
    return memberOf(resolver, value, position, place, 'value') ?? (isOnlyResult ? value : UNKNOWN);
  }
  if (value.kind !== 'outside') return UNKNOWN;
  const [first] = value.arguments;
  if (first && isWrapper(value, place)) return tuplePartOf(resolver, first, position, place);
  return isTuple(value) ? (value.arguments[Number(position)] ?? UNKNOWN) : indexedElementOf(resolver, value, place);
}

/** What a method such as `forEach` passes to a closure. `which` is as in `callbackParameterOf`. */
export function callbackParameterOfOutside(resolver: Resolver, method: OutsideValue, which: string, place: Place) {
  const { rules } = place.file;
  const { member = '', arguments: [first = UNKNOWN] = [] } = method;
  if (!member || PASSES_NO_ELEMENT.test(member)) return UNKNOWN;
  if (wordsIn(rules.receiverMethods).has(member) !== (which === 'this')) return UNKNOWN;
  if (isWrapper(method, place)) return which === '1' ? UNKNOWN : first;
  const item = (rules.callbacksTakeIndex ? indexedElementOf : loopItemOf)(resolver, method, place);
  if (PASSES_ELEMENT_SECOND.test(member)) return which === '1' ? item : UNKNOWN;
  if (which === '' || PASSES_TWO_ELEMENTS.test(member)) return item;
  if (isTuple(item) && !rules.callbacksTakeIndex) return tuplePartOf(resolver, item, which, place);
  return which === '0' ? item : UNKNOWN;
}
