// Reads a type as any of our languages writes it. Only its names and their arguments matter: not whether it is a
// pointer, a reference, constant or optional.

export type TypeName =
  | { kind: 'named'; path: string[]; isRooted: boolean; arguments: TypeName[] }
  /** The last argument of a list or a map is its element. */
  | { kind: 'list' | 'tuple' | 'either'; arguments: TypeName[] }
  /** Its parameters, then its result. The first parameter of a `method` is its `this`. */
  | { kind: 'function' | 'method'; arguments: TypeName[] }
  | { kind: 'literal'; start: number }
  | { kind: 'unknown' };

const UNKNOWN: TypeName = { kind: 'unknown' };
const TOKEN =
  /@\d+|@\w+|'\w+(?![\w'.])|=>|->|(?:::|\\)?[\p{L}_$][\p{L}\p{N}_$]*(?:(?:\.|::|\\)[\p{L}_$][\p{L}\p{N}_$]*)*|\S/gu;
const MODIFIERS = new Set(
  `const mut dyn impl struct class enum union interface typename final readonly volatile some inout ref out in extends
  super typeof unsigned signed async throws rethrows suspend`.split(/\s+/),
);
const ANY_TYPES = new Set('any Any unknown object Object dynamic mixed auto var void anytype AnyObject'.split(' '));
const NULL_TYPES = new Set('None null undefined nil never Nothing false'.split(' '));
/** Functions, and types that are computed. */
const UNREADABLE = /^\W*(?:func|fn|keyof|decltype)\b| \? .* : |^\W*\w+ is /;
const FUNCTION_TRAIT = /^(?:Fn|FnMut|FnOnce)$/;
/** `[Key: Value]`. */
const MAP_IN_BRACKETS = /\[([\w.]+) ?: ?(?=[^,]*\])/g;
/** `Outer.@Nullable Inner`. */
const INNER_ANNOTATION = /(?<=\.)@[A-Z]\w* /g;
const CLOSERS: Record<string, string> = { '<': '>', '[': ']', '(': ')' };
const MAX_CACHED = 20_000;

const cache = new Map<string, TypeName>();

export function parseType(text: string): TypeName {
  let type = cache.get(text);
  if (!type) {
    if (cache.size > MAX_CACHED) cache.clear();
    cache.set(
      text,
      (type = UNREADABLE.test(text)
        ? UNKNOWN
        : readType(
            (text.replace(INNER_ANNOTATION, '').replace(MAP_IN_BRACKETS, 'Map[$1, ').match(TOKEN) ?? []).reverse(),
          )),
    );
  }
  return type;
}

/** Reads one type and pops its tokens. `tokens` is in reverse order, so the next token is the last. */
function readType(tokens: string[]): TypeName {
  const options: TypeName[] = [];
  do {
    const option = readOption(tokens);
    const hasArrow = /^[=-]>$/.test(tokens.at(-1) ?? '') && tokens.pop();
    options.push(hasArrow ? functionType(option, readType(tokens)) : option);
  } while (/^[|&+]$/.test(tokens.at(-1) ?? '') && tokens.pop());
  const present = options.filter((option) => option.kind !== 'named' || !NULL_TYPES.has(option.path[0] ?? ''));
  const known = present.filter((option) => option !== UNKNOWN);
  return known.length > 1 ? { kind: 'either', arguments: known } : (known[0] ?? UNKNOWN);
}

/** `head` is what stands before the arrow. */
function functionType(head: TypeName, result: TypeName): TypeName {
  if (head.kind === 'method') return { kind: 'method', arguments: [...head.arguments, result] };
  const isList = head.kind === 'tuple' || head.kind === 'function';
  return { kind: 'function', arguments: [...(isList ? head.arguments : [head]), result] };
}

/** Reads one alternative of a union. If it has several words, as in `err error`, the last is the type. */
function readOption(tokens: string[]): TypeName {
  let type: TypeName | undefined;
  for (let token = tokens.at(-1); token !== undefined; token = tokens.at(-1)) {
    if (/^(?:[,>\])|+]|[=-]>)$/.test(token) || (token === '&' && type)) break;
    tokens.pop();
    if (token === '.' && type && tokens.at(-1) === '(') {
      // `Receiver.(A) -> B`.
      type = { kind: 'method', arguments: [type, ...readList(tokens.pop() ?? '', tokens)] };
    } else if (Object.hasOwn(CLOSERS, token)) type = readBrackets(type, token, tokens);
    else if (/^@\d/.test(token)) type = { kind: 'literal', start: Number(token.slice(1)) };
    else if (/^(?:::|\\)?[\p{L}_$]/u.test(token) && !MODIFIERS.has(token)) type = named(token);
  }
  return type ?? UNKNOWN;
}

function named(token: string): TypeName {
  const path = token.split(/\.|::|\\/).filter(Boolean);
  if (ANY_TYPES.has(path.at(-1) ?? '')) return UNKNOWN;
  return { kind: 'named', path, isRooted: /^[:\\]/.test(token), arguments: [] };
}

function readList(opener: string, tokens: string[]): TypeName[] {
  const inner: TypeName[] = [];
  while (tokens.length > 0 && tokens.at(-1) !== CLOSERS[opener]) {
    inner.push(readType(tokens));
    if (tokens.at(-1) !== CLOSERS[opener]) tokens.pop();
  }
  tokens.pop();
  return inner;
}

function readBrackets(before: TypeName | undefined, opener: string, tokens: string[]): TypeName {
  const inner = readList(opener, tokens);
  const isFunction = before?.kind === 'named' && FUNCTION_TRAIT.test(before.path.at(-1) ?? '');
  if (isFunction && opener === '(') return { kind: 'function', arguments: inner };
  // `[]T`, `[4]T` and `map[K]V`.
  if (opener === '[' && /^[\p{L}_*]/u.test(tokens.at(-1) ?? ''))
    return { kind: 'list', arguments: [readOption(tokens)] };
  if (before && opener === '(') return before;
  if (before && opener === '[' && inner.length === 0) return { kind: 'list', arguments: [before] };
  if (before) return before.kind === 'named' ? { ...before, arguments: inner } : UNKNOWN;
  if (inner.length === 1) return opener === '[' ? { kind: 'list', arguments: inner } : (inner[0] ?? UNKNOWN);
  return { kind: 'tuple', arguments: inner };
}
