// Reads the uses of names from the text that the tree calls code. Tokens serve better here than nodes: they cost a
// fraction, and they reach into what a grammar leaves unparsed, such as a macro's arguments or a broken statement.
import type { GraphRules } from '../grammars/graph-rules';
import { LONGEST_NAME } from '../limits';
import type { Span } from '../lines';
import { CALL, DOT, INDEX, LIST, NOT_CALLED, STEP, UNCOUNTED, type Expression, type UseFact } from './facts';
import { lexiconOf, type Lexicon } from './lexicon';
import { useFormOf, type NameInText, type UseContext } from './use-forms';

export interface ScanInput extends Pick<UseContext, 'text' | 'variables' | 'literalEnds'> {
  /** Comments and strings, in order. */
  inert: Span[];
  commentStarts: Set<number>;
  /** Where names are declared, and so not used. */
  declared: Set<number>;
  /** The end offsets of the expressions that the caller asks for, in order. */
  expressionEnds: number[];
  /** The start offsets of the closures whose receiving function the caller asks for, in order. */
  closureStarts: number[];
}

export interface Scan {
  uses: UseFact[];
  /** The requested expressions, by their end offsets. */
  expressions: Map<number, Expression>;
  /** What each closure is passed to, by its start. */
  callees: Map<number, Expression>;
  /** Modules that are loaded by a call, such as `require`. */
  loaded: { target: Expression; line: number }[];
}

interface Bracket {
  opener: number;
  at: number;
  /** What stood before it: the function that is called, or the list that is indexed. */
  subject: Expression;
  call?: UseFact;
  commas: number;
  /** The first expression within it, and whether any other differs from that. */
  first?: Expression;
  isMixed: boolean;
  /** A keyword has ended the list of expressions, as `for` does in `[f(x) for x in xs]`. */
  isEnded: boolean;
  cast?: Expression;
  /** As in `if (a) b`, which is no cast. */
  afterKeyword: boolean;
}

const code = (character: string) => character.charCodeAt(0);
const [NEWLINE, SPACE, COMMA, QUOTE, APOSTROPHE] = [0x0a, 0x20, code(','), code('"'), code("'")];
const [OPEN, CLOSE, OPEN_SQUARE, CLOSE_SQUARE, OPEN_CURLY, CLOSE_CURLY] = [...'()[]{}'].map(code);

/**
 * A longer expression counts as unreadable. It is a builder chain, whose type never changes, or is too long to follow.
 */
