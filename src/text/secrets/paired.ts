// Values that stand apart from their names: in a field beside the name, inside an element, or on a command line.
import { kindOfName, SECRET_NAME } from './names';
import { spansOf, type SecretRule, type Span } from './span';
import { isLiteral, isSecretSetting } from './values';

const NAME = String.raw`(?<name>[\w.:/-]{0,80}${SECRET_NAME})`;
const ASSIGNMENT = String.raw`\\?["']?[ \t]{0,40}(?:=>|[:=])[ \t]{0,40}`;
const NAME_FIELD = String.raw`(?:name|key|id|type)${ASSIGNMENT}\\?["']?${NAME}\\?["']?`;
const VALUE = String.raw`(?:[|>][+-]?\s{1,80})?(?<quote>\\?["'])?(?<secret>(?<=["'])(?:(?!\k<quote>).){1,2000}|(?<!["'])[^\s"'].{0,600}?(?=[ \t]+#|[ \t]*\}|,?[ \t]*\r?$|, ?\w+ ?[:=]))\k<quote>`;
const VALUE_FIELD = String.raw`(?<![\w-])(?:parameter|default)?value${ASSIGNMENT}${VALUE}`;
/** Up to two other fields of the same item. A `-`, `{` or `<` would begin the next. */
const BETWEEN = String.raw`[\s,"']{1,120}(?:(?:#.*|(?!name|key)\w{1,20}${ASSIGNMENT}(?:"[^"\n]*"|[^\s"].*))[\s,"']{1,120}){0,2}?`;
const CONTENT = String.raw`\s{0,80}(?:<!\[CDATA\[)?(?<secret>[^<\s][^<\n]{0,2000}?)(?:\]\]>)?\s{0,80}</`;

function ruleWithName(source: string): SecretRule {
  return {
    pattern: new RegExp(source, 'dgim'),
    accept(value, { groups }) {
      const kind = kindOfName(groups?.name ?? '');
      const isCode = groups?.quote === undefined && /^[\w.]+[([]|^[{[]|^[a-z_]+(?:\.[a-z_]+)+,?$/i.test(value);
      return kind !== undefined && !isCode && isSecretSetting(value, kind);
    },
  };
}

const PAIRS: SecretRule[] = [
  // Kubernetes, ECS, CloudFormation and .NET's `<add key="…" value="…"/>`, in either order.
  ruleWithName(`${NAME_FIELD}${BETWEEN}${VALUE_FIELD}`),
  ruleWithName(`${VALUE_FIELD}${BETWEEN}${NAME_FIELD}`),
  ruleWithName(
    String.raw`${NAME_FIELD}\s{1,120}?(?<indent>^ +)value: [|>][+-]?\r?\n(?<secret>(?:\k<indent> +.*(?:\r?\n|$)){1,200})`,
  ),
  // Terraform.
  ruleWithName(String.raw`variable "${NAME}" \{[^{}]{0,600}?\bdefault${ASSIGNMENT}${VALUE}`),
  // XML: by the element's name, by its attribute, and by the element before it.
  ruleWithName(String.raw`<${NAME}(?: [^<>]{0,200})?(?<!/)>${CONTENT}\k<name>`),
  ruleWithName(String.raw`\b(?:name|key)=["']${NAME}["'][^<>]{0,200}(?<!/)>(?:\s{0,80}<value>)?${CONTENT}`),
  ruleWithName(String.raw`(?:name|key)>${NAME}</[\w-]{1,20}>\s{0,80}<(?:[\w-]{0,12}value|string)>${CONTENT}`),
  {
    pattern:
      /(?:IDENTIFIED (?:WITH \w+ )?BY|\b(?:user|grant) .{1,200} identified (?:with \w+ )?by) (["'])(?<secret>(?:(?!\1).){1,200})\1/dg,
    accept: isLiteral,
  },
  { pattern: /echo ["']?[\w-]{1,40}:(?<secret>[^\s"']{1,200})["']? ?\| ?(?:sudo )?chpasswd/dg, accept: isLiteral },
  // `-u` alone is also `docker run -u 1000:1000`, and `-p` a port.
  {
    pattern:
      /(?<=\s)(?:-[A-Za-z]{0,4}[uU] ?|--(?:proxy-)?user[ =])(?<=\bcurl(?:\.exe)?\s(?:.|[\\^`]\r?\n){0,1000})["']?[^\s:"']{0,100}:(?<secret>[^\s"'`]{1,200})/dg,
    accept: isLiteral,
  },
  {
    pattern:
      /\b(?:(?:mysql\w{0,6}|mariadb) (?:.{0,200} )?-p|(?:sshpass|docker login) (?:.{0,200}? )??-p ?|redis-cli (?:.{0,200} )?-a )["']?(?<secret>[^\s"'`]{3,200})/dg,
    accept: isLiteral,
  },
];

export function pairedSecretsIn(text: string): Span[] {
  return spansOf(PAIRS, text);
}
