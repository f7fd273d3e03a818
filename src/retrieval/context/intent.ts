// Guesses what kind of answer a question wants, from its words in any order. A wrong guess costs little: one graph walk
// gathers the context for every kind, and this only decides which list has budget reserved for it, and how an answer is
// laid out.
import type { CodeGraph } from '../../graph/graph';
import { isStopWord, termOf, termsOf, tokensOf } from '../../text/words';
import type { Query } from '../query/query';

export interface Intent {
  /** How something comes about. */
  flow: boolean;
  /** Who uses something, and what a change to it would do. */
  callers: boolean;
  impact: boolean;
  /** All things of one kind. */
  list: boolean;
  /** `only` for a question with no subject but the project, and `too` for one that has another as well. */
  overview?: 'only' | 'too';
}

const termsIn = (words: string) => new Set(words.split(/\s+/).map(termOf));

const FLOW = termsIn('how why happen trace walk follow flow step chain path journey lifecycle explain mechanism');
const CALLERS = termsIn('call caller callsite use user usage invoke invocation reference who consumer');
const IMPACT =
  termsIn(`affect break broke change impact depend dependent rely ripple modify rename remove delete refactor
  rewrite alter edit touch patch tweak safe risk blast differently different consequence`);
const LIST = termsIn('list all every each enumerate everywhere kind available implementation subclass');
const OVERVIEW = termsIn(`overview architecture architected tour picture layout structure organise organize organisation
  organization bearings orient orientation onboard newcomer beginner design internals introduction intro rundown
  summary summarise summarize purpose big main major core central key important essential fundamental building together
  codebase repo repository project first lay land map skeleton anatomy backbone`);
const PARTS =
  termsIn(`part piece block component module layer subsystem concept abstraction class type object file folder
  directory package area thing idea entry point interface actor player read look learn understand know together codebase
  repo repository project source code library framework app application workspace program tool land picture level`);
/** Words that name no subject when they appear in a question about the whole project. */
const FILLER_WORDS =
  termsIn(`give show tell explain describe walk help get need want like please quick quickly brief briefly
  short high overall general whole entire new just join day week today m s d ve ll don let put fit hang work relate
  connect interact live responsible job role head handful few up out down around way make made built laid internally
  one anything everything else used use go going see find come top bird eye view sketch exactly really mental model
  someone dive dig never seen familiar move matter contribute`);

/** Whether a word only phrases the question, and so does not name what is asked about. */
export const isAskingWord = (word: string) =>
  isStopWord(word) || [FLOW, CALLERS, IMPACT, LIST, FILLER_WORDS, PARTS].some((terms) => terms.has(termOf(word)));

const ABOUT_PROJECT = /\b(?:this|it|project|repo|repository|code ?base|workspace|library|app|application)\b/i;
/** "When I call…" tells what the asker does. It does not ask who calls. */
const ASKERS_OWN_ACTION = /\b(?:i|we|you|to)(?:'m| am)? (?:just |only )?(?:call|use|invoke)\w*/gi;

/** `PathRouter` stays one word, and so does not ask for a path. */
const plainWordsOf = (text: string) =>
  tokensOf(text.replace(/(?<=\w)(?:\.|::|->)(?=\w)/g, '_')).map((word) => word.toLowerCase());

/** The name of the folder, and those that the manifests at its top publish. */
export const projectNamesOf = ({ rootName, sources }: CodeGraph) => [
  rootName,
  ...sources
    .manifests()
    .flatMap(({ path, name }) => (path.includes('/') ? [] : name.replace(/\/v\d+$/, '').replace(/.*\//, ''))),
];

/** `projectNames` are words that mean the project itself. */
export function intentOf(query: Query, projectNames: string[]): Intent {
  const words =
    query.shape === 'report' || query.shape === 'symbol'
      ? []
      : plainWordsOf(query.text.replace(ASKERS_OWN_ACTION, ' '));
  const has = (terms: Set<string>) => words.some((word) => terms.has(termOf(word)));
  const flow = has(FLOW);
  const impact = has(IMPACT);
  const asksForSeveral =
    /^(?:which|what)\b(?: are)?(?: [\w-]+){0,4}? [\w-]+[^s\W]s\b(?<!\b(?:does|is|happens|this|has))/i.test(query.text);
  return {
    flow,
    callers: has(CALLERS) && !flow,
    impact,
    list: (has(LIST) || asksForSeveral) && !flow,
    overview: overviewIn(query, words, new Set(projectNames.flatMap(termsOf))),
  };
}

function overviewIn(
  { text, names, filters, phrases }: Query,
  words: string[],
  project: Set<string>,
): Intent['overview'] {
  const asksWhereToStart = /\b(?:i|we|to)\b.*\b(?:start|begin)/i.test(text);
  const terms = words
    .filter((word) => !isStopWord(word))
    .map((word) => termOf(asksWhereToStart && /^(?:start|begin)/.test(word) ? 'first' : word));
  const isProjectName = (name: string) => termsOf(name).every((term) => project.has(term));
  if (/^(?:architecture|overview)\??$/.test(text)) return 'only';
  if (words.length < 2 || filters.length + phrases.length > 0) return undefined;
  const subjects = terms.filter((term) => ![OVERVIEW, PARTS, FILLER_WORDS, project].some((known) => known.has(term)));
  const cues = terms.filter((term) => OVERVIEW.has(term)).length;
  const namesCode = names.some(
    ({ name, certainty }) => !isProjectName(name) && (certainty === 1 || OVERVIEW.has(termOf(name.toLowerCase()))),
  );
  const isAboutProject = ABOUT_PROJECT.test(text) || terms.some((term) => project.has(term));
  const pointsAtPart = /\b(?:this|that) (?:file|class|type|module|object|block|piece|part|folder)\b/i.test(text);
  if (namesCode || pointsAtPart) return undefined;
  if (subjects.length === 0 && (cues > 0 || isAboutProject || terms.some((term) => PARTS.has(term)))) return 'only';
  const signs = cues + Math.min(1, terms.filter((term) => PARTS.has(term)).length) + Number(isAboutProject) / 2;
  return cues > 0 && signs >= 2 && signs > subjects.length / 2 ? 'too' : undefined;
}
