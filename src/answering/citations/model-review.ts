// Check Claims: a model judges the sentences that the rules could not, and must quote the line that decides each.
import { ModelError } from '../../llm/chat-model';
import type { Models } from '../../llm/models';
import { messageOf } from '../../text/errors';
import { withFiles } from '../../text/mask';
import type { Passage } from '../../text/passage';
import { emptyAnswer, type Answer, type AnswerEvent, type Citation } from '../answer';
import { allowedPassages } from '../gather/allowed';
import { ModelCaller } from '../model/caller';
import { withReasoningApart } from '../model/late-reasoning';
import { buildPrompt, SOURCES_ARE_DATA } from '../prompt/prompt';
import type { Run } from '../run';
import { clausesOfAnswer, type Clause } from './check-citations';
import { findingsOf, isUndecided } from './findings';

const RULES = `You check one sentence against the sources that it cites. Use only the sources.
Reply with two lines and nothing else:
LINE: the one line of a source that decides it, copied exactly, or none
VERDICT: supported, contradicted or not shown
Say "supported" if the sources show all that the sentence says, and "contradicted" if they show something else.
${SOURCES_ARE_DATA}`;

/** Each sentence costs a request. Running Check Claims again continues with the remaining ones. */
const MAX_SENTENCES = 30;
const LARGEST_PROMPT = 6000;
/** A shorter quotation could match almost any line. */
const SHORTEST_QUOTATION = 12;
const NOTE = 'Check Claims:';

type Ruling = Pick<Citation, 'verdict' | 'reason'> & { line?: Passage };

/** Ends with the same answer, in which more citations have a verdict. Never throws. */
export async function* reviewClaims(answer: Answer, models: Models, run: Run): AsyncIterable<AnswerEvent> {
  Object.assign(run.trace, structuredClone(answer.trace));
  const citationsOf = ({ references }: Clause) =>
    answer.citations.filter(
      ({ start, check }) => check !== 'invalid' && references.some((each) => each.start === start),
    );
  const clauses = answer.mode === 'model' ? clausesOfAnswer(answer.text, answer.sources) : [];
  const undecided = clauses.filter(
    (clause) => citationsOf(clause).length > 0 && citationsOf(clause).every(isUndecided),
  );
  const toReview = undecided.slice(0, MAX_SENTENCES);
  const changes = new Map<Citation, Citation>();
  const notes =
    undecided.length > toReview.length
      ? [`the first ${toReview.length} of ${undecided.length} sentences were judged.`]
      : [];
  try {
    yield { type: 'status', text: 'Finding the model' };
    const caller = toReview.length > 0 ? await callerFor(models, run) : undefined;
    for (const [at, clause] of toReview.entries()) {
      yield { type: 'status', text: `Checking claim ${at + 1} of ${toReview.length}` };
      const cited = clause.claim.cites.flatMap(({ source }) => answer.sources[source] ?? []);
      const ruling = caller && (await askForRuling(clause, cited, caller, run));
      for (const citation of citationsOf(clause)) changes.set(citation, withRuling(citation, ruling ?? {}, answer));
    }
  } catch (error) {
    notes.push(run.signal.aborted ? 'stopped.' : `not all sentences were judged. ${messageOf(error)}`);
  }

  const citations = answer.citations.map((citation) => changes.get(citation) ?? citation);
  const outdated = findingsOf(answer.text, answer);
  const kept = answer.warnings.filter(({ text }) => !outdated.includes(text) && !text.startsWith(NOTE));
  const findings = answer.mode === 'model' && answer.text ? findingsOf(answer.text, { ...answer, citations }) : [];
  const warnings = [...kept, ...[...findings, ...notes.map((note) => `${NOTE} ${note}`)].map((text) => ({ text }))];
  yield { type: 'done', answer: { ...answer, citations, warnings, trace: run.trace } };
}

/** The first of the chosen models that can be reached. */
async function callerFor(models: Models, run: Run): Promise<ModelCaller> {
  let fault = new Error('No model is connected. Choose one, then check again.');
  for (const choice of models.choices()) {
    try {
      return new ModelCaller(await run.stage('connect', () => models.open(choice, { signal: run.signal })), run);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      fault = error;
    }
  }
  throw fault;
}

async function askForRuling({ claim }: Clause, cited: Passage[], caller: ModelCaller, run: Run): Promise<Ruling> {
  const passages = await allowedPassages(cited, run.files.index);
  if (passages.length < cited.length)
    return { reason: 'Its source is ignored or gone by now, so no model was sent it.' };
  const masking = await withFiles(run.settings.masking ?? {}, passages, run.files);
  const question = `Do the sources show this?\n${claim.text
    .replace(/\s+/g, ' ')
    .replace(/ ([.,;:])(?= |$)/g, '$1')
    .trim()}`;
  const parts = { rules: RULES, history: [], passages, question, masking };
  const { messages, sources } = buildPrompt(parts, Math.min(caller.room.prompt, LARGEST_PROMPT));
  const { text } = await caller.complete('verify', messages);
  return readRuling(withReasoningApart({ ...emptyAnswer(), mode: 'model', text }).text, sources);
}

function readRuling(reply: string, sources: Passage[]): Ruling {
  const verdict = /^[\s*#>-]*verdict\W+(supported|contradicted|not[ _-]shown)\W*$/im.exec(reply)?.[1]?.toLowerCase();
  if (!verdict) return { reason: 'The model gave no verdict.' };
  if (verdict.startsWith('not')) return { verdict: 'notShown' };
  const quoted = /^[\s*#>-]*line\**:\**\s*(?:```\w*\n)?(.+)/im.exec(reply)?.[1] ?? '';
  const line = findQuoted(quoted, sources);
  if (!line) return { reason: 'The model quoted no line of the source, so its verdict does not count.' };
  return verdict === 'supported'
    ? { verdict, line }
    : { verdict: 'contradicted', reason: 'The model reads the source otherwise.', line };
}

/** Finds the source line that the model quoted. Spacing, surrounding quotes and a leading line number are ignored. */
function findQuoted(quoted: string, sources: Passage[]): Passage | undefined {
  const withoutSpaces = (text: string) => text.replace(/\s+/g, '');
  const unnumbered = quoted.trim().replace(/^\d+[:.|\t] ?/, '');
  const variants = [quoted, unnumbered, unnumbered.replace(/^([`"'])(.+)\1$/, '$2')]
    .map(withoutSpaces)
    .filter((each) => /[\p{L}\d]/u.test(each));
  const lines = sources.flatMap(({ path, startLine, text }) =>
    text.split('\n').map((line, row) => ({ path, startLine: startLine + row, endLine: startLine + row, text: line })),
  );
  const isPartOf = (text: string) =>
    variants.some((each) => each.length >= SHORTEST_QUOTATION && withoutSpaces(text).includes(each));
  return lines.find(({ text }) => variants.includes(withoutSpaces(text))) ?? lines.find(({ text }) => isPartOf(text));
}

function withRuling(citation: Citation, { verdict, reason, line }: Ruling, { sources }: Answer): Citation {
  const ruled: Citation = { ...citation, verdict, reason, ...(verdict && { byModel: true }) };
  if (!line) return ruled;
  if (verdict === 'contradicted') ruled.instead = line;
  const { startLine, endLine } = line;
  const holds = (source?: Passage) =>
    source?.path === line.path && source.startLine <= startLine && endLine <= source.endLine;
  return holds(sources[citation.source - 1]) ? { ...ruled, startLine, endLine, shownIn: undefined } : ruled;
}
