// From an expression or a written type to the value that it stands for.
import {
  CALL,
  CALLBACK,
  DOCUMENTED,
  DOT,
  EACH,
  INDEX,
  LIST,
  STEP,
  WRAP,
  type Expression,
} from '../chunking/facts/facts';
import { wordsIn } from '../chunking/facts/lexicon';
import { indexedElementOf, loopItemOf, listOf, tuplePartOf, withoutDereferencing } from './containers';
import { memberOf } from './members';
import { lookUp } from './names';
import { mainExportOf, moduleNamed } from './namespaces';
import type { Resolver } from './resolver';
import { callbackParameterOf, valueWhenRead, resultOf } from './results';
import { parseType, type TypeName } from './type-names';
import {
  ANY_CALL,
  asInstance,
  either,
  involvesProject,
  outside,
  UNNAMED_TYPES,
  typeValue,
  UNKNOWN,
  type Place,
  type Value,
  type Wanted,
} from './values';

/**
 * The value of an expression. `last` is what the last name in it must be: a type, a value or something that is called.
 */
export function evaluate(resolver: Resolver, expression: Expression, place: Place, last: Wanted = 'value'): Value {
  const steps = expression.split(STEP);
  let value = UNKNOWN;
  for (const [at, step] of steps.entries()) {
    const wanted = wantedAt(steps, at, last);
    value = at === 0 ? firstStep(resolver, step, place, wanted) : nextStep(resolver, value, step, place, wanted);
    if (value.kind === 'unknown' && at < steps.length - 1) return UNKNOWN;
  }
  return value;
}

function wantedAt(steps: string[], at: number, last: Wanted): Wanted {
  if (steps[at]?.endsWith(':')) return 'type';
  const next = steps[steps[at + 1]?.startsWith('<') ? at + 2 : at + 1];
  if (next === undefined) return last;
  return next === CALL || next.startsWith(CALLBACK) ? ANY_CALL : 'value';
}

const nameIn = (step: string) => (step.endsWith(':') ? step.slice(0, -1) : step);

function firstStep(resolver: Resolver, step: string, place: Place, wanted: Wanted): Value {
  if (step === '?') return UNKNOWN;
  if (step === '#') return outside();
  if (step.startsWith('"')) return moduleNamed(resolver, step.slice(1), place.file);
  if (/^@\d/.test(step)) {
    // Braces that open no scope are a built-in map, or else a block.
    const isMap = !place.file.literalAt(Number(step.slice(1))) && !place.file.rules.hasBraceLiterals;
    return isMap ? outside() : literalAt(place, Number(step.slice(1)));
  }
  return lookUp(resolver, nameIn(step), place, wanted) ?? notInScope(nameIn(step), place, wanted);
}

/**
 * A name that is not in scope is taken for a built-in. It is unknown instead if the language lets variables and
 * functions come from anywhere, or if a macro may have declared it.
 */
function notInScope(name: string, { file: { rules } }: Place, wanted: Wanted): Value {
  const isSurelyOutside =
    /^\p{Lu}/u.test(name) ||
    [rules.builtinNamespaces, rules.wrappers, rules.casts].some((list) => wordsIn(list).has(name));
  const mayComeFromMacro = wanted === 'value' && wordsIn(rules.callForms).has('macros');
  return (rules.freeNames === 'anywhere' || mayComeFromMacro) && !isSurelyOutside ? UNKNOWN : outside(name);
}

function literalAt({ file }: Place, start: number): Value {
  const scope = file.literalAt(start);
  if (scope?.symbol) return { kind: 'function', symbols: [scope.symbol] };
  return scope ? { kind: 'literal', scope } : UNKNOWN;
}

function nextStep(resolver: Resolver, before: Value, step: string, place: Place, wanted: Wanted): Value {
  if (step === '?') return UNKNOWN;
  if (step === CALL) return resultOf(resolver, before, place);
  if (step.startsWith(CALLBACK)) return callbackParameterOf(resolver, before, step.slice(1), place);
  if (step.startsWith('<')) {
    const parsed = parseType(`_${step}`);
    return withTypeArguments(before, parsed.kind === 'named' ? valuesOf(resolver, parsed.arguments, place) : []);
  }
  const value = valueWhenRead(resolver, before, place);
  if (step === INDEX) return indexedElementOf(resolver, value, place);
  if (step === EACH) return loopItemOf(resolver, value, place);
  if (step === LIST) return listOf(value);
  if (step === WRAP) return outside(UNNAMED_TYPES.wrapper, [value]);
  if (step === DOT) return withoutDereferencing(value, place);
  if (/^\d$/.test(step)) return tuplePartOf(resolver, value, step, place);
  return memberOf(resolver, before, nameIn(step), place, wanted) ?? UNKNOWN;
}

function withTypeArguments(value: Value, typeArguments: Value[]): Value {
  if (typeArguments.length === 0) return value;
  // The type argument of `Cast<T>()` or `Service<T>()` says more about the result than the receiver does.
  if (value.kind === 'outside') return { ...value, arguments: typeArguments };
  return value.kind === 'type' || value.kind === 'function' ? { ...value, arguments: typeArguments } : value;
}

/** A value of the written type. */
export function instanceOf(resolver: Resolver, type: string, place: Place): Value {
  const value = valueOfType(resolver, parseType(type), place);
  // A comment may name a type that its file does not import.
  return type.startsWith(DOCUMENTED) && !involvesProject(value) ? UNKNOWN : value;
}

const valuesOf = (resolver: Resolver, types: TypeName[], place: Place) =>
  types.map((type) => valueOfType(resolver, type, place));

function valueOfType(resolver: Resolver, type: TypeName, place: Place): Value {
  if (type.kind === 'unknown') return UNKNOWN;
  if (type.kind === 'literal') return literalAt(place, type.start);
  const typeArguments = valuesOf(resolver, type.arguments, place);
  if (type.kind === 'either') return either(typeArguments);
  if (type.kind !== 'named') return outside(UNNAMED_TYPES[type.kind], typeArguments);
  const path = [...(type.isRooted ? ['"'] : []), ...type.path.map((name) => `${name}:`)];
  const found = evaluate(resolver, path.join(STEP), place);
  const named = (found.kind === 'module' && mainExportOf(resolver, found, place)) || found;
  if (named.kind === 'outside' && !named.holder) return outside(type.path.at(-1), typeArguments);
  if (named.kind === 'function') return named.symbols[0] ? typeValue(named.symbols[0], true) : UNKNOWN;
  return asInstance(withTypeArguments(named, typeArguments));
}
