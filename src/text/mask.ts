export const MASK = '[MASKED]';

interface Rule {
  /** Only the group `secret` is masked, where there is one. No match crosses a line. */
  pattern: RegExp;
  accept?: (secret: string, match: string) => boolean;
}

/** Tokens that their issuers mark with a prefix. */
const ISSUED = [
  /(?:AKIA|ASIA|ABIA|ACCA)[A-Z0-9]{16}/, // AWS
  /gh[pousr]_\w{30,}|github_pat_\w{30,}|glpat-[\w-]{20,}/, // GitHub, GitLab
  /sk-(?=[\w-]{0,80}[A-Z\d])[\w-]{20,}|gsk_\w{40,}|xai-\w{40,}|hf_[A-Za-z0-9]{30,}/, // model providers
  /AIza[\w-]{30,}|ya29\.[\w-]{20,}|GOCSPX-[\w-]{20,}/, // Google
  /xox[a-z]-[\w-]{10,}|xapp-\d-[\w-]{10,}/, // Slack
  /[sr]k_(?:live|test)_\w{16,}|whsec_\w{24,}|shp(?:at|ca|pa|ss)_\w{32,}/, // Stripe, Shopify
  /npm_[A-Za-z0-9]{36}|pypi-AgE[\w-]{40,}|dckr_pat_[\w-]{20,}/, // package registries
  /SG\.[\w-]{16,}\.[\w-]{16,}|SK[a-f0-9]{32}|lin_api_\w{32,}/, // SendGrid, Twilio, Linear
  /do[por]_v1_[a-f0-9]{64}|dapi[a-f0-9]{32}|hv[sb]\.[\w-]{24,}/, // DigitalOcean, Databricks, Vault
  /AGE-SECRET-KEY-1\w{50,}|ops_ey[\w+/=]{60,}/, // age, 1Password
  /eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*/, // JSON Web Tokens
];

const SECRET_NAME = String.raw`(?:secret|token|pass(?:word|wd|phrase)|(?<![a-z])(?:pass|pwd)|credentials?|(?:api|access|account|auth|private|secret|signing|encryption|master|license|client)[_.-]?key)(?:[_-]?(?:base|value|\d))?`;
const ASSIGNED = String.raw`${SECRET_NAME}\\?(?:["'\]]{1,2}|\[\d{0,4}\])?(?: ?: ?(?:&(?:'static )?)?\w{1,12}(?:\?|\[str\]| \| \w{4,9})?| string)?[ \t]{0,40}(?::=|=>|[:=,])[ \t]{0,40}`;

/** What stands after `password:` in code and in schemas: a type, a keyword, or a variable that is named for it. */
const NO_PASSWORD =
  /^(?:string|bytes|text|bool(?:ean)?|number|object|unknown|never|true|false|null|none|undefined|required|optional)$|pass(?:word|wd|phrase)|secret/i;

