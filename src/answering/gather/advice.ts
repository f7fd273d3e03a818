// One short request in which the model names what to search for, where the question's words may not be the code's.
import type { Index, SearchResult } from '../../engine/index';
import type { OpenModel } from '../../llm/models';
import { partOf, type Passage } from '../../text/passage';
import type { Task } from '../model/write';
import { ModelCaller } from '../model/caller';
import { escapeDelimiters, frameMap } from '../prompt/framing';
import { SOURCES_ARE_DATA } from '../prompt/prompt';
import { textWithin } from '../prompt/prompt-size';
import type { Run } from '../run';
import { cutText } from './passages';

export interface Advice {
  searches: string[];
  /** The candidates that the model wants to read. */
  passages: Passage[];
}

const RULES = `You help to search a software project. Do not answer the question.
The map lists what a first search found, numbered, and then the project's main files.
Reply with at most three lines, in this form:
SEARCH: the English words or identifiers that the code would use for what is asked
SEARCH: other such words, if there is a second idea
READ: the numbers of up to three entries that are likely to hold the answer
If the question follows up on earlier ones, name their subject in the search.
${SOURCES_ARE_DATA}`;

const CANDIDATES = 15;
const MAIN_FILES = 15;
const EARLIER_QUESTIONS = 2;
const MAX_SEARCHES = 2;
const MAX_READ = 3;
const LONGEST_SEARCH = 150;
/** In tokens. The prompt stays under 2,000, so that a small model on a laptop replies in seconds. */
const LONGEST = { question: 300, earlier: 100, map: 1100, reply: 200, reasonedReply: 2000 };
const TIMEOUT_MS = 60_000;

async function mapOf(candidates: SearchResult[], index: Index): Promise<string> {
  const found = candidates.map(({ path, symbol }, at) => {
    const name = symbol ? `: ${[...symbol.container, symbol.name].join('.')}` : '';
    return `${at + 1}. ${path}${name}`;
  });
  const main = (await index.outline(MAIN_FILES)).map(
    ({ path, symbols }) => `${path}: ${symbols.map(({ name }) => name).join(', ')}`,
  );
  return [...found, '', ...main].map((line) => line.replace(/\s+/g, ' ')).join('\n');
}

/**
 * Returns the text after `label:` on each line that has it. Bullets, numbers and emphasis, which small models add, are
 * allowed. Anything else in the reply is ignored.
 */
function linesAfter(label: string, reply: string): string[] {
  const lines = reply.matchAll(new RegExp(String.raw`^[\s>*\d.)#\x60-]*${label}[ \d*]*[:：][ *]*(.+)`, 'gim'));
  return [...lines].map(([, text = '']) => text);
}

function parseAdvice(reply: string, candidates: SearchResult[]): Advice {
  // Quotes and colons are removed, so that the model's words are never read as an exact phrase or a filter.
  const searches = linesAfter('SEARCH', reply)
    .map((line) =>
      cutText(line, LONGEST_SEARCH)
        .replace(/["“”`*]|(?<!:):(?!:)/g, ' ')
        .replace(/\s+/g, ' ')
        .trim(),
    )
    .filter((line) => /\p{L}/u.test(line) && !/^(none|n\/a)\W*$/i.test(line));
  const numbers =
    linesAfter('READ', reply)
      .join(' ')
      .match(/\b\d+\b/g) ?? [];
  const read = [...new Set(numbers)].flatMap((number) => candidates[Number(number) - 1] ?? []).slice(0, MAX_READ);
  return {
    searches: [...new Set(searches)].slice(0, MAX_SEARCHES),
    passages: read.map(({ path, startLine, endLine, text, ...rest }) => ({
      path,
      startLine,
      endLine,
      text,
      ...partOf(rest),
    })),
  };
}

async function askForAdvice({ question, history, fresh }: Task, model: OpenModel, run: Run): Promise<Advice> {
  const { index } = run.files;
  const longestReply = Math.min(model.longestReply ?? Infinity, model.reasons ? LONGEST.reasonedReply : LONGEST.reply);
  const caller = new ModelCaller({ ...model, longestReply }, run);
  const within = (text: string, tokens: number) => textWithin(text, tokens * Math.min(1, caller.room.prompt / 2000));
  const asked = within(question.text, LONGEST.question);
  const { results } = await index.search(asked, { limit: CANDIDATES }, run.signal);
  const earlier = history
    .slice(-EARLIER_QUESTIONS)
    .map((turn) => `Earlier question: ${within(turn.question.text, LONGEST.earlier)}`);
  const map = frameMap(within(await mapOf(results, index), LONGEST.map));
  const messages = [
    { role: 'system' as const, content: RULES },
    { role: 'user' as const, content: [map, ...[...earlier, `Question: ${asked}`].map(escapeDelimiters)].join('\n\n') },
  ];

  const key = ['advice', model.id, messages];
  const cached = fresh ? undefined : await run.cache.get(key, [], run.files);
  if (cached) return parseAdvice(cached.text, results);
  const { text, ending } = await caller.completeQuickly('search advice', messages, TIMEOUT_MS);
  if (ending === 'stop') await run.cache.set(key, { text, reasoning: '', steps: [], sources: [] });
  return parseAdvice(text, results);
}

/**
 * Returns undefined if the model gives no advice, for whatever reason. The results of the plain search are then used.
 */
export async function adviceOn(task: Task, model: OpenModel, run: Run): Promise<Advice | undefined> {
  const advice = await askForAdvice(task, model, run).catch(() => undefined);
  run.signal.throwIfAborted();
  return advice && advice.searches.length + advice.passages.length > 0 ? advice : undefined;
}

/** Describes the advice in one sentence, which the user sees as a step of the answer. */
export function describeAdvice({ searches, passages }: Advice): string {
  const paths = [...new Set(passages.map(({ path }) => path))];
  const done = [
    searches.length > 0 && `searched for ${searches.map((search) => `"${search}"`).join(' and ')}`,
    paths.length > 0 && `read ${paths.join(', ')}`,
  ];
  return `On the model's advice, ${done.filter(Boolean).join(', and ')}.`;
}
