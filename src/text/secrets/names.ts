/** The word in which a secret's name ends, and what may follow it, as in `SECRET_KEY_BASE` or `PASSWORD_PROD`. */
export const SECRET_NAME = String.raw`(?:secret|token|pass[_ -]?(?:word|wd|phrase|code)|passwort|kennwort|pass|pwd|psk|pw|credentials?|(?:api|app|access|account|auth|private|secret|signing|encryption|master|license|client|shared)[_. -]?key)(?:[_.-]?(?:base|value|hash|digest|confirm(?:ation)?|prod(?:uction)?|staging|dev|test|live|old|new|local|db|admin|root|for_[a-z]{1,20}|\d\d?))?(?![a-z\d_])`;

/** A `password` may be any words. What a `token` holds is often no secret: a lexer has tokens too. */
export type NameKind = 'password' | 'token';

const ENDS_IN_SECRET = new RegExp(`${SECRET_NAME}$`, 'i');
const SHORT_WORD = /^(?:pass(?![_ -]?(?:w|phrase|code))|pw|psk)/i;
const ACCOUNT =
  /(?:db|database|sql|pg|postgres|mongo|redis|mq|ldap|bind|smtp|mail|imap|ftp|ssh|wifi|wpa|admin|root|user|login|auth|require|store|key)[_. -]?$/i;
const GRANTS_ACCESS = /(?:api|auth|access|refresh|bearer|bot|secret|admin|deploy)[_. -]?$/i;
/** `use_password` is a switch, and `max_token` a number. */
const NON_SECRET_PREFIX =
  /(?:^|[^a-z])(?:is|has|use|uses|show|hide|ask|allow|need|needs|requires?|enable|forgot|max|min|num)[_. -]?$/i;

/** Undefined for a name that stands for no secret. */
export function kindOfName(name: string): NameKind | undefined {
  const found = ENDS_IN_SECRET.exec(name);
  if (!found) return undefined;
  const [word, before] = [found[0], name.slice(0, found.index)];
  if (SHORT_WORD.test(word)) {
    if (before === '' || ACCOUNT.test(before)) return 'password';
    // The match must start a word of its own, which it does not in `bypass` or `COMPASS`.
    const startsWord = !/[a-z]$/i.test(before) || (/[a-z]$/.test(before) && word.startsWith('P'));
    return startsWord ? 'token' : undefined;
  }
  if (NON_SECRET_PREFIX.test(before)) return undefined;
  return /^(?:token|credential)/i.test(word) && !GRANTS_ACCESS.test(before) ? 'token' : 'password';
}

/** For the heading of a column, such as `Password`, `"api key"` or `Password (admin)`. */
export function kindOfHeading(heading: string): NameKind | undefined {
  const name = heading.replace(/\([^()]*\)\W*$/, '').replace(/^\W+|\W+$/g, '');
  // `PW` is also a country's code.
  return name.length > 40 || name.split(/\s+/).length > 4 || name === 'PW' ? undefined : kindOfName(name);
}
