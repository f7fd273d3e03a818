// Whether a name is called, passed on or neither, by the characters around it.
import type { GraphRules } from '../grammars/graph-rules';
import type { Expression } from './facts';
import type { Lexicon } from './lexicon';

export interface NameInText {
  name: string;
  start: number;
  /** After any type arguments. */
  end: number;
  receiver: Expression;
  /** Its expression began where a whole value can: after a comma, an opening bracket or `=`. */
  inValuePosition: boolean;
  /** Its expression began right after another one, on the same line. */
  followsExpression: boolean;
  followsNew: boolean;
}

export interface UseContext {
  text: string;
  rules: GraphRules;
  lexicon: Lexicon;
  /** The names of variables. Reading one is no use worth keeping. */
  variables: Set<string>;
  /** The ends of functions and object literals, by their starts. */
  literalEnds: Map<number, number>;
}

/** A `call` has its arguments in round brackets, and a `bare call` has not. */
export type UseForm = 'call' | 'bare call' | 'value' | undefined;

const ASSIGNMENT_OR_LABEL = / *=(?![=~>])|:(?!:)/y;
const STRUCT_LITERAL = /^[A-Z]\w* \{\s*\w+(?:: |,| \})/;
const TYPE_ARGUMENTS = /\[[\w.*, [\]]{1,80}\]\(/y;
const FUNCTION_METHOD = /\.(?:bind|call|apply)\(/y;
const AFTER_VALUE = '),;]}\n\r|?:';

function isFollowedBy(pattern: RegExp, { text }: UseContext, { end }: NameInText): boolean {
  pattern.lastIndex = end;
  return pattern.test(text);
}

const isVariable = ({ variables }: UseContext, { name, receiver }: NameInText) => !receiver && variables.has(name);

export function useFormOf(context: UseContext, use: NameInText): UseForm {
  const { text, lexicon } = context;
  let after = use.end;
  if (text[after] === '!' && lexicon.callForms.has('macros') && text[after + 1] !== '=') return 'bare call';
  if (text[after] === '?' && text.startsWith('?.(', after)) return 'call';
  while (text[after] === ' ') after++;
  const next = text[after] ?? '\n';
  const isArgument = use.followsExpression && lexicon.callForms.has('juxtaposition');
  if (next === '(' && !isArgument) return 'call';
  const continues = lexicon.memberOperatorAt(text, after) !== undefined;
  if (use.followsNew && !continues) return next === '[' ? undefined : 'bare call';
  if (next === '{' && opensArgument(context, use, after)) return 'bare call';
  if (text[use.start - 1] === '@' && (next === '\n' || next === '\r')) return 'bare call';
  if (!use.receiver && lexicon.selfWords.has(use.name)) return undefined;
  const special = lexicon.callForms.size > 0 && languageForm(context, use, next);
  if (special !== false) return special;

  if (use.receiver && text[use.start - 1] !== ':' && !continues) return 'value';
  if (!use.inValuePosition || !AFTER_VALUE.includes(next) || isFollowedBy(ASSIGNMENT_OR_LABEL, context, use))
    return undefined;
  return isVariable(context, use) ? undefined : 'value';
}

/** Whether braces that follow a name are an argument of it. */
function opensArgument({ text, rules, lexicon, literalEnds }: UseContext, { start, end }: NameInText, brace: number) {
  if (lexicon.callForms.has('closures')) return literalEnds.has(brace);
  if (lexicon.callForms.has('blocks')) return true;
  // After a space, the braces may be the block of `if name {`. A struct literal differs: its name has a capital, and a
  // field follows at once.
  const isLiteral =
    brace === end || (lexicon.callForms.has('structs') && STRUCT_LITERAL.test(text.slice(start, brace + 60)));
  // `[]Type{…}` makes a list.
  return !!rules.hasBraceLiterals && isLiteral && text[start - 1] !== ']';
}

/** The form of a use according to the language's own `callForms`, or false if none of them applies. */
function languageForm(context: UseContext, use: NameInText, next: string): UseForm | false {
  const { text, lexicon } = context;
  const { callForms } = lexicon;
  const { name, start, receiver } = use;
  if (callForms.has('tags') && text[start - 1] === '<' && /^[^\w$)\]]<[A-Z]/.test(text.slice(start - 2, start + 1)))
    return 'bare call';
  if (
    next === '[' &&
    callForms.has('generics') &&
    isFollowedBy(TYPE_ARGUMENTS, context, use) &&
    !isVariable(context, use)
  )
    return 'bare call';
  if (
    next === '.' &&
    callForms.has('bound') &&
    isFollowedBy(FUNCTION_METHOD, context, use) &&
    !isVariable(context, use)
  )
    return 'value';
  if (callForms.has('strings') && (next === '"' || next === "'")) return 'bare call';
  if (callForms.has('captures')) {
    if (/^\/\d/.test(text.slice(use.end, use.end + 2))) return 'value';
    const isPiped = /\|> [\w.]*$/.test(text.slice(Math.max(0, start - 60), start));
    const hasArguments = text[use.end] === ' ' && /[:"%A-Z]/.test(next);
    return /^[a-z]/.test(name) && (isPiped || hasArguments) ? 'bare call' : undefined;
  }
  const takesAnyName = callForms.has('always') || callForms.has('juxtaposition') || callForms.has('bare');
  // A name with a capital is a type or a constant.
  if (!takesAnyName || /^[A-Z@]/.test(name)) return false;
  if (callForms.has('juxtaposition')) return use.followsExpression ? 'value' : 'bare call';
  if (isFollowedBy(ASSIGNMENT_OR_LABEL, context, use)) return undefined;
  if (callForms.has('bare')) return isVariable(context, use) ? undefined : 'value';
  const isSymbol = text[start - 1] === ':' && !receiver;
  return isSymbol ? undefined : 'bare call';
}
