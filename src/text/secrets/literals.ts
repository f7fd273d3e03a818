// Reads the value that stands at an offset: a string, a word, or the rest of a setting.
import type { NameKind } from './names';
import type { Span } from './span';
import { isSecretInCode, isSecretSetting, isSecretText, isWords } from './values';

/** A secret's name, where it stands. */
export interface Name {
  kind: NameKind;
  /** All of it, as in `spring.datasource.password`. */
  spelling: string;
  /** The text of its line before it. */
  before: string;
  end: number;
}

const QUOTED =
  /(?:[bru@LN]|br|rb)?(?:("""|'''|`)(?<long>[^]{0,4000}?)\1|(\\?["'])(?<short>(?:\3\3|(?!\3)(?:\\.|[^\\\n])){0,4000})\3(?!\w)|<<[<~-]?["']?(?<tag>[A-Z]+)["']?\r?\n(?<heredoc>[^]{0,4000}?)\n\s*\k<tag>\b|[“‘](?<curly>.{0,200}?)[”’])/dy;
/** What joins the parts of one string: an operator, or a line break with indentation. */
const CONCATENATION = /\s{0,80}[+.]\s{0,80}|[ \t]*\\?\r?\n[ \t]+/y;
export const WORD = /[^\s"'`;,&<>()[\]{}\\]{1,600}(?=$|[\s"'`;,&)}]|\\n|<\/)/y;
/** Up to a comment or the next variable, and past a backslash at the line's end. */
const REST_OF_LINE =
  /(?!# )[^\s"'](?:\\\r?\n(?!\s*\w+=)|.){0,600}?(?=[ \t]+(?:[#;]|[A-Z_]+=)|[ \t]*(?:\\(?=\r?\n\s*\w+=)|(?<!\\))\r?$)/my;
/** YAML's way to put a value below its key. */
const BLOCK_START = /(?:[|>][+-]?)?[ \t]*\r?\n/y;

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

export const endOf = (match: RegExpExecArray) => match.index + match[0].length;

/** The text inside the quotes of a string, and of those that are joined to it. */
export function stringAt(text: string, from: number): Span[] {
  const parts: Span[] = [];
  for (let quoted = matchAt(QUOTED, text, from); quoted;) {
    const { long, short, heredoc, curly } = quoted.indices?.groups ?? {};
    const [start, end] = long ?? short ?? heredoc ?? curly ?? [from, from];
    if (parts.length > 0 && text[endOf(quoted)] === ':') break;
    parts.push({ start, end });
    const concatenation = matchAt(CONCATENATION, text, endOf(quoted));
    quoted = concatenation && matchAt(QUOTED, text, endOf(concatenation));
  }
  return parts;
}

export function secretStringAt(text: string, at: number, kind: NameKind): Span[] {
  const parts = stringAt(text, at);
  return isSecretText(parts.map(({ start, end }) => text.slice(start, end)).join(''), kind) ? parts : [];
}

export function wordAt(text: string, start: number, { kind }: Name, isText: (word: string) => boolean): Span[] {
  const word = matchAt(WORD, text, start)?.[0] ?? '';
  const isSecret = isSecretInCode(word, kind) || (isSecretText(word, kind) && isText(word));
  return isSecret ? [{ start, end: start + word.length }] : [];
}

/** A setting's value is the rest of its line, or in YAML the deeper lines below it. */
export function settingAt(text: string, start: number, name: Name, operator: string): Span[] {
  const { kind, before } = name;
  const block = operator === ':' && matchAt(BLOCK_START, text, start);
  if (block) {
    const indent = /^[\s-]*/.exec(before)?.[0].length ?? 0;
    const lines =
      matchAt(new RegExp(String.raw`(?:[ \t]{${indent + 1},}\S.*(?:\r?\n|$))+`, 'y'), text, endOf(block))?.[0] ?? '';
    const field = /^[ \t]*(?:value|default): +(?=\S)/m.exec(lines);
    if (field) return settingAt(text, endOf(block) + endOf(field), name, '=');
    const isNested = !/^[|>]/.test(block[0]) && /^\s*(?:[-#{[]|\S+:(?:\s|$))/.test(lines);
    const span = { start: endOf(block), end: endOf(block) + lines.length };
    return !isNested && isSecretText(lines.trim(), kind) ? [span] : [];
  }
  if (/["']/.test(text.charAt(start))) return secretStringAt(text, start, kind);
  const value = matchAt(REST_OF_LINE, text, start)?.[0] ?? '';
  // A tag, an alias or a collection of YAML, or a sentence in a comment.
  const isOther =
    /^(?:!\w+ |\*[a-z_-]+$|&\w+$|[[{])/i.test(value) ||
    (/[#;]/.test(before) && value.split(' ').length > 2 && isWords(value.replaceAll(' ', '-')));
  return !isOther && isSecretSetting(value, kind) ? [{ start, end: start + value.length }] : [];
}
