import type { GraphRules } from '../grammars/graph-rules';
import { STEP, type Expression } from './facts';

/** A language's rules for its tokens, in the form that is quickest to look up. */
export interface Lexicon {
  keywords: Set<string>;
  loaders: Set<string>;
  callForms: Set<string>;
  selfWords: Set<string>;
  /** The steps from the first argument to the result, by the expression of the function. */
  argumentFunctions: Map<Expression, string>;
  /** Whether `::` follows a type or a namespace. */
  hasScopeOperator: boolean;
  /** Whether `->` reaches through a smart pointer, and `.` does not. */
  marksDots: boolean;
  /** Whether a name can start with the character. It is also true for a digit. */
  startsName(character: number): boolean;
  nameEnd(text: string, start: number): number;
  memberOperatorAt(text: string, at: number): string | undefined;
}

const LAST_ASCII = 0x7f;
const NO_BREAK_SPACE = 0xa0;

const wordSets = new Map<string | undefined, Set<string>>();

/** The words of a space-separated list, as a set that is cached. */
export function wordsIn(list: string | undefined): Set<string> {
  let words = wordSets.get(list);
  if (!words) wordSets.set(list, (words = new Set(list?.split(/\s+/).filter(Boolean))));
  return words;
}

function characterTest(extra: string): (character: number) => boolean {
  const table = Uint8Array.from({ length: LAST_ASCII + 1 }, (_, character) => {
    const text = String.fromCharCode(character);
    return Number(/\w/.test(text) || extra.includes(text));
  });
  return (character) => (character > LAST_ASCII ? character !== NO_BREAK_SPACE : table[character] === 1);
}

function createLexicon(rules: GraphRules): Lexicon {
  const { namePrefixes = '', nameSuffixes = '', nameCharacters = '' } = rules;
  const continuesName = characterTest(nameCharacters);
  const operators = [...wordsIn(rules.memberOperators ?? '.')].sort((a, b) => b.length - a.length);
  const operatorStarts = new Set(operators.map((operator) => operator.charCodeAt(0)));
  return {
    keywords: wordsIn(rules.keywords),
    loaders: wordsIn(rules.modules?.loaders),
    callForms: wordsIn(rules.callForms),
    selfWords: wordsIn(rules.self),
    argumentFunctions: new Map(
      Object.entries(rules.argumentFunctions ?? {}).flatMap(([steps, names]) =>
        [...wordsIn(names)].map((name) => [name.replaceAll('::', `:${STEP}`).replaceAll('.', STEP), steps] as const),
      ),
    ),
    hasScopeOperator: operators.includes('::') && !rules.hasFunctionReferences,
    marksDots: !!rules.wrappers && operators.includes('.') && operators.includes('->'),
    startsName: characterTest(namePrefixes + nameCharacters),
    nameEnd(text, start) {
      let end = start + 1;
      while (end < text.length && continuesName(text.charCodeAt(end))) end++;
      const hasSuffix = nameSuffixes && nameSuffixes.includes(text[end] ?? ' ') && text[end + 1] !== '=';
      return hasSuffix ? end + 1 : end;
    },
    memberOperatorAt: (text, at) =>
      operatorStarts.has(text.charCodeAt(at)) ? operators.find((operator) => text.startsWith(operator, at)) : undefined,
  };
}

const lexicons = new WeakMap<GraphRules, Lexicon>();

export function lexiconOf(rules: GraphRules): Lexicon {
  let lexicon = lexicons.get(rules);
  if (!lexicon) lexicons.set(rules, (lexicon = createLexicon(rules)));
  return lexicon;
}
