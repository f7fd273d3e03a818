// The values that a line of code holds.
import { STATUS_CODES } from 'node:http';
import { splitIdentifier } from '../text/words';
import { codeOf, linesWith, statementFrom, wholeWord, type Line } from './lines';

export const NUMBER = String.raw`(?:0[xob][\da-fA-F_]+|\d[\d_]*(?:\.\d+)?(?:e-?\d+)?)`;
export const CONSTANT = String.raw`(?:[Tt]rue|[Ff]alse|TRUE|FALSE|None|nil|null|NULL|nullptr|undefined)`;
export const LITERAL = String.raw`(?:-?${NUMBER}(?: ?(?:\*|<<) ?${NUMBER})*|${CONSTANT}\b|[rbf]?"[^"]*"|[rbf]?'[^']*')`;
const ARITHMETIC = new RegExp(String.raw`(?<![\w.])${NUMBER}[LlUuFf]*(?:\s*(?:\*|<<)\s*${NUMBER})*`, 'g');

/**
 * A literal in a form that can be compared. A number is its value, `None`, `nil` and the like are `null`, and a string
 * is in lower case after one `"`.
 */
export type Value = number | 'true' | 'false' | 'null' | `"${string}`;

export function valueOf(literal: string): Value {
  const string = /^[rbf]?["'](.*).$/s.exec(literal)?.[1];
  if (string !== undefined) return `"${string.toLowerCase()}`;
  if (/^(?:true|false)$/i.test(literal)) return /^t/i.test(literal) ? 'true' : 'false';
  if (!/^-?\d/.test(literal)) return 'null';
  const [first = '', ...rest] = literal.replace(/[\s_]|(?<=^\d+)[LlUuFf]+/g, '').split(/(?=\*|<<)/);
  const apply = (amount: number, step: string) =>
    amount * (step.startsWith('*') ? Number(step.slice(1)) : 2 ** Number(step.slice(2)));
  return rest.reduce(apply, Number(first));
}

const STATUS_PREFIX = /^(?:(?:http|status|code|sc)(?= ) )*/;
const STATUSES = new Map(
  Object.entries(STATUS_CODES).map(([code, phrase = '']) => [splitIdentifier(phrase).join(' '), Number(code)]),
);

/**
 * Returns the HTTP status codes that a line gives by name, as `StatusNotFound`, `codes.moved` and `NotFoundError` do.
 */
export function statusesIn({ code }: Line): number[] {
  return [...code.matchAll(/(\w*(?:status|code)\w*(?:\.|::|: ?:))?([A-Za-z]\w+)/gi)].flatMap(([, owner, name = '']) => {
    const words = splitIdentifier(name).join(' ');
    const phrase = words.replace(STATUS_PREFIX, '');
    const exact = STATUSES.get(phrase) ?? STATUSES.get(phrase.replace(/ (?:http )?(?:error|exception)$/, ''));
    if (exact) return owner || words.includes(' ') || /^[A-Z]/.test(name) ? exact : [];
    return owner ? [...STATUSES].flatMap(([whole, status]) => (whole.startsWith(`${phrase} `) ? status : [])) : [];
  });
}

/** Each number as it is written, and what a product or a shift of them comes to. */
export function numbersIn(text: string): number[] {
  return (text.match(ARITHMETIC) ?? []).flatMap((found) =>
    [found, ...found.split(/\*|<</)].map((each) => Number(valueOf(each.trim()))),
  );
}

export interface Binding {
  value: Value;
  line: Line;
}

/** The literals that the lines give to a name: by assignment, as a default, an argument, a key or a fallback. */
export function bindingsOf(name: string, lines: Line[], constants: Map<string, Line[]>): Binding[] {
  const type = String.raw`(?:\??: ?[\w.[\]|<>?, ]{1,60}?| [\w.]{1,30})?`;
  const operator = String.raw`(?:${type} ?(?::=|\|\|=|\?\?=|=>|=(?!=))|["']? ?:(?!:)|["']\]? ?(?:=>?|,)|["']?[\])]? ?(?:\|\||\?\?|\?:| or)|.{0,30}\? [\w$.]+ :)`;
  const pattern = new RegExp(
    String.raw`${wholeWord(name)}${operator} ?(?:(${LITERAL})|([\w.:]+))(?=\s*(?:$|[,;)}\]]))`,
    'gu',
  );
  return linesWith(name, lines).flatMap((line) =>
    [...codeOf(statementFrom(line)).matchAll(pattern)].flatMap(([, literal, other = '']): Binding[] => {
      if (literal) return [{ value: valueOf(literal), line }];
      const constant = /\w+$/.exec(other)?.[0] ?? '';
      return constant === name ? [] : bindingsOf(constant, constants.get(constant) ?? [], new Map());
    }),
  );
}
