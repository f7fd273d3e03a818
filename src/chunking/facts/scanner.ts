// Reads the uses of names from the text that the tree calls code. Tokens serve better here than nodes: they cost a
// fraction, and they reach into what a grammar leaves unparsed, such as a macro's arguments or a broken statement.
import type { GraphRules } from '../grammars/graph-rules';
import { LONGEST_NAME } from '../limits';
import type { Span } from '../lines';
import { NOT_CALLED, STEP, UNCOUNTED, type Expression, type UseFact } from './facts';
import { lexiconOf, type Lexicon } from './lexicon';

export interface ScanInput {
  text: string;
  /** Comments and strings, in order. */
  inert: Span[];
  commentStarts: Set<number>;
  /** Where names are declared, and so not used. */
  declared: Set<number>;
  /** The names of variables. Reading one is no use worth keeping. */
  variables: Set<string>;
  /** Where the expressions end that the caller wants to know, in order. */
  expressionEnds: number[];
}

export interface Scan {
  uses: UseFact[];
  /** By their ends. */
  expressions: Map<number, Expression>;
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
  cast?: Expression;
  /** As in `if (a) b`, which is no cast. */
  afterKeyword: boolean;
}

const code = (character: string) => character.charCodeAt(0);
const [NEWLINE, SPACE, COMMA, QUOTE, APOSTROPHE] = [0x0a, 0x20, code(','), code('"'), code("'")];
const [OPEN, CLOSE, OPEN_SQUARE, CLOSE_SQUARE, OPEN_CURLY, CLOSE_CURLY] = [...'()[]{}'].map(code);

/** A longer chain is a builder's, whose type has not changed since its start, or is past following. */
const LONGEST_EXPRESSION = 240;
const TYPE_ARGUMENTS =
  /(?:::)?(<(?:[\w\s:.,*&?'$[\]|]|<(?:[\w\s:.,*&?'$[\]|]|<[^<>;(){}]{0,120}>){0,160}>){0,200}>)(?= ?[({]|::)/y;
const LOADED_MODULE = /\s*\(\s*["']([^"'\n;]{1,200})["']\s*\)|\s*["']([^"'\n;]{1,200})["']/y;
const QUOTED_BRACKET = /'(?:[()[\]{}"]|\\')'/y;
const UNPARSED_STRING = /"(?:[^"\\\n]|\\.){0,2000}"/y;
const ASSIGNMENT_OR_LABEL = / *(?:=(?![=~>])|:(?!:))/y;
/** What may stand before and after a value that is passed on whole. */
const [BEFORE_VALUE, AFTER_VALUE] = ['(,=:[{>&|?', '),;]}\n|?:'].map((each) => new Set([...each].map(code)));

export function scan(input: ScanInput, rules: GraphRules): Scan {
  return new Scanner(input, lexiconOf(rules), rules).run();
}

class Scanner {
  private readonly result: Scan = { uses: [], expressions: new Map(), loaded: [] };
  private readonly text: string;
  private readonly brackets: Bracket[] = [];
  private at = 0;
  private line = 1;
  /** The expression that ends at the last token. Empty after an operator. */
  private expression: Expression = '';
  private cast?: Expression;
  /** Set while the last token is a bracketed expression that may turn out to be a cast. */
  private group?: Expression;
  private afterMemberOperator = false;
  private afterKeyword = false;
  private afterNewline = false;
  /** The last character that was neither white space nor in a comment. */
  private previous = 0;
  /** Whether the current expression began where a whole value can. */
  private inValuePosition = false;
  /** The call whose `(` comes next. */
  private call?: UseFact;

  constructor(
    private readonly input: ScanInput,
    private readonly lexicon: Lexicon,
    private readonly rules: GraphRules,
  ) {
    this.text = input.text;
  }

