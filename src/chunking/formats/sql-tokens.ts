const COMMENT = /--.*|\/\*[^]*?(?:\*\/|$(?![^]))/.source;
/** It ends at a quote after an even number of backslashes. A loop over its escapes could overflow the stack. */
const ESCAPED_STRING = /'[^]*?(?:(?<!\\)(?:\\\\)*'|$(?![^]))/.source;
/** A change of delimiter, the quotes around a function's body, what may end a statement, and any other word. */
const CODE = /`[^`\n]*`|DELIMITER[ \t]+[^\s\w'"]{1,8}|\$\w{0,30}\$|;|^GO$|\S[^\s;'"`#$/-]*/.source;

const anyOf = (...patterns: string[]) => new RegExp(patterns.join('|'), 'gim');
const STANDARD = anyOf(COMMENT, '^#+ .*', `(?<=\\bE)${ESCAPED_STRING}`, /'[^']*'?|"[^"\n]*"/.source, CODE);
const MYSQL = anyOf(COMMENT, '#.*', ESCAPED_STRING, /".*?(?:(?<!\\)(?:\\\\)*"|$)/.source, CODE);

export interface Token {
  text: string;
  start: number;
  end: number;
  kind: 'comment' | 'string' | 'code';
}

/**
 * In MySQL a backslash escapes a quote and `#` starts a comment. Elsewhere `'C:\'` is a whole string and `#` is an
 * operator or part of a name. A file need not name its dialect, so the one that misreads fewer strings is used.
 */
export function sqlTokens(text: string): Iterable<Token> {
  const standard = /\\['"]|#/.test(text) ? countMisreadStrings(text, STANDARD) : 0;
  return tokens(text, standard && countMisreadStrings(text, MYSQL) < standard ? MYSQL : STANDARD);
}

function* tokens(source: string, dialect: RegExp): Generator<Token> {
  const comment = dialect === MYSQL ? /^(?:--|\/\*|#)/ : /^(?:--|\/\*|#+ )/;
  for (const { 0: text, index: start } of source.matchAll(dialect)) {
    const kind = comment.test(text) ? 'comment' : text.startsWith("'") ? 'string' : 'code';
    yield { text, start, end: start + text.length, kind };
  }
}

/** Counts the strings that never close or that run into a word, as they do once a quote has been misread. */
function countMisreadStrings(source: string, dialect: RegExp): number {
  let count = 0;
  for (const { text, end, kind } of tokens(source, dialect)) {
    if (kind === 'string' && (!text.endsWith("'") || /[\p{L}\d]/u.test(source.charAt(end)))) count++;
  }
  return count;
}
