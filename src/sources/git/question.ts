// Whether a question is about the history, by its wording. The past tense does most of the work: "when is the header
// added?" asks what the code does, and "when was it added?" what people did.
import { isStopWord } from '../../text/words';

/**
 * - `uncommitted`, `staged`, `commit`, `branch`: one diff.
 * - `recent`: the latest commits, of the whole or of a part.
 * - `arrival`, `removal`, `mention`: the commit that brought something, took it away, or speaks of it.
 * - `lines`: the commits that last changed some lines.
 */
export type HistoryKind =
  'uncommitted' | 'staged' | 'commit' | 'branch' | 'recent' | 'arrival' | 'removal' | 'mention' | 'lines';

export interface HistoryQuestion {
  kind: HistoryKind;
  text: string;
  /** False where the code alone may be meant. The history then takes less room, and its absence is not remarked on. */
  isCertain: boolean;
  /** The words that say what it is about. */
  subject: string[];
}

/** A longer text is a report, which may well speak of commits without asking for them. */
const LONGEST_QUESTION = 400;

/** Alternatives are written with spaces, and a space within one as `_`. */
const any = (words: string) => `(?:${words.trim().replace(/\s+/g, '|').replaceAll('_', ' ')})`;
const pattern = (...sources: string[]) =>
  new RegExp(sources.map((source) => `\\b(?:${source})(?![\\w(])`).join('|'), 'i');

const ADDED = any('added introduced created implemented written invented merged committed brought_in put_in');
const ARRIVE = any('arrive appear land come_in come_from get_added get_introduced show_up first');
const ADD = any('add introduce create implement write start begin gain get switch become adopt');
const REMOVED = any('removed deleted dropped taken_out');
const REMOVE = any('remove delete drop disappear vanish go_away get_removed get_deleted get_rid');
const CHANGED = any(`changed modified touched edited updated altered rewritten rewrote renamed moved refactored raised
  lowered increased decreased reduced bumped reverted replaced switched deprecated disabled enabled fixed chosen`);
const CHANGE = any('change modify touch edit update alter rewrite rename move raise lower bump revert replace');
const NUMBER = any(String.raw`\d+ few couple_of several two three four five six seven eight nine ten`);
const PERIOD = any('hour day week fortnight month year sprint');
const LATELY = any(`lately recently today yesterday of_late (?:this|last|past)_(?:${NUMBER}_)?${PERIOD}s?
  since_(?:last_)?\\w+day since_\\d{4}-\\d\\d-\\d\\d`);
