// What a function gives: to its caller, and to a closure that it is passed.
import { wordsIn } from '../chunking/facts/lexicon';
import { ancestryOf } from './ancestry';
import { callbackParameterOfOutside, resultOfOutside } from './containers';
import { MAX_ASSIGNMENTS, typeArgumentsOf } from './entries';
import { evaluate, instanceOf } from './evaluate';
import { mainExportOf } from './namespaces';
import type { Resolver } from './resolver';
import { isSymbol, type Scope } from './source-file';
import {
  either,
  isOfProject,
  involvesProject,
  UNNAMED_TYPES,
  typeValue,
  UNKNOWN,
  type FunctionValue,
  type OutsideValue,
  type Place,
  type Value,
} from './values';

/** What reading the value gives when no call brackets follow: a getter runs, and in some languages any method does. */
export function valueWhenRead(resolver: Resolver, value: Value, place: Place): Value {
  if (value.kind === 'outside' && value.member && value.arguments.length > 0) return resultOfOutside(value, place);
  if (value.kind !== 'function') return value;
  const runs = wordsIn(place.file.rules.callForms).has('always') || value.symbols.some(({ isGetter }) => isGetter);
  return runs ? resultOfFunction(resolver, value) : value;
}

/** What calling the value gives. */
export function resultOf(resolver: Resolver, value: Value, place: Place): Value {
  const signature = signatureOf(resolver, value, place);
  if (signature) return signature.arguments.at(-1) ?? UNKNOWN;
  switch (value.kind) {
    case 'type':
      // An object that is called does not make another of its type.
      return value.isInstance && value.holder ? UNKNOWN : { ...value, isInstance: true, holder: undefined };
    case 'function':
      return resultOfFunction(resolver, value);
    case 'literal':
      return value.scope.kind === 'function' ? resultOfScope(resolver, value.scope, place) : UNKNOWN;
    case 'module': {
      const main = mainExportOf(resolver, value, place);
      return main ? resultOf(resolver, main, place) : UNKNOWN;
    }
    case 'either':
      return either(value.options.map((option) => resultOf(resolver, option, place)));
    case 'outside':
      return resultOfOutside(value, place);
    default:
      return UNKNOWN;
  }
}

/** The value's function type, if it has one. Its arguments are the parameters, then the result. */
function signatureOf(resolver: Resolver, value: Value, place: Place): OutsideValue | undefined {
  const isAlias = value.kind === 'type' && value.isInstance && value.symbol.kind === 'type';
  const type = isAlias ? ancestryOf(resolver, value).find(({ kind }) => kind === 'outside') : value;
  if (type?.kind !== 'outside' || type.member) return undefined;
  const isWritten = type.name === UNNAMED_TYPES.function || type.name === UNNAMED_TYPES.method;
  return isWritten || wordsIn(place.file.rules.functionTypes).has(type.name) ? type : undefined;
}

/** What the type parameters of a function, and those of its type, stand for in this call. */
const typeArgumentsIn = (value: FunctionValue, body: Scope) =>
  new Map([...(typeArgumentsOf(value.owner?.symbol.body, value.owner) ?? []), ...(typeArgumentsOf(body, value) ?? [])]);

function resultOfFunction(resolver: Resolver, value: FunctionValue): Value {
  let best = UNKNOWN;
  for (const symbol of value.symbols.slice(0, MAX_ASSIGNMENTS)) {
    const { body, file, name } = symbol;
    if (!body) continue;
    const hasMembers = body.fields.size > 0 || file.ownerNames.has(name);
    if (file.rules.functionsCanBeTypes && hasMembers && /^\p{Lu}/u.test(name)) return typeValue(symbol, true);
    const isConstructor = name === value.owner?.symbol.name || wordsIn(file.rules.constructors).has(name);
    if (isConstructor && value.receiver && !body.fact?.result) return { ...value.receiver, isInstance: true };
    const result = resultOfScope(resolver, body, { typeArguments: typeArgumentsIn(value, body), self: value.receiver });
    if (isOfProject(result)) return result;
    if (best.kind === 'unknown') best = result;
  }
  return best;
}

function resultOfScope(resolver: Resolver, scope: Scope, given: Pick<Place, 'typeArguments' | 'self'>): Value {
  const { file, fact } = scope;
  const { typeArguments, self } = given;
  return resolver.withCycleGuard(scope, UNKNOWN, () => {
    if (fact?.result) return instanceOf(resolver, fact.result, { file, at: scope.start, typeArguments, self });
    const results = (fact?.returns ?? []).map(([expression, at]) => {
      const place = { file, at, self };
      return valueWhenRead(resolver, evaluate(resolver, expression, place), place);
    });
    const own = results.filter(involvesProject).map((result) => ({ ...result, holder: undefined }));
    return own.length > 0 ? either(own) : UNKNOWN;
  });
}

/** What `callee` passes to a closure. `which` is a position, `this`, or empty for the only parameter. */
export function callbackParameterOf(resolver: Resolver, callee: Value, which: string, place: Place): Value {
  let given = UNKNOWN;
  if (callee.kind === 'outside') given = callbackParameterOfOutside(resolver, callee, which, place);
  else if (callee.kind === 'function') given = declaredCallbackParameter(resolver, callee, which);
  // Which argument the closure was is only a guess, so an outside type is not trusted to rule out the project's types.
  return involvesProject(given) ? given : UNKNOWN;
}

function declaredCallbackParameter(resolver: Resolver, callee: FunctionValue, which: string): Value {
  const body = callee.symbols[0]?.body;
  if (!body) return UNKNOWN;
  const place = {
    file: body.file,
    at: body.start,
    typeArguments: typeArgumentsIn(callee, body),
    self: callee.receiver,
  };
  const signatures = [...body.names.values()].flatMap(([entry]) => {
    const type = entry && !isSymbol(entry) && entry.kind === undefined && !entry.value && entry.type;
    return (type && signatureOf(resolver, instanceOf(resolver, type, place), place)) || [];
  });
  const [signature] = signatures;
  if (!signature || signatures.length > 1) return UNKNOWN;
  const hasReceiver = signature.name === UNNAMED_TYPES.method;
  if (which === 'this') return (hasReceiver && signature.arguments[0]) || UNKNOWN;
  return signature.arguments[Number(which) + Number(hasReceiver)] ?? UNKNOWN;
}