const SECRETS: Rule[] = [
  { pattern: new RegExp(String.raw`(?<![A-Za-z\d_-])(?:${ISSUED.map(({ source }) => source).join('|')})`, 'g') },
  { pattern: /(?:hooks\.slack\.com\/services|discord(?:app)?\.com\/api\/webhooks)\/(?<secret>[\w/-]{20,})/g },
  { pattern: /:\/\/[^\s:/@"']{0,100}:(?<secret>[^\s/"']{1,200})@(?=[\w[])/g, accept: isLiteral },
  { pattern: /\b(?:Bearer|Basic|Token) (?<secret>[\w.~+/-]{16,}=*)/g, accept: looksRandom },
  { pattern: /[?&](?:sig|signature|key|X-Amz-Signature)=(?<secret>[\w%+/-]{16,})/gi, accept: looksRandom },
  {
    pattern: new RegExp(String.raw`${ASSIGNED}[bru@]?(["'\`])(?<secret>(?:(?!\1)\S){6,4000})\1`, 'gi'),
    accept: (value, match) => isLiteral(value) && !isLabel(value, match.slice(0, -value.length - 1)),
  },
  // A password may be any words, so only a name that stands for itself is spared.
  {
    pattern: /pass(?:word|wd|phrase)["']? ?(?:=|:=) ?(["'])(?<secret>(?:(?!\1).){4,200})\1/gi,
    accept: (value) => isLiteral(value) && !/pass(?:word|wd|phrase)(?!\d)/i.test(value),
  },
  {
    pattern:
      /(?:set_?password\(|with password |identified by |#define \w{0,40}password +)(["'])(?<secret>[^"'\n]{4,200})\1/gi,
    accept: isLiteral,
  },
  // Without quotes, as in YAML, shell and connection strings. In code the same place holds a variable.
  {
    pattern: new RegExp(
      String.raw`${ASSIGNED}(?<!,\s*)(?<secret>[^\s"'\`;,&<>()[\]{}]{6,600})(?=$|[\s"'\`;,&)])`,
      'gi',
    ),
    accept: (value) => isLiteral(value) && /\d/.test(value) && /[a-z]/i.test(value) && !isVariable(value),
  },
  {
    pattern: /(?:PASSWORD|PASSWD|SECRET|(?:SECRET|API)_KEY)(?:=|: )(?<secret>[a-z][\w!@#%^*+-]{5,200})(?=\s|$)/g,
    accept: (value) => !/^(?:string|boolean|number|pass(?:word|wd)|secret|(?:secret|api)_key)$/.test(value),
  },
  // Plain words without quotes count only as a whole line of YAML or of a properties file.
  {
    pattern:
      /^[ \t]{0,80}(?:- )?[\w.-]{0,60}(?:pass(?:word|wd|phrase)|secret)(?:: {1,40}|=)(?<secret>[a-z][a-z!@#%^*+-]{3,200})(?=[ \t]*$|[ \t]+#)/gim,
    accept: (value) => !NO_PASSWORD.test(value),
  },
  // On a command line. `-u` alone is also `docker run -u 1000:1000`.
  {
    pattern:
      /(?<=\s)(?:-[A-Za-z]{0,4}[uU] ?|--(?:proxy-)?user[ =])(?<=\bcurl(?:\.exe)?\s(?:.|[\\^`]\r?\n){0,1000})["']?[^\s:"']{0,100}:(?<secret>[^\s"'`]{1,200})/g,
    accept: isLiteral,
  },
  { pattern: /<(?:password|secret|token|apiKey)>(?<secret>[^<\n]{4,200})<\//gi, accept: isLiteral },
  // Whatever the syntax: a random value shortly after a telling word, on its line or the next.
  {
    pattern:
      /(?<![\w+/-])(?=[\w+/-]{16})(?<=(?:secret|token|passw|pwd|credential|key|auth(?!or)).{0,60}(?:\r?\n.{0,40})?)[\w+/-]{16,}=*/gi,
    accept: isGibberish,
  },
  // Lines of a key whose header lies outside the passage.
  { pattern: /^[ \t"'`+]{0,40}(?<secret>[A-Za-z0-9+/]{64,76})(?=(?:\\n)?["'`+,; \\\r]*$)/gm, accept: isBase64 },
  { pattern: /^[ \t"'`+]{0,40}(?<secret>[A-Za-z0-9+/=]{4,76})(?=(?:[\s"'`+,]|\\n){1,80}-----END [A-Z ]*PRIVATE)/gm },
];

const PERSONAL_DATA: Rule[] = [
  { pattern: /(?<![\p{L}\d._%+-])(?!git@)[\p{L}\d._%+-]{1,64}@(?!\dx\.)(?:[\p{L}\d-]{1,63}\.){1,8}\p{L}{2,24}/gu },
  { pattern: /(?<![\w.-])[2-6]\d{3}(?:[ -]?\d){9,15}(?!\w|\.\d)/g, accept: passesLuhn },
];

/** From its header to its footer, or as far as the text looks like a key: a passage may end in the middle of one. */
const PRIVATE_KEY =
  /(?<=-----BEGIN [A-Z ]{0,20}PRIVATE KEY(?: BLOCK)?-----)(?:[\s"'`+,\\#*>]|(?<=\\)[nr]|(?:Proc-Type|DEK-Info|Version|Comment): [^\n\\]*|[A-Za-z0-9/][A-Za-z0-9+/=]{15,}|[A-Za-z0-9+/=]{1,15}(?=(?:[\s"'`+,]|\\[nr]){0,80}(?:=\S{4}\s+)?-----END))+/g;
const KEY_MATERIAL = /(?<!\\)[A-Za-z0-9/][A-Za-z0-9+/=]+/g;

/** Replaces keys, tokens and passwords, and on request personal data. Every line stays where it is. */
export function mask(text: string, { personalData = false } = {}): { text: string; count: number } {
  let count = 0;
  let masked = text.replace(PRIVATE_KEY, (body) => {
    const hidden = body.replace(KEY_MATERIAL, MASK);
    if (hidden !== body) count++;
    return hidden;
  });
  for (const { pattern, accept } of personalData ? [...SECRETS, ...PERSONAL_DATA] : SECRETS) {
    masked = masked.replace(pattern, (whole: string, ...rest: unknown[]) => {
      const secret = (rest.at(-1) as { secret?: string }).secret ?? whole;
      if (secret.includes(MASK) || (accept && !accept(secret, whole))) return whole;
      count++;
      const start = whole.lastIndexOf(secret);
      return whole.slice(0, start) + MASK + whole.slice(start + secret.length);
    });
  }
  return { text: masked, count };
}

/** Not a placeholder such as `${PASSWORD}`, `$TOKEN`, `<key>` or `%s`, and not an address or a path. */
function isLiteral(value: string): boolean {
  return !/^(?:\$[A-Z_a-z]+$|[$#%]?[{(<]|%\w$|\*+$|\.{0,2}\/[a-z]+\/|https?:)|\$\{|\{\{/.test(value);
}

/** `X-Api-Key` names a secret and is none. Nor are plain words that are a lexer's token, or the next item of a list. */
function isLabel(value: string, before: string): boolean {
  if (!isWords(value)) return false;
  const last = /(?:[A-Z]?[a-z]+|[A-Z]+)$/.exec(value)?.[0] ?? '';
  const namesSecret = /^(?:key|token|secret|pass(?:word|wd|phrase)|credentials?|authorization)$/i.test(last);
  return /^(?:token|credential)|,/i.test(before) || (namesSecret && value.split(/[_.:-]/).length <= 3);
}

function isWords(value: string): boolean {
  const words = value.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g) ?? [];
  return !/[^A-Za-z_.:-]/.test(value) && value.length / words.length >= 3;
}

function isVariable(value: string): boolean {
  const member = /^[A-Za-z_]\w*(?:(?:\.|::|->)[A-Za-z_]\w*)+$/;
  return (
    member.test(value) ||
    /^(?:u?int|float|sha|base|utf|oauth)\d+[a-z_]*$|^\w*(?:password|token|secret|key)\d$/i.test(value)
  );
}

function looksRandom(value: string): boolean {
  return !isWords(value);
}

/** Letters and digits in short turns, unlike `TLS_AES_128_GCM_SHA256`, `Base64UrlEncoder` or a path. */
function isGibberish(value: string): boolean {
  const count = (pattern: RegExp) => value.match(pattern)?.length ?? 0;
  const pieces = count(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g);
  return count(/\d+/g) >= 2 && count(/[_/-]/g) <= value.length / 8 && value.length / pieces < 3;
}

/** Unlike a hash in hex or a rule of slashes. */
function isBase64(value: string): boolean {
  return /[a-z]/.test(value) && /[G-Z]/.test(value) && /[\d+]/.test(value);
}

function passesLuhn(number: string): boolean {
  const digits = [...number.replace(/\D/g, '')].reverse().map(Number);
  const sum = digits.reduce(
    (total, digit, place) => total + (place % 2 ? ((digit * 2) % 10) + +(digit > 4) : digit),
    0,
  );
  return sum % 10 === 0;
}