const LONGEST_EXPRESSION = 240;
const TYPE_ARGUMENTS =
  /(?:::)?(<(?:[\w\s:.,*&?'$[\]|]|<(?:[\w\s:.,*&?'$[\]|]|<[^<>;(){}]{0,120}>){0,160}>){0,200}>)(?= ?[({]|::)/y;
const LOADED_MODULE = /\s*\(\s*["']([^"'\n;]{1,200})["']\s*\)|\s*["']([^"'\n;]{1,200})["']/y;
const QUOTED_BRACKET = /'(?:[()[\]{}"]|\\')'/y;
const UNPARSED_STRING = /"(?:[^"\\\n]|\\.){0,2000}"/y;
const LABEL = /\s*\(\s*(\w+):/y;
/** What may stand before a value that is passed on whole. */
const BEFORE_VALUE = new Set([...'(,=:[{>&|?'].map(code));
/** No name in a language's `argumentFunctions` is longer. */
const LONGEST_ARGUMENT_FUNCTION = 24;

export function scan(input: ScanInput, rules: GraphRules): Scan {
  return new Scanner(input, lexiconOf(rules), rules).run();
}

class Scanner {
  private readonly result: Scan = { uses: [], expressions: new Map(), callees: new Map(), loaded: [] };
  private readonly text: string;
  private readonly brackets: Bracket[] = [];
  private readonly context: UseContext;
  private at = 0;
  private line = 1;
  /** The expression that ends at the last token. Empty after an operator. */
  private expression: Expression = '';
  private cast?: Expression;
  /** Set while the last token is a bracketed expression that may turn out to be a cast. */
  private possibleCast?: Expression;
  private afterMemberOperator = false;
  private afterKeyword = false;
  private afterNewline = false;
  /** The last character that was neither white space nor in a comment. */
  private previous = 0;
  /** The last name. Its last three fields tell how the current expression began. */
  private readonly name: NameInText = {
    name: '',
    start: 0,
    end: 0,
    receiver: '',
    inValuePosition: false,
    followsExpression: false,
    followsNew: false,
  };
  private afterNew = false;
  /** The call whose `(` comes next. */
  private call?: UseFact;

  constructor(
    private readonly input: ScanInput,
    private readonly lexicon: Lexicon,
    private readonly rules: GraphRules,
  ) {
    const { text, variables, literalEnds } = input;
    this.text = text;
    this.context = { text, rules, lexicon, variables, literalEnds };
  }

  run(): Scan {
    const { text, lexicon } = this;
    const { inert, expressionEnds, closureStarts } = this.input;
    let [nextInert, nextEnd, nextClosure] = [0, 0, 0];
    let closureStart = closureStarts[0] ?? text.length + 1;
    let inertStart = inert[0]?.start ?? text.length + 1;
    let wantedEnd = expressionEnds[0] ?? text.length + 1;
    for (;;) {
      while (wantedEnd <= this.at) {
        this.result.expressions.set(wantedEnd, this.cast ?? this.expression);
        wantedEnd = expressionEnds[++nextEnd] ?? text.length + 1;
      }
      while (closureStart <= this.at) {
        this.result.callees.set(closureStart, this.calleeHere());
        closureStart = closureStarts[++nextClosure] ?? text.length + 1;
      }
      if (this.at >= text.length) return this.result;
      if (inertStart <= this.at) {
        const end = inert[nextInert]?.end ?? 0;
        if (end > this.at) this.skipInert(end);
        inertStart = inert[++nextInert]?.start ?? text.length + 1;
        continue;
      }
      const character = text.charCodeAt(this.at);
      if (character <= SPACE) {
        if (character === NEWLINE) this.endLine();
        this.at++;
      } else if (lexicon.startsName(character)) this.readName();
      else this.readPunctuation(character);
    }
  }

  /**
   * The function that a closure starting here is passed to: the call just before it, or the call whose brackets it is
   * in.
   */
  private calleeHere(): Expression {
    const { expression } = this;
    if (expression && !this.afterNewline)
      return expression.endsWith(CALL) ? expression.slice(0, -CALL.length - 1) : expression;
    const bracket = this.brackets.at(-1);
    return bracket && (bracket.opener === OPEN || this.previous === OPEN_CURLY) ? bracket.subject : '';
  }

  private endLine(): void {
    this.line++;
    this.afterNewline = true;
    this.possibleCast = undefined;
  }

  private skipInert(end: number): void {
    const isComment = this.input.commentStarts.has(this.at);
    for (let at = this.at; at < end; at++) if (this.text.charCodeAt(at) === NEWLINE) this.endLine();
    this.at = end;
    if (!isComment) this.endToken('#');
  }

  private endToken(expression: Expression): void {
    this.expression = expression.length > LONGEST_EXPRESSION ? '?' : expression;
    this.previous = this.text.charCodeAt(this.at - 1);
    this.afterMemberOperator = this.afterKeyword = this.afterNewline = this.afterNew = false;
    this.possibleCast = undefined;
  }

  private matchHere(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text);
  }

  private readName(): void {
    const { text, lexicon, afterMemberOperator: isMember } = this;
    const start = this.at;
    this.at = lexicon.nameEnd(text, start);
    const first = text.charCodeAt(start);
    if ((first >= 0x30 && first <= 0x39) || this.at - start > LONGEST_NAME) {
      const isTuplePart = isMember && this.at - start === 1 && this.expression !== '#';
      return this.endToken(isTuplePart ? this.expression + STEP + text[start] : '#');
    }
    const name = text.slice(start, this.at);
    if (!isMember) {
      if (lexicon.loaders.has(name) && this.readLoadedModule()) return;
      if (lexicon.keywords.has(name)) return this.readKeyword(name);
      this.beginExpression();
    } else if (name === 'await') return this.endToken(this.expression);

    const receiver = isMember ? this.expression : '';
    const typeArguments = this.readTypeArguments();
    const form = this.input.declared.has(start) ? undefined : this.noteUse(name, start, receiver);
    const isConstruction = form === 'bare call' && this.name.followsNew;
    if (form === 'call' || isConstruction) this.name.followsNew = false;
    const isQualifier = lexicon.hasScopeOperator && text.startsWith('::', this.at);
    const step =
      name + (isQualifier ? ':' : '') + (typeArguments && STEP + typeArguments) + (isConstruction ? STEP + CALL : '');
    this.endToken(receiver ? receiver + STEP + step : step);
  }

  private beginExpression(): void {
    if (this.possibleCast) this.cast = this.possibleCast;
    else if (this.afterNewline) this.cast = undefined;
    this.name.inValuePosition = this.afterKeyword || BEFORE_VALUE.has(this.previous);
    this.name.followsExpression = this.expression !== '' && !this.afterNewline;
    this.name.followsNew = this.afterNew;
  }

  private readKeyword(word: string): void {
    const bracket = this.brackets.at(-1);
    if (bracket && this.expression) {
      this.endItem(bracket);
      bracket.isEnded = true;
    }
    this.endToken('');
    this.afterKeyword = true;
    this.afterNew = word === 'new';
  }

  private endItem(bracket: Bracket | undefined): void {
    if (!bracket || bracket.isEnded || this.previous === COMMA) return;
    const item = this.cast ?? this.expression;
    if (bracket.first === undefined) bracket.first = item;
    else bracket.isMixed ||= item !== bracket.first;
  }

  private readLoadedModule(): boolean {
    const match = this.matchHere(LOADED_MODULE);
    if (!match || match[0].includes('\n')) return false;
    const target = `"${match[1] ?? match[2]}`;
    this.result.loaded.push({ target, line: this.line });
    this.at += match[0].length;
    this.endToken(target);
    return true;
  }

  private readTypeArguments(): string {
    const next = this.text[this.at];
    if (!this.rules.hasTypeArguments || (next !== '<' && (next !== ':' || this.text[this.at + 2] !== '<'))) return '';
    const match = this.matchHere(TYPE_ARGUMENTS);
    if (!match?.[1] || /&&|\|\|/.test(match[1])) return '';
    for (let at = match[0].indexOf('\n'); at >= 0; at = match[0].indexOf('\n', at + 1)) this.line++;
    this.at += match[0].length;
    return match[1];
  }

  private noteUse(name: string, start: number, receiver: Expression) {
    const found = this.name;
    found.name = name;
    found.start = start;
    found.end = this.at;
    found.receiver = receiver;
    const form = useFormOf(this.context, found);
    if (!form) return form;
    const use: UseFact = [name, start, this.line, form === 'value' ? NOT_CALLED : UNCOUNTED, receiver];
    const label = form === 'call' && this.rules.hasArgumentLabels && this.matchHere(LABEL)?.[1];
    if (label) use.push(label);
    this.result.uses.push(use);
    if (form === 'call') this.call = use;
    return form;
  }

  private readPunctuation(character: number): void {
    if (character === OPEN || character === OPEN_SQUARE || character === OPEN_CURLY) return this.open(character);
    if (character === CLOSE || character === CLOSE_SQUARE || character === CLOSE_CURLY) return this.close(character);
    if (character === QUOTE || character === APOSTROPHE) return this.readQuote(character);
    const operator = this.lexicon.memberOperatorAt(this.text, this.at);
    if (operator) return this.readMemberOperator(operator);
    const mark = this.text[this.at++];
    // `value?`, `value!` and `Type*)` leave the type as it is.
    const isAttached = this.text.charCodeAt(this.at - 2) > SPACE && this.text[this.at] !== '=';
    if (((mark === '?' || mark === '!') && isAttached) || (mark === '*' && this.text[this.at] === ')')) return;
    if (character === COMMA) {
      const bracket = this.brackets.at(-1);
      if (bracket) bracket.commas++;
      this.endItem(bracket);
    }
    this.cast = undefined;
    this.endToken('');
  }

  private readQuote(character: number): void {
    const pattern = character === QUOTE ? this.rules.hasUnparsedStrings && UNPARSED_STRING : QUOTED_BRACKET;
    this.at += (pattern && this.matchHere(pattern)?.[0].length) || 1;
    this.endToken('#');
  }

  private readMemberOperator(operator: string): void {
    const isAttached = this.text.charCodeAt(this.at - 1) > SPACE;
    const isAfterName = this.lexicon.startsName(this.previous);
    this.at += operator.length;
    if (operator === '.' && this.lexicon.callForms.has('juxtaposition') && !this.isQualified())
      return this.endToken('');
    if (operator === '::' && this.rules.hasFunctionReferences && !this.expression) return this.endToken('');
    if (this.rules.hasCascades && this.text[this.at] === '.' && this.text[this.at + 1] !== '.') {
      this.at++;
      this.expression = this.cast ??= this.expression;
    } else if (operator.endsWith('.') && this.text[this.at] === '.') {
      // A range or a spread.
      while (this.text[this.at] === '.') this.at++;
      return this.endToken('');
    }
    const startsAtRoot = (operator === '::' || operator === '\\') && (!isAttached || !this.expression);
    if (startsAtRoot) this.beginExpression();
    // In `Type<T>::name` with arguments too hard to read, the receiver is unknown.
    const root = this.previous === code('>') && isAttached ? '?' : '"';
    const dot = operator === '.' && this.lexicon.marksDots && isAfterName ? STEP + DOT : '';
    this.endToken(startsAtRoot ? root : (this.expression || '?') + dot);
    this.afterMemberOperator = true;
  }

  /** Whether the dot that was just read follows a module's name. Otherwise it composes functions. */
  private isQualified(): boolean {
    return this.name.end === this.at - 1 && /^[A-Z]/.test(this.name.name);
  }

  private open(opener: number): void {
    const { afterKeyword, possibleCast } = this;
    // In Go, `value.(Type)` is a cast.
    const isCast = this.afterMemberOperator && this.text[this.at - 2] !== '?';
    const standsAlone = this.afterNewline || isCast || possibleCast !== undefined;
    const call = opener === OPEN ? this.call : undefined;
    const subject = standsAlone ? '' : this.expression;
    const cast = possibleCast ?? this.cast;
    this.brackets.push({
      opener,
      at: this.at++,
      subject,
      call,
      commas: 0,
      first: undefined,
      isMixed: false,
      isEnded: false,
      cast,
      afterKeyword,
    });
    this.call = this.cast = undefined;
    this.endToken('');
  }

  private close(closer: number): void {
    const opener = closer === CLOSE ? OPEN : closer - 2;
    // A preprocessor's branches or a typo can leave brackets unmatched. Braces are trusted most, so `}` closes all
    // within it.
    while (closer === CLOSE_CURLY && this.brackets.length > 0 && this.brackets.at(-1)?.opener !== opener) {
      this.brackets.pop();
    }
    const bracket = this.brackets.at(-1)?.opener === opener ? this.brackets.pop() : undefined;
    const inner = this.cast ?? this.expression;
    this.endItem(bracket);
    this.at++;
    if (bracket?.call) bracket.call[3] = this.argumentCount(bracket);
    this.cast = bracket?.cast;
    this.name.inValuePosition = this.name.followsNew = false;
    this.endToken(bracket ? this.expressionAfterBrackets(bracket, inner) : '');
    const mayBeCast = closer === CLOSE && bracket && !bracket.subject && !bracket.afterKeyword;
    if (mayBeCast && this.rules.hasPrefixCasts && !inner.endsWith(')')) this.possibleCast = inner || '?';
  }

  /** The number of arguments of the call that was just closed. A trailing closure counts as one more. */
  private argumentCount({ commas }: Bracket): number {
    const hasTrailingClosure = this.lexicon.callForms.has('closures') && this.input.literalEnds.has(this.at + 1);
    return commas + (this.previous === OPEN || this.previous === COMMA ? 0 : 1) + Number(hasTrailingClosure);
  }

  private expressionAfterBrackets(bracket: Bracket, inner: Expression): Expression {
    const { opener, subject, at, commas } = bracket;
    const mayBeArgumentFunction =
      opener !== OPEN_CURLY && subject !== '' && subject.length <= LONGEST_ARGUMENT_FUNCTION;
    const steps = mayBeArgumentFunction ? this.lexicon.argumentFunctions.get(subject) : undefined;
    if (steps !== undefined) return fromFirstItem(bracket, steps);
    if (opener === OPEN_SQUARE) return subject ? subject + STEP + INDEX : fromFirstItem(bracket, LIST);
    if (opener === OPEN && subject) return subject + STEP + CALL;
    if (opener === OPEN) return (commas === 0 && inner) || '?';
    if (!subject) return `@${at}`;
    if (subject.endsWith(CALL)) return subject;
    const { callForms } = this.lexicon;
    const isArgument = this.rules.hasBraceLiterals || callForms.has('blocks') || callForms.has('closures');
    return isArgument ? subject + STEP + CALL : '';
  }
}

/**
 * The expression that `steps` give from the first item in brackets. A list takes its first item's type only if all
 * items are written alike.
 */
function fromFirstItem({ first, isMixed }: Bracket, steps: string): Expression {
  if (!first || first === '#' || (steps === LIST && (isMixed || first === '?'))) return '#';
  return steps ? first + STEP + steps : first;
}