const WORK = any('changes? edits work diff modifications files');
const BRANCH = `(?:this|my|our|current) (?:\\w+ )?${any('branch pr pull_request merge_request')}`;
const PEOPLE = any('we they you someone somebody anyone the_(?:team|authors?|developers?|maintainers?)');
const WHY = String.raw`(?:why|how come)`;
export const HASH = /(?<![\w#-])(?=[a-f]*\d)[\da-f]{7,40}(?![\w-])/;

/**
 * Matches questions on how to do a thing, or on what the program does. In a project that is itself a git or database
 * tool, those contain all the words that the history rules look for.
 */
const ABOUT_BEHAVIOUR = pattern(
  `^how (?:to|(?:do|can|should|would|could) (?:i|we|you|one))`,
  `^how (?:is|are|does|do)(?!.*\\b(?:differ|different|compare|affect|change)\\b)`,
  `^where (?:is|are|do|does)(?!.*\\b(?:my|come from)\\b)`,
  `^(?:can|could|should) (?:i|we)`,
  `what happens|what if|what would(?! (?:my|this branch))`,
  `^when (?:is|are|does|do|will|should)`,
  `(?:which|what) ${any('function method class module command api option flag setting endpoint query')}s? (?!(?:did|was|were|has|have|changed|does (?:this|my|the))\\b)\\w+s`,
  `^(?:find |show |the |a )*${any('function method class code command')} (?:that|to|which) \\w+`,
  `(?=.*\\b(?:transaction|isolation)).*\\b(?:uncommitted|last commit)`,
);

/** The first row that matches decides. */
const RULES: [kind: HistoryKind, isCertain: boolean, wording: RegExp][] = [
  [
    'staged',
    true,
    pattern(`staged ${WORK}`, `(?:what(?:'s| is| have i| did i)|i have|i've) staged?`, 'about to commit'),
  ],
  [
    'uncommitted',
    true,
    pattern(
      `${any('un-?committed unstaged not_(?:yet_)?committed')} ${WORK}`,
      `(?:what|anything|which files)(?:'s| is| are)? (?:still |left )?(?:uncommitted|unstaged)`,
      `(?:not|n't|have i not|haven't i|haven't|hasn't|isn't)(?: yet| been)* committed`,
      `(?:my|the) ${any('local pending current outstanding working unsaved')} (?:changes|edits|diff|modifications)`,
      `(?:changed?|changes|diff|modified|different|dirty)\\b.* (?:my|the) working (?:tree|copy|directory)`,
      `working[ -](?:tree|copy) (?:changes|diff)`,
      `since (?:my|the) last commit`,
      `(?:write|suggest|draft|propose|give me) (?:me )?an? (?:\\w+ )?commit message`,
      `^git (?:diff|status)\\W*$`,
    ),
  ],
  [
    'branch',
    false,
    pattern(`(?:what|which files)(?:'s| has| have)? changed (?:since (?!last |\\w+day|\\d{4}-)|between )\\S+`),
  ],
  ['recent', true, pattern(`(?:last|latest|recent|newest|past) (?:${NUMBER} )?commits`, `^git log`)],
  [
    'commit',
    true,
    pattern(
      `${any('last latest previous recent newest first initial oldest')} (?:git |merge )?commit(?! ${any('index offset time timestamp id number point log lsn')}\\b)`,
      `(?:did|was|got|i|we) (?:i |we )?(?:just|last) commit(?:ted)?|committed last|commit before (?:the )?last`,
      `head(?:~\\d*|\\^+)|(?:changed?|changes) (?:in|at) head|head commit`,
      `(?:commit|revision|git show) \`?${HASH.source}`,
    ),
  ],
  [
    'branch',
    true,
    pattern(
      `${BRANCH}\\b.* ${any('change[sd]? adds? added introduces? differs? different touch(?:es|ed)? affects? modify compared? against about contains? breaks?')}`,
      `${any('summari[sz]e summary review changes? changed commits diff new done different changelog on')}\\b.*\\b${BRANCH}`,
      `(?:diff|differs?|different|changes|changed|compared?|new)\\b.* (?:against|from|to|with|vs|since) \`?(?:origin/)?(?:main|master|develop|trunk)(?=\\W*$)`,
      `ahead of (?:main|master|develop|trunk)|branch diff|unpushed (?:commits|changes|work)`,
    ),
  ],
  [
    'branch',
    false,
    pattern(
      `(?:what does|explain|describe|what's in|what is in) ${BRANCH}(?= do\\W*$|\\W*$)`,
      `(?:does|did|summari[sz]e|review|changed (?:on|in)) (?:the )?(?:branch \\S+|(?!(?:if|else|true|false) )\\S+ branch)`,
    ),
  ],
  ['commit', false, pattern(`(?:what did|what does|explain|show|summari[sz]e|review|changed in) \`?${HASH.source}`)],
  [
    'recent',
    true,
    pattern(
      `(?:what|which|who|anything|has|have|was|were|did|any)\\b.* (?:${CHANGED}|${ADDED}|${REMOVED}|${any('change changes commits? happened happening new landed done worked working going_on')})\\b.* ${LATELY}`,
      `(?:what|which|who)\\b.* (?:recently|(?:was|were) just) (?:been )?(?:${CHANGED}|${ADDED})`,
      `(?:recent|latest|newest|today's|yesterday's|(?:this|last) week's) (?:changes?|edits|work|activity|history|development|modifications)`,
      `(?:changes|commits) (?:from |of |in |made )?(?:the )?${LATELY}`,
      `(?:git|commit|change|revision) (?:history|log) (?:of|for)|(?:the|show) (?:git|commit) (?:history|log)`,
      `how (?:has|have|did) .+ (?:changed?|evolved?)(?= over| since| lately| recently|\\W*$)`,
      `history of (?:this|\`|\\S+[./_])\\S*`,
    ),
  ],
  [
    'uncommitted',
    true,
    pattern(
      `(?:summari[sz]e|review|explain|describe|check|show|list|do|will|could|of|in|are)(?: me)? my (?:changes|edits|diff)`,
      `(?:what|which \\w+) (?:have|did) i (?:${CHANGED}|${CHANGE})`,
      `what i(?:'ve| have)? changed`,
    ),
  ],
  [
    'removal',
    true,
    pattern(
      `(?:when|${WHY}) (?:was|were|did|has|have) .*\\b${REMOVED}(?! (?:from the (?:cache|queue|list)|at run))`,
      `(?:when|${WHY}) did (?:${PEOPLE} ${REMOVE}|.+ ${any('disappear vanish go_away')})`,
      `(?:who|(?:which|what) commit) ${REMOVED}`,
      `what(?:ever)? happened to (?:the (?:old )?\\w+ (?:function|method|class|file|module|option|flag)|\`[^\`]+\`|\\w+[._]\\w+)`,
    ),
  ],
  [
    'arrival',
    true,
    pattern(
      `(?:when|(?:which|what) (?:commit|pr)) (?:was|were|has|have) .*\\b${ADDED}`,
      `${WHY} (?:was|were) .*\\b${any('introduced implemented written invented')}`,
      `(?:when|(?:which|what) commit) did .+ ${ARRIVE}`,
      `(?:when|(?:which|what) commit) did ${PEOPLE} ${ADD}`,
      `when did .+ (?:start|begin|gain|become)`,
      `(?:who|(?:which|what) (?:commit|pr)|the commit that) (?:first |originally )?(?:${ADDED}|wrote|authored|brought)`,
      `who(?: is|'s| was) the (?:original )?author of|^since when|how long (?:has|have) .+ (?:existed|been (?:here|there|around|in the))`,
      `how old is (?:this|the) (?:\\w+ )?(?:code|function|file|class|method|module)`,
    ),
  ],
  [
    'arrival',
    false,
    pattern(`${WHY} (?:was|were) .*\\b${ADDED}`, `${WHY} did ${PEOPLE} (?:add|introduce|create|write)`),
  ],
  [
    'lines',
    true,
    pattern(
      `(?:who|(?:which|what) commits?|the commit that) (?:has |have )?(?:last )?(?:${CHANGED}|set|made|broke)(?<!commits? fixed)`,
      `when (?:was|were) .*\\b${CHANGED}`,
      `when did .+ ${CHANGE}`,
      `^(?:git )?blame|(?:git|the) blame (?:of|for|on)`,
    ),
  ],
  [
    'mention',
    true,
    pattern(
      `(?:which|what|any|find|list|show)(?: me)?(?: the| a| all)? commits? (?:that |which )?${any('mentions? mentioned fix fixed fixes about for closed? closes references? relates? related talks? deal dealt')}`,
    ),
  ],
  ['recent', false, pattern(`^what(?:'s| has| have)? (?:been )?changed(?!.*\\b(?:v?\\d+\\.\\d|v\\d|version|release))`)],
  [
    'lines',
    false,
    pattern(
      `${WHY} (?:was|were) .*\\b(?:${CHANGED}|set|made|done|picked)`,
      `${WHY} did (?:${PEOPLE}|.+ ${CHANGE})`,
      `${WHY} do ${PEOPLE} (?!get|see)\\w+`,
      `${WHY}(?:'s| is| are)? (?:it|this|that|these)\\b.*\\b${any('like_this like_that (?:this|that)_way here there needed necessary so')}(?=\\W*$|\\s+\\S+:\\d)`,
      `${WHY}(?:'s| is| are) .*\\b${any('hard-?coded commented_out pinned deprecated disabled turned_off set_to written_like written_this_way so_(?:high|low|long|short|large|small|big) (?:true|false)_by_default')}`,
      `${WHY}(?! (?:do|am|did) i\\b)(?!.*\\b${any('returns? returning fails? failing throws? raises? get gets getting error when while if but')}\\b).*(?<! an?) \`?\\d[\\d_.]*\\w{0,3}`,
      `${WHY}(?:'s| is| are) \\S+:\\d+`,
      `(?:rationale|reason|reasoning|story|history) (?:behind|for (?:this|the \\w+ (?:being|of)))`,
      `where did .+ come from`,
    ),
  ],
];

/** Words that only phrase the question, and so name nothing in the code. */
const QUESTION_WORD = new RegExp(
  `^(?:${[ADDED, ARRIVE, ADD, REMOVED, REMOVE, CHANGED, CHANGE, NUMBER.replace('\\d+|', ''), `${PERIOD}s?`].join('|')}|${any(`
    git commits? history log blame changes edits work worked working activity development modifications lately recently
    recent latest newest last past today yesterday \\w+day since ago new old long come go going away rid happened happening
    landed done made set wrote authored author original originally brought broke evolved? time existed around show list
    tell find give summari[sz]e explain describe please anything someone somebody anyone like way needed necessary reason
    reasoning rationale story behind code lines? files? functions? methods? class folder project repo repository codebase
    mentions? mentioned fix fixes exactly really actually whatever up out put pr ve support`)})$`,
  'i',
);

/** A quotation, a code span, or a run of characters without the punctuation around it. */
const WORD = /`[^`]+`|"[^"]+"|-{0,2}[\p{L}\p{N}_$.#](?:[^\s,;?!()"`'’]*[\p{L}\p{N}_/])?/gu;

export function historyQuestionOf(written: string): HistoryQuestion | undefined {
  if (written.replace(/\bpath:"[^"]*"/g, '').length > LONGEST_QUESTION || /\n\s*\n/.test(written)) return undefined;
  const text = written.replace(/\s+/g, ' ').replaceAll('’', "'").trim();
  // Quoted text is a search term, so its words must not decide the kind of question.
  const wording = text
    .replace(/"[^"]*"/g, '"…"')
    .replace(/\bpath:\S+ ?/g, '')
    .replace(/^(?:and|so|ok|please),? /i, '');
  const rule = ABOUT_BEHAVIOUR.test(wording) ? undefined : RULES.find(([, , words]) => words.test(wording));
  if (!rule) return undefined;
  const words = text.replace(/\bpath:/g, '').match(WORD) ?? [];
  const subject = words.filter((word) => !isStopWord(word.toLowerCase()) && !QUESTION_WORD.test(word));
  return { kind: rule[0], isCertain: rule[1], text, subject };
}

export const asksForOneDiff = ({ kind }: HistoryQuestion) =>
  kind === 'uncommitted' || kind === 'staged' || kind === 'commit' || kind === 'branch';
