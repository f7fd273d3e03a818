// All that the rules may look at. The engine fills it from the index. Without an index, only the sources' text is used.
import type { Definition } from '../chunking/chunk';
import { wordsIn } from '../chunking/facts/lexicon';
import { languageWithExtension } from '../chunking/languages';
import type { LineRange, Passage } from '../text/passage';
import { guessCommentsAndStrings, linesOf, linked, type Line } from './lines';
import { nameOf, type Mention, type Sentence } from './sentence';
import { SourceWords } from './source-words';

export interface CodeFile {
  lines: Line[];
  definitions: Definition[];
}

/** A source, within as much of its file as is known. */
export interface Excerpt {
  passage: Passage;
  /** The path as the writer knows it, with the folder's prefix in a workspace of several folders. */
  fullPath: string;
  lines: Line[];
  words: SourceWords;
  file: CodeFile;
  /** The definitions that it holds, or is a part of. */
  definitions: Definition[];
  wellKnown: Set<string>;
  isCode: boolean;
}

export interface ProjectDefinition extends Definition {
  path: string;
  isType: boolean;
  /** The names of all that a type derives from. */
  ancestors: string[];
  /** A base from outside the project may give it any member. */
  hasOutsideBase: boolean;
  /** The declared type of a function's result. */
  result?: string;
}

/** One call on the way from a function to another. */
export interface CallStep {
  caller: string;
  path: string;
  line: number;
}

/** What the index knows about the names in a claim. */
export interface ProjectFacts {
  /** Whether a complete index was asked. Without any index, all other fields are empty. */
  hasCompleteIndex: boolean;
  definitions: Map<string, ProjectDefinition[]>;
  /** The names that stand anywhere in the project. */
  occurringNames: Set<string>;
  /** Each `Type.member` that the type has or inherits. */
  members: Set<string>;
  /** By `chainKey`: the calls that lead from one function to the other. */
  chains: Map<string, CallStep[]>;
  /** The definitions of the constants that the cited lines use. */
  constants: Map<string, Line[]>;
}

/** A constant of more lines is a table, in which any value might turn up. */
const MAX_CONSTANT_LINES = 12;

export const chainKey = (from: Mention, to: Mention) => `${from.parts.join('.')} ${to.parts.join('.')}`;

export const noProjectFacts = (): ProjectFacts => ({
  hasCompleteIndex: false,
  definitions: new Map(),
  occurringNames: new Set(),
  members: new Set(),
  chains: new Map(),
  constants: new Map(),
});

export interface Evidence extends ProjectFacts {
  sentence: Sentence;
  cited: Excerpt[];
  /** The cited lines, and the rest of each function there that the sentence names. */
  lines: Line[];
  /** The same, but only that function's lines where the sentence is about one. */
  focus: Line[];
  /**
   * The mentions of functions and types that the cited lines define. They locate the claim, and are not part of what it
   * states.
   */
  subjects: Mention[];
}

/** What a rule found. `open`: the sentence states something of the rule's kind, which the code does not settle. */
export type Finding =
  { outcome: 'open' } | { outcome: 'confirmed' | 'contradicted'; reason: string; lines: Line[]; explains?: Mention[] };

export const OPEN: Finding = { outcome: 'open' };
/** `explains` are mentions that may be missing from the cited lines, now that the rule has accounted for them. */
export const confirmed = (reason: string, lines: Line[], explains?: Mention[]): Finding => ({
  outcome: 'confirmed',
  reason,
  lines,
  explains,
});
export const contradicted = (reason: string, lines: Line[]): Finding => ({ outcome: 'contradicted', reason, lines });

export const overlaps = (a: LineRange, b: LineRange) => a.startLine <= b.endLine && b.startLine <= a.endLine;
export const linesIn = (lines: Line[], { startLine, endLine }: LineRange) =>
  lines.filter(({ number }) => startLine <= number && number <= endLine);
export const isFunction = ({ kind }: Definition) => kind === 'function' || kind === 'method' || kind === 'macro';
const holdsValue = ({ kind }: Definition) => kind === 'constant' || kind === 'variable';

/** The lines of `indexed` are not used if they differ from the source's text, as after an unsaved edit. */
export function excerptOf(passage: Passage, indexed?: CodeFile): Excerpt {
  const { path, startLine, text } = passage;
  const language = languageWithExtension(path.slice(path.lastIndexOf('.') + 1));
  const isCode = language?.category === 'code';
  const own = linesOf(path, startLine, text, isCode ? guessCommentsAndStrings(text) : []);
  const isCurrent =
    indexed && own.every((line) => line.text.trim() === (indexed.lines[line.number - 1]?.text.trim() ?? ''));
  const file = isCurrent ? indexed : { lines: linked(own), definitions: [] };
  // The names around an edited passage are most likely still those that the index has.
  const definitions = (indexed ?? file).definitions.filter((definition) => overlaps(definition, passage));
  const wellKnown = wordsIn(language?.grammar?.wellKnown);
  return {
    passage,
    fullPath: path,
    lines: linesIn(file.lines, passage),
    words: new SourceWords(passage),
    file,
    definitions,
    wellKnown,
    isCode,
  };
}

export function evidenceFor(sentence: Sentence, cited: Excerpt[], facts: ProjectFacts): Evidence {
  const named = sentence.mentions.flatMap((mention) =>
    cited.flatMap(({ file, definitions }) =>
      definitions
        .filter((definition) => definition.name === nameOf(mention) && !holdsValue(definition))
        .map((definition) => ({ mention, body: isFunction(definition) ? linesIn(file.lines, definition) : [] })),
    ),
  );
  const bodies = named.flatMap(({ body }) => body);
  const lines = [...new Set([...cited.flatMap((excerpt) => excerpt.lines), ...bodies])];
  const isAboutOne = named.some(({ mention, body }) => mention === sentence.mentions[0] && body.length > 0);
  const constants = new Map(facts.constants);
  const used = new Set(lines.flatMap(({ bare }) => bare.match(/\w+/g) ?? []));
  for (const { file } of cited) {
    for (const definition of file.definitions.filter((each) => holdsValue(each) && used.has(each.name)))
      constants.set(definition.name, linesIn(file.lines, { ...definition, startLine: definition.line }));
  }
  for (const [name, { length }] of constants) if (length > MAX_CONSTANT_LINES) constants.delete(name);
  const subjects = [...new Set(named.map(({ mention }) => mention))];
  return {
    ...facts,
    constants,
    sentence,
    cited,
    lines,
    focus: isAboutOne ? [...new Set(bodies)] : lines,
    subjects,
  };
}

/** The innermost function that has the line. */
export function functionAround({ path, number }: Line, { cited }: Evidence): Definition | undefined {
  const definitions = cited.find(({ passage }) => passage.path === path)?.file.definitions ?? [];
  return definitions.findLast((each) => isFunction(each) && each.startLine <= number && number <= each.endLine);
}

/** Whether the line holds the name of a function or a type that is being defined. */
export function isDefinitionLine({ path, number }: Line, { cited }: Evidence): boolean {
  return cited.some(
    ({ passage, definitions }) =>
      passage.path === path && definitions.some((each) => each.line === number && !holdsValue(each)),
  );
}
