// Whether the value of a secret's name is a secret, or only code, a placeholder or a label.
import type { NameKind } from './names';

const PLACEHOLDER =
  /^(?:\$[A-Z_a-z]+(?:$|\[|->)|\$\d$|--\w|arn:|\$[A-Z][A-Z_\d]+$|[$#%]?\{.*\}|[$#%][{(]|<[^>]*>|<%|%\w$|%\w+%$|@\w+@$|[*.…?-]+$|\.{0,2}\/[a-z]+\/|~\/|https?:)|\$\{|\{\{|#\{/;

/** A type or a keyword, as they stand after `password:` in code and in schemas. */
const KEYWORD =
  /^(?:str(?:ing)?|bytes|text|bool(?:ean)?|int(?:eger)?|number|object|any|unknown|never|true|false|yes|no|on|off|null|nil|none|undefined|required|optional|include|omit|same-origin|inherit|read|write)$/i;

const NUMBERED_NAME = /^(?:u?int|float|sha|base|utf|oauth)\d+[a-z_]*$|^\w*(?:password|token|secret|key)\d$/i;
const MEMBER = /^[$@*!]?[A-Za-z_]\w*(?:(?:\??\.|::|->)[A-Za-z_]\w*)+[!?]?$/;

const SECRET_WORD = /pass(?:word|wd|phrase)|secret|token|credential|api.?key/i;
/**
 * Matches the names of fields, headers and actions, which use only these words. `SuperSecret` has another word, so it
 * is a password.
 */
const LABEL =
  /^(?:(?:x|api|auth|access|refresh|client|private|secret|user|db|new|old|current|confirm|reset|change|forgot)[_.:-]?){0,3}(?:key|token|(?<=.)secret|pass(?:word|wd|phrase)|credentials?|authorization)[: ]*$/i;

/** Not a placeholder such as `${PASSWORD}`, `$TOKEN`, `<key>` or `%s`, and not an address or a path. */
export function isLiteral(value: string): boolean {
  return !PLACEHOLDER.test(value);
}

export function isWords(value: string): boolean {
  const words = value.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g) ?? [];
  return !/[^A-Za-z_.:-]/.test(value) && value.length / words.length >= 3;
}

/** `X-Api-Key` names a secret and is none, and `Enter your password` asks for one. */
function isLabel(value: string): boolean {
  const words = value.trim().split(/\s+/).length;
  if (words === 1) return LABEL.test(value);
  return /^\p{Lu}/u.test(value) && SECRET_WORD.test(value) && (words > 4 || !/\d/.test(value));
}

/** For a value that is known to be text: it stands in quotes, in a table or in a file of settings. */
export function isSecretText(value: string, kind: NameKind): boolean {
  if (!isLiteral(value) || KEYWORD.test(value) || !/[\p{L}\d]/u.test(value)) return false;
  if (kind === 'token') return value.length >= 6 && !/\s/.test(value) && !isWords(value) && !NUMBERED_NAME.test(value);
  return value.length >= 3 && !isLabel(value);
}

/** In settings, `token` never means a lexer's token, so there even one plain word may be a secret. */
export function isSecretSetting(value: string, kind: NameKind): boolean {
  return isSecretText(value, /^\S{8,}$/.test(value) ? 'password' : kind);
}

/** Whether a word without quotes is a secret even where code could stand: it is a number, or mixes in digits. */
export function isSecretInCode(word: string, kind: NameKind): boolean {
  if (!isSecretText(word, kind) || MEMBER.test(word) || NUMBERED_NAME.test(word)) return false;
  return /^\d{4,}$/.test(word) ? kind === 'password' : word.length >= 6 && /\d/.test(word) && /[a-z]/i.test(word);
}

/** `form.value`, `hashedPassword` and `new_value` are code, wherever they stand. */
export function isNamedLikeCode(word: string): boolean {
  return (
    MEMBER.test(word) ||
    NUMBERED_NAME.test(word) ||
    /^\W|_|^[a-z]+[A-Z]\w*$/.test(word) ||
    (SECRET_WORD.test(word) && /^[A-Z]\w+$/.test(word))
  );
}

/**
 * Whether letters and digits alternate in short runs, which they do not in `TLS_AES_128_GCM_SHA256`, `Base64UrlEncoder`
 * or a path.
 */
export function looksGenerated(value: string): boolean {
  const count = (pattern: RegExp) => value.match(pattern)?.length ?? 0;
  const pieces = count(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g);
  return count(/\d+/g) >= 2 && count(/[_/-]/g) <= value.length / 8 && value.length / pieces < 3;
}