  run(): Scan {
    const { text, lexicon } = this;
    const { inert, expressionEnds } = this.input;
    let [nextInert, nextEnd] = [0, 0];
    let inertStart = inert[0]?.start ?? text.length + 1;
    let wantedEnd = expressionEnds[0] ?? text.length + 1;
    for (;;) {
      while (wantedEnd <= this.at) {
        this.result.expressions.set(wantedEnd, this.cast ?? this.expression);
        wantedEnd = expressionEnds[++nextEnd] ?? text.length + 1;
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

  private endLine(): void {
    this.line++;
    this.afterNewline = true;
    this.group = undefined;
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
    this.afterMemberOperator = this.afterKeyword = this.afterNewline = false;
    this.group = undefined;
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
      if (lexicon.keywords.has(name)) {
        this.endToken('');
        this.afterKeyword = true;
        return;
      }
      this.beginExpression();
    } else if (name === 'await') return this.endToken(this.expression);

    const receiver = isMember ? this.expression : '';
    const isTag = lexicon.callForms.has('tags') && this.opensTag(start);
    const typeArguments = this.readTypeArguments();
    if (!this.input.declared.has(start)) this.noteUse(name, start, receiver, isTag);
    const isQualifier = lexicon.hasScopeOperator && text.startsWith('::', this.at);
    const step = name + (isQualifier ? ':' : '') + (typeArguments && STEP + typeArguments);
    this.endToken(receiver ? receiver + STEP + step : step);
  }

  private beginExpression(): void {
    if (this.group) this.cast = this.group;
    else if (this.afterNewline) this.cast = undefined;
    this.inValuePosition = this.afterKeyword || BEFORE_VALUE?.has(this.previous) === true;
  }

  private opensTag(start: number): boolean {
    return this.text[start - 1] === '<' && /^[^\w$)\]]<[A-Z]/.test(this.text.slice(start - 2, start + 1));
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

  private noteUse(name: string, start: number, receiver: Expression, isTag: boolean): void {
    const { text } = this;
    const { callForms } = this.lexicon;
    let after = this.at;
    if (text[after] === '!' && callForms.has('macros') && text[after + 1] !== '=') after++;
    else if (text.startsWith('?.(', after)) after += 2;
    const isMarked = after > this.at;
    while (text.charCodeAt(after) === SPACE) after++;
    const next = after < text.length ? text.charCodeAt(after) : NEWLINE;

    let isCall = next === OPEN || isMarked || isTag || (text[start - 1] === '@' && next === NEWLINE);
    if (!isCall && next === OPEN_CURLY) isCall = callForms.has('blocks');
    if (!isCall && callForms.has('always')) {
      if (this.matchHere(ASSIGNMENT_OR_LABEL)) return;
      isCall = text[start - 1] !== ':' || !!receiver;
    }
    if (!isCall) {
      const isWholeValue = this.inValuePosition && AFTER_VALUE?.has(next) && !this.matchHere(ASSIGNMENT_OR_LABEL);
      const isLiteral = next === OPEN_CURLY && after === this.at && this.rules.hasBraceLiterals;
      const isRead = receiver && text[start - 1] !== ':' && !this.lexicon.memberOperatorAt(text, after);
      if (!isRead && !isLiteral && (!isWholeValue || (!receiver && this.input.variables.has(name)))) return;
      isCall = !!isLiteral;
    }
    const use: UseFact = [name, start, this.line, isCall ? UNCOUNTED : NOT_CALLED, receiver];
    this.result.uses.push(use);
    if (next === OPEN) this.call = use;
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
    this.at += operator.length;
    if (operator.endsWith('.') && this.text[this.at] === '.') {
      // A range or a spread.
      while (this.text[this.at] === '.') this.at++;
      return this.endToken('');
    }
    const startsAtRoot = (operator === '::' || operator === '\\') && (!isAttached || !this.expression);
    if (startsAtRoot) this.beginExpression();
    // In `Type<T>::name` with arguments too hard to read, the receiver is unknown.
    const root = this.previous === code('>') && isAttached ? '?' : '"';
    this.endToken(startsAtRoot ? root : this.expression || '?');
    this.afterMemberOperator = true;
  }

  private open(opener: number): void {
    const { afterKeyword, group } = this;
    // In Go, `value.(Type)` is a cast.
    const isCast = this.afterMemberOperator && this.text[this.at - 2] !== '?';
    const standsAlone = this.afterNewline || isCast || group !== undefined;
    const call = opener === OPEN ? this.call : undefined;
    const subject = standsAlone ? '' : this.expression;
    this.brackets.push({ opener, at: this.at++, subject, call, commas: 0, cast: group ?? this.cast, afterKeyword });
    this.call = this.cast = undefined;
    this.endToken('');
  }

  private close(closer: number): void {
    const opener = closer === CLOSE ? OPEN : closer - 2;
    // A preprocessor's branches or a slip of the pen can leave brackets unmatched. Braces count for most.
    while (closer === CLOSE_CURLY && this.brackets.length > 0 && this.brackets.at(-1)?.opener !== opener) {
      this.brackets.pop();
    }
    const bracket = this.brackets.at(-1)?.opener === opener ? this.brackets.pop() : undefined;
    const inner = this.cast ?? this.expression;
    if (bracket?.call) bracket.call[3] = bracket.commas + (this.previous === OPEN || this.previous === COMMA ? 0 : 1);
    this.at++;
    this.cast = bracket?.cast;
    this.inValuePosition = false;
    this.endToken(bracket ? this.bracketed(bracket, inner) : '');
    const mayBeCast = closer === CLOSE && bracket && !bracket.subject && !bracket.afterKeyword;
    if (mayBeCast && this.rules.hasPrefixCasts && !inner.endsWith(')')) this.group = inner || '?';
  }

  private bracketed({ opener, subject, at, commas }: Bracket, inner: Expression): Expression {
    if (opener === OPEN) return subject ? `${subject}${STEP}()` : commas > 0 ? '?' : inner || '?';
    if (opener === OPEN_SQUARE) return subject ? `${subject}${STEP}[]` : '#';
    if (!subject) return `@${at}`;
    if (subject.endsWith('()')) return subject;
    return this.rules.hasBraceLiterals || this.lexicon.callForms.has('blocks') ? `${subject}${STEP}()` : '';
  }
}
