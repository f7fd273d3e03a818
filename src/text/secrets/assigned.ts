// Values that are given to a secret's name: `password = …`, `"apiKey": "…"`, `setPassword("…")`, `ENV DB_PASSWORD …`.
import { endOf, matchAt, secretStringAt, settingAt, stringAt, WORD, wordAt, type Name } from './literals';
import { kindOfName, SECRET_NAME } from './names';
import type { Span } from './span';
import type { Syntax } from './syntax';
import { isNamedLikeCode, isSecretText } from './values';

const NAMES = new RegExp(SECRET_NAME, 'gi');
const LONGEST_LOOK_BACK = 200;
/** A word is taken for a variable if it occurs again within this many characters. */
const VARIABLE_REACH = 4000;

const NAME_END = String.raw`\\?(?:["'\]\x60]{1,2}|\[\d{0,4}\]|\*\*)?`;
const TYPE = String.raw`(?: ?: ?(?:&(?:'static )?)?[\w.]{1,16}(?:\?|\[str\]|<\w+>| \| \w{4,9})?| string| As String| \{ get; (?:\w+ )?\w+; \})?`;
const OPERATOR = new RegExp(
  String.raw`${NAME_END}${TYPE}[ \t]{0,40}(?<operator>[!=]==?|[:?]=|\|\|=|=>|<-|:-(?=\S)|:(?!:)(?:\*\*)?|[=,]|\)? ?(?:\|\||\?\?|\?:|or ))[ \t]{0,80}`,
  'y',
);
/** Line breaks, comments, a bracket, or a call or a field that only wraps its text. */
const LEAD_IN =
  /(?:[\s({]|\\(?=\r?\n)|(?:#|\/\/) .*\n|\/\*.{0,200}?\*\/|(?:new )?(?:Secret\w*(?:::\w+)?|String(?:::from)?|Some|\[\]byte|Buffer\.from)\(|(?:Field\()?"?(?:default|value)"? ?[:=]|ConvertTo-SecureString ){0,200}/y;
const PHRASE_WITH_NUMBER = /(?=.{0,80}\d)[\p{L}\d!-]+(?: [\p{L}\d!-]+){1,5}(?=[ \t]*\r?$)/muy;
/** Prose about a flag: "the --password option", "--password is needed". */
const GOES_ON_AS_PROSE = /(?:option|flag|argument|parameter|switch)\b|[a-z]+ [a-z]+ [a-z]+\b/y;
const COMMAND = /(?:^|\s)(?:ENV|ARG|^env|setenv|setx|set(?: -\w+)?|#\s*define)\s+$/;
/** The start of a call that takes a name and its value, unlike a list of names. */
const PAIR_CALL = /(?:\b(?:put|set|get|define|fetch|add_argument|env|header)\w*)\(\s*["']$/i;
const LINE_START = /^\s*(?:(?:[-#;*>]|\/\/) ?|(?:export|set|ENV|ARG) )?\s*["']?$/;

export function assignedSecretsIn(text: string, syntax: Syntax): Span[] {
  return [...text.matchAll(NAMES)].flatMap((match) => {
    const lead = text.slice(Math.max(0, match.index - LONGEST_LOOK_BACK), match.index);
    const line = lead.slice(lead.lastIndexOf('\n') + 1);
    const start = /(?<![\w.-])[\w.-]*$/.exec(line)?.index ?? line.length;
    const spelling = line.slice(start) + match[0];
    const kind = kindOfName(spelling);
    // In `arn:aws:…:secret:name`, the word is one of several parts.
    if (!kind || (line[start - 1] === ':' && text[endOf(match)] === ':')) return [];
    const name = { kind, spelling, before: line.slice(0, start), end: endOf(match) };
    const assignment = matchAt(OPERATOR, text, name.end);
    return assignment ? afterOperator(text, name, assignment, syntax) : withoutOperator(text, name, syntax);
  });
}

function afterOperator(text: string, name: Name, assignment: RegExpExecArray, syntax: Syntax): Span[] {
  const operator = assignment.groups?.operator ?? '';
  const at = endOf(assignment);
  const leadIn = matchAt(LEAD_IN, text, at)?.[0] ?? '';
  const startsLine = LINE_START.test(name.before);
  // The value may start on the next line, unless that is the body of `if not password:`, the next item of a list, or
  // the line after an empty setting.
  const mayStartOnNextLine =
    operator === ':' ? startsLine || /["']$/.test(name.before) : operator !== ',' || PAIR_CALL.test(name.before);
  const parts = mayStartOnNextLine || !leadIn.includes('\n') ? stringAt(text, at + leadIn.length) : [];
  if (parts.length > 0) {
    const value = parts.map(({ start, end }) => text.slice(start, end)).join('');
    const isKey = /[\n{]/.test(leadIn) && /^["']\s?:/.test(text.slice(parts[0]?.end, (parts[0]?.end ?? 0) + 3));
    // In `"password: " + name + "!"`, the quote after the name ends a string.
    const quoteEndsString =
      /^\s*[+,.)%;]/.test(value) && isInString(name.before + text.slice(name.end, at), text.charAt(at));
    const kind = operator === ',' && !PAIR_CALL.test(name.before) ? 'token' : name.kind;
    return !isKey && !quoteEndsString && isSecretText(value, kind) ? parts : [];
  }
  if (!/^(?:[:?]?=|:-?|=>)$/.test(operator)) return [];
  if (syntax === 'settings' && startsLine) return settingAt(text, at, name, operator);
  const phrase = syntax === 'prose' && startsLine ? matchAt(PHRASE_WITH_NUMBER, text, at) : null;
  if (phrase && isSecretText(phrase[0], name.kind)) return [{ start: at, end: endOf(phrase) }];
  return wordAt(text, at, name, (word) => isText(word, text, name, assignment, syntax));
}

/** Whether a plain word after an operator is text, where code would have a variable or a type. */
function isText(
  word: string,
  text: string,
  { spelling, before }: Name,
  assignment: RegExpExecArray,
  syntax: Syntax,
): boolean {
  const at = endOf(assignment);
  const after = text.slice(at + word.length, at + word.length + 40);
  const isArgument = syntax !== 'settings' && /^[,)]/.test(after);
  const isCapitals = /^[A-Z\d_]+$/.test(spelling);
  // An operator without spaces is typical of a shell, a connection string or a URL.
  const hasNoSpaces = /^(?:=|:-)$/.test(assignment[0]);
  if (hasNoSpaces && !isArgument && (isCapitals || syntax !== 'code' || /[;?&]$/.test(before)))
    return !word.includes('.') || !isNamedLikeCode(word);
  if (isArgument || word.length < 4 || isNamedLikeCode(word)) return false;
  if (before.endsWith('${') || (syntax === 'settings' && /^ ?[,}]/.test(after))) return true;
  if (isCapitals && assignment[0] === ': ' && /^\p{Ll}/u.test(word)) return true;
  const endsLine = /^[ \t]*(?:\r?\n|$|[ \t][#(])/.test(after);
  if (syntax !== 'code') return assignment[0].includes('=') || (endsLine && /^[\w\s*#>-]{0,40}$/.test(before));
  return endsLine && LINE_START.test(before) && /^\p{Ll}/u.test(word) && !occursAgain(word, text, at);
}

function withoutOperator(text: string, name: Name, syntax: Syntax): Span[] {
  const { spelling, before, end } = name;
  if (text[end] === '(') {
    const isSetter = /(?:^|\.)(?:set|with)|\.(?:password|secret|api_?key)$/i.test(spelling);
    return isSetter ? secretStringAt(text, end + (matchAt(/\(\s*/y, text, end)?.[0].length ?? 0), name.kind) : [];
  }
  const gap = matchAt(/(?: is:?)?[ \t]+(?:\\\r?\n[ \t]*)?/y, text, end);
  if (!gap) return [];
  const at = endOf(gap);
  if (gap[0].startsWith(' is'))
    return text[at] === '`' && isNamedLikeCode(matchAt(WORD, text, at + 1)?.[0] ?? '')
      ? []
      : [...secretStringAt(text, at, name.kind), ...wordAt(text, at, name, () => false)];
  const isCommand = COMMAND.test(before);
  const isFlag = spelling.startsWith('--');
  const startsLine = /^\s*$/.test(before);
  if (/["']/.test(text.charAt(at))) {
    const isSql = /\b(?:with|encrypted|login|user \S+|role \S+) $/i.test(before);
    return isCommand || isFlag || isSql || startsLine || /[\s{]:$/.test(before)
      ? secretStringAt(text, at, name.kind)
      : [];
  }
  if (isCommand && !before.includes('#'))
    return syntax === 'settings' ? settingAt(text, at, name, ' ') : wordAt(text, at, name, () => true);
  if (isFlag && text[at] !== '-')
    return wordAt(text, at, name, (word) => !/^[A-Z_]+$/.test(word) && !matchAt(GOES_ON_AS_PROSE, text, at));
  const isSetting = syntax === 'settings' && /^\s*(?:# ?)?$/.test(before) && matchAt(/\S+[ \t]*\r?$/my, text, at);
  return isSetting && (startsLine || /.pass/.test(spelling)) ? wordAt(text, at, name, () => true) : [];
}

function isInString(line: string, quote: string): boolean {
  return /["'`]/.test(quote) && line.split(quote).length % 2 === 0 && !/\w'\w/.test(line);
}

function occursAgain(word: string, text: string, at: number): boolean {
  return text.slice(Math.max(0, at - VARIABLE_REACH), at + VARIABLE_REACH).split(word).length > 2;
}
