import { blank } from './grammar';

const MACRO = String.raw`\b_*[A-Z][A-Z\d]*_[A-Z\d_]+\b`;
export const C_COMMENT = String.raw`\/\/.*|\/\*[^]*?(?:\*\/|$(?![^]))`;
export const C_STRING = String.raw`R"(?<fence>\w{0,16})\([^]*?(?:\)\k<fence>"|$(?![^]))|"(?:[^"\\\n]|\\[^]){0,4000}"?|'(?:[^'\\\n]|\\.\w{0,8})'`;
export const C_DIRECTIVE = String.raw`^[ \t]*#[ \t]*(?<directive>\w*)(?:.*\\\n){0,2000}.*`;
const ARGUMENTS = String.raw`\((?:[^(){};]|\((?:[^(){};]|\([^(){};]{0,80}\)){0,200}\)){0,400}\)`;
const TOKENS = new RegExp(`${C_COMMENT}|${C_STRING}|${C_DIRECTIVE}|(?<macro>${MACRO})`, 'gm');
const ARGUMENTS_HERE = new RegExp(ARGUMENTS, 'y');
const LOOK_AROUND = 120;

const STATEMENT_START = /(?:^|[;{}]|\b(?:public|private|protected):)$/;
const DECLARATION_START = /(?:>|\b(?:static|inline|extern|constexpr|virtual|explicit|friend))$/;
const SIGNATURE_END = /(?:\)|\b(?:const|noexcept|override)|[a-z]_)$/;
const CAST = /(?:[=(,?:+*&|-]|\breturn) ?\([\w *]+\)$/;
const CLASS_NAME = new RegExp(String.raw`^\s+(?:${MACRO}(?:\([^()]*\))?\s+)*(?!final\b)\w+\s*(?:[{:<]|final\b)`);
const TYPE_AND_NAME = /^\s+(?!const \w+ ?[=;[])[\w:]+(?:<|[\s*&]+[\w~])/;
const AFTER_SIGNATURE = new RegExp(String.raw`^\s*(?:[{;]|: |= (?:0|default|delete)|const\b|${MACRO})`);

/** Whether a macro stands where the grammar allows no name. `before` is the code before it, without comments. */
function isStrayMacro(before: string, after: string, hasArguments: boolean): boolean {
  // `class LIB_EXPORT Name`
  if (/\b(?:class|struct)$/.test(before)) return CLASS_NAME.test(after);
  if (STATEMENT_START.test(before) || DECLARATION_START.test(before)) {
    // `LIB_API int open(`
    if (TYPE_AND_NAME.test(after)) return true;
    // `LIB_NAMESPACE_BEGIN`, but neither a return type nor the only member of an enum.
    if (/^[ \t]*\n\s*\}/.test(after)) return !before.endsWith('{');
    return /^[ \t]*\n\s*[\w#/~]/.test(after) && (hasArguments || !/^[ \t]*\n\w+ ?\(/.test(after));
  }
  // `void lock() const LIB_LOCKS(mutex);`
  return SIGNATURE_END.test(before) && !CAST.test(before) && AFTER_SIGNATURE.test(after);
}

/**
 * The grammars do not run the preprocessor. One stray macro, or an `#if` within a statement, can cost them a whole
 * class, and their recovery is slow. This blanks those out.
 */
export function withoutMacroNoise(text: string): string {
  let [result, copied, scanned, before] = ['', 0, 0, ''];
  const erase = (start: number, end: number, keyword = '') => {
    result += text.slice(copied, start) + keyword + blank(text.slice(start + keyword.length, end));
    copied = end;
  };
  const note = (code: string) => (before = (before + code.trimEnd().slice(-LOOK_AROUND)).slice(-LOOK_AROUND));
  /** For each open `#if`, whether it was erased. */
  const conditions: boolean[] = [];
  for (const { 0: token, index, groups } of text.matchAll(TOKENS)) {
    if (index < scanned) continue;
    note(text.slice(scanned, index));
    scanned = index + token.length;
    const directive = groups?.directive ?? '';
    if (directive.startsWith('if')) conditions.push(!STATEMENT_START.test(before));
    if (/^(?:if|el|endif)/.test(directive) && conditions.at(-1))
      erase(index, index + token.replace(/\/\*.*/s, '').length);
    if (directive === 'endif') conditions.pop();
    if (/^["']/.test(token)) note('""');
    if (!groups?.macro) continue;
    ARGUMENTS_HERE.lastIndex = scanned;
    const end = ARGUMENTS_HERE.test(text) ? ARGUMENTS_HERE.lastIndex : scanned;
    const keyword = /_(TRY|CATCH)$/.exec(token)?.[1]?.toLowerCase();
    if (keyword && /^\s*\{/.test(text.slice(end, end + LOOK_AROUND))) erase(index, scanned, keyword);
    else if (isStrayMacro(before, text.slice(end, end + LOOK_AROUND), end > scanned)) erase(index, (scanned = end));
    // A macro for `private`.
    else if (STATEMENT_START.test(before) && text.startsWith(':\n', scanned)) erase(index, ++scanned);
    else note(` ${token}`);
  }
  return result + text.slice(copied);
}
