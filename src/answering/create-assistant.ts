import { applyEvent, emptyAnswer } from './answer';
import { AnswerCache } from './model/answer-cache';
import type { Assistant, AssistantHost, NamedLines } from './assistant';
import type { Advice } from './gather/advice';
import { reviewClaims } from './citations/model-review';
import { CurrentFiles } from './gather/current-files';
import { gather, type Material } from './gather/gather';
import { shortened, usesOf } from './gather/lookups';
import { withoutRepeats } from './gather/passages';
import { gatherGitHistory } from './gather/git-history';
import { Pipeline } from './pipeline';
import { Run } from './run';
import { Summarizer } from './summaries/summarizer';
import { SummaryStore } from './summaries/summary-store';
import { TokenLedger } from './model/token-ledger';

const USES_IN_AN_EXPLANATION = 2;

export function createAssistant(host: AssistantHost): Assistant {
  const files = new CurrentFiles(
    host.index,
    (path) => host.unsavedText?.(path),
    () => host.unsavedPaths?.() ?? [],
  );
  const ledger = new TokenLedger(host.stateDirectory);
  const cache = new AnswerCache(host.cacheDirectory ?? host.stateDirectory);
  const startRun = (signal = new AbortController().signal) => new Run(files, host.settings(), ledger, cache, signal);

  /** Returns a model's whole answer without streaming it, and without falling back to quoted passages. */
  async function writeWholeAnswer(text: string, gather: () => Promise<Material>, run: Run, localOnly?: boolean) {
    const job = { question: { text }, history: [], quotes: false, localOnly, gather };
    let answer = emptyAnswer();
    for await (const event of new Pipeline(job, host.models, run).events()) answer = applyEvent(answer, event);
    return answer;
  }
  const store = new SummaryStore(host.cacheDirectory ?? host.stateDirectory, () => host.workspaceName?.() ?? '');
  const summaries = new Summarizer(store, files, (text, gather, signal) =>
    writeWholeAnswer(text, gather, startRun(signal)),
  );

  return {
    summaries,

    ask(asked, { history = [], fresh, signal } = {}) {
      const run = startRun(signal);
      const question = { ...asked, text: asked.text.trim() };
      const job = { question, history, fresh, quotes: true };
      const search = async (budget: number, advice?: Advice) =>
        (await gatherGitHistory(question, history, budget, files, run.signal)) ??
        gather(question, history, budget, files, run.signal, advice);
      const addForModel = (material: Material, budget: number) => summaries.addToOverview(material, budget, run.signal);
      return new Pipeline({ ...job, gather: search, addForModel }, host.models, run).events();
    },

    explain(definition, { signal, localOnly } = {}) {
      const run = startRun(signal);
      const text = `In two or three sentences, without code blocks or lists: what does \`${definition.name}\` do, and what is it for?`;
      return writeWholeAnswer(text, () => materialOn(definition, run), run, localOnly);
    },

    checkClaims: (answer, { signal } = {}) => reviewClaims(answer, host.models, startRun(signal)),

    locate: (source, cited) => files.locate(source, cited),
  };
}

async function materialOn({ name, path, startLine, endLine }: NamedLines, { files, signal }: Run): Promise<Material> {
  const definition = await files.read(path, { startLine, endLine });
  const uses = definition ? (await usesOf(name, files, signal)).slice(0, USES_IN_AN_EXPLANATION) : [];
  return {
    attached: [],
    found: definition ? withoutRepeats([shortened(definition), ...uses]) : [],
    weak: false,
    notes: ['Source [1] is the definition. Any others are places that use the name.'],
    warnings: definition ? [] : [`${path} cannot be explained: it is ignored, missing or not indexed.`],
  };
}
