// Secrets that can be recognised by their format alone, whatever name they are given.
import { secretlintTokensIn } from './secretlint';
import { spansOf, type SecretRule, type Span } from './span';
import { looksGenerated, isLiteral, isWords } from './values';

/** Prefixes that secretlint lacks, or knows only at one exact length: a token that was cut short is masked too. */
const PROVIDER_TOKENS = [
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

/** From its header to its footer, or as far as the text looks like a key: a passage may end in the middle of one. */
const PRIVATE_KEY =
  /(?<=-----BEGIN [A-Z ]{0,20}PRIVATE KEY(?: BLOCK)?-----)(?:[\s"'`+,\\#*>]|(?<=\\)[nr]|(?:Proc-Type|DEK-Info|Version|Comment): [^\n\\]*|[A-Za-z0-9/][A-Za-z0-9+/=]{15,}|[A-Za-z0-9+/=]{1,15}(?=(?:[\s"'`+,]|\\[nr]){0,80}(?:=\S{4}\s+)?-----END))+/dg;
const KEY_MATERIAL: SecretRule = { pattern: /(?<!\\)[A-Za-z0-9/][A-Za-z0-9+/=]+/dg };

const looksRandom = (value: string) => !isWords(value);

const FORMS: SecretRule[] = [
  {
    pattern: new RegExp(
      String.raw`(?<![A-Za-z\d_-])(?:${PROVIDER_TOKENS.map(({ source }) => source).join('|')})`,
      'dg',
    ),
  },
  { pattern: /(?:hooks\.slack\.com\/services|discord(?:app)?\.com\/api\/webhooks)\/(?<secret>[\w/-]{20,})/dg },
  { pattern: /:\/\/[^\s:/@"']{0,100}:(?<secret>[^\s/"']{1,200})@(?=[\w[])/dg, accept: isLiteral },
  { pattern: /\b(?:Bearer|Basic|Token) (?<secret>[\w.~+/-]{16,}=*)/dg, accept: looksRandom },
  { pattern: /[?&](?:sig|signature|key|X-Amz-Signature)=(?<secret>[\w%+/-]{16,})/dgi, accept: looksRandom },
  // In any syntax: a random value shortly after a word such as `secret` or `key`, on the same line or the next.
  {
    pattern:
      /(?<![\w+/-])(?=[\w+/-]{16})(?<=(?:secret|token|passw|pwd|credential|key|auth(?!or)).{0,60}(?:\r?\n.{0,40})?)[\w+/-]{16,}=*/dgi,
    accept: looksGenerated,
  },
  // Lines of a key whose header is missing, as in a question that quotes a part of one.
  { pattern: /^[ \t"'`+]{0,40}(?<secret>[A-Za-z0-9+/]{64,76})(?=(?:\\n)?["'`+,; \\\r]*$)/dgm, accept: isBase64 },
  { pattern: /^[ \t"'`+]{0,40}(?<secret>[A-Za-z0-9+/=]{4,76})(?=(?:[\s"'`+,]|\\n){1,80}-----END [A-Z ]*PRIVATE)/dgm },
];

export function secretFormsIn(text: string): Span[] {
  return [...spansOf(FORMS, text), ...secretlintTokensIn(text), ...privateKeysIn(text)];
}

/** One span for each key, from its first character to its last. */
function privateKeysIn(text: string): Span[] {
  return spansOf([{ pattern: PRIVATE_KEY }], text).flatMap(({ start, end }) => {
    const material = spansOf([KEY_MATERIAL], text.slice(start, end));
    const [first, last] = [material[0], material.at(-1)];
    return first && last ? { start: start + first.start, end: start + last.end } : [];
  });
}

/** Whether the value mixes characters as Base64 does. A hash in hex or a line of slashes does not. */
function isBase64(value: string): boolean {
  return /[a-z]/.test(value) && /[G-Z]/.test(value) && /[\d+]/.test(value);
}
