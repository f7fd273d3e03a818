// What is kept of a type or a parameter list as it was written.
import type { Written } from '../grammars/declarations';

const LONGEST_TYPE = 300;
const MANY_ARGUMENTS = 99;
const INNERMOST_BRACKETS = /\([^()]*\)|<[^<>]*>|\[[^[\]]*\]|\{[^{}]*\}/g;
const COMMENT_STRING_OR_ARROW = /\/\/.*|\/\*[^]*?\*\/|"[^"]*"|'.'|[=-]>/g;
const DEEPEST_BRACKETS = 4;
/** A default value, or C#'s `this`, which is not among the arguments of `value.Method()`. */
const OPTIONAL_PARAMETER = /=|^\s*this\s/;
const REST_PARAMETER = /\.\.\.|\b(?:params|vararg)\s+\w/;

/** The fewest and the most arguments that fit a list in brackets. */
export function arityOf(list: string): [number, number] {
  let flat = list.slice(1, -1).replace(COMMENT_STRING_OR_ARROW, '');
  for (let depth = 0; depth < DEEPEST_BRACKETS && /[(<[{]/.test(flat); depth++)
    flat = flat.replace(INNERMOST_BRACKETS, ' ');
  const parameters = flat.split(',').filter((each) => !/^\s*(?:void)?\s*$/.test(each));
  const required = parameters.filter((each) => !OPTIONAL_PARAMETER.test(each) && !REST_PARAMETER.test(each));
  return [required.length, REST_PARAMETER.test(flat) ? MANY_ARGUMENTS : parameters.length];
}

/** A type on one line, with each object type as `@` and its position. */
export function typeText({ text, startIndex }: Written): string {
  if (!/[{\n;]/.test(text)) return text.slice(0, LONGEST_TYPE);
  let [result, depth] = ['', 0];
  for (const { 0: token, index } of text.matchAll(/\/\/.*|\/\*[^]*?\*\/|[{}]|[^{}/]+/g)) {
    if (token === '{' && depth++ === 0) result += ` @${startIndex + index}`;
    else if (token === '}') depth--;
    else if (depth === 0 && token[0] !== '/') result += token.replace(/[\s;]+/g, ' ');
    if (result.length > LONGEST_TYPE) break;
  }
  return result.slice(0, LONGEST_TYPE);
}
