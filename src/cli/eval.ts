import { Command } from 'commander';
import type { AnswerMeasures } from '../answering/evaluation/measure';
import type { LiveIndex, SearchOptions } from '../engine/index';
import { meanMetrics, metricsOf, type Metrics } from '../retrieval/metrics';
import { assistantFor, withModelOptions, type ModelFlags } from './ask-model';
import type { LabelledQuery } from './labelled-set';
import { positiveInteger, withIndex, withSharedOptions, type SharedFlags } from './session';
import { colours, note, print, printJson } from './terminal';

type Mode = NonNullable<SearchOptions['mode']>;
type Flags = SharedFlags & ModelFlags & { depth: number };

const NAMED_MISSING_FILES = 5;

async function score(index: LiveIndex, queries: LabelledQuery[], mode: Mode, depth: number): Promise<Metrics> {
  const all = [];
  for (const { query, files } of queries) {
    const { results } = await index.search(query, { mode, limit: depth });
    all.push(
      metricsOf(
        results.map(({ path }) => path),
        files,
        depth,
      ),
    );
  }
  return meanMetrics(all);
}

async function noteMissingFiles(index: LiveIndex, queries: LabelledQuery[]): Promise<void> {
  const indexed = new Set(await index.files());
  const missing = [...new Set(queries.flatMap(({ files }) => files))].filter((path) => !indexed.has(path));
  if (missing.length === 0) return;
  const named = missing.slice(0, NAMED_MISSING_FILES).join(', ');
  note(
    `Labelled files that are not indexed count as misses (${missing.length}): ${named}. Paths are relative to --root.`,
  );
}

/** Only a model that the command names is asked: a whole set takes a while, and may cost money. */
async function measureModel(index: LiveIndex, queries: LabelledQuery[], flags: Flags) {
  if (flags.provider === 'none' || (flags.provider === 'auto' && !flags.url && !flags.model)) return undefined;
  const { measureAnswers } = await import('../answering/evaluation/measure');
  const answers = await measureAnswers(
    await assistantFor(index, flags),
    queries.map(({ query }) => query),
  );
  answers.failures.forEach(note);
  return answers;
}

function show(rows: [Mode, Metrics][], answers: AnswerMeasures | undefined, heading: string): void {
  const line = (name: string, cells: string[]) => name.padEnd(10) + cells.map((cell) => cell.padStart(11)).join('');
  print(heading);
  print(colours.bold(line('', ['NDCG', 'MRR', 'precision', 'recall'])));
  for (const [mode, { ndcg, mrr, precision, recall }] of rows) {
    print(
      line(
        mode,
        [ndcg, mrr, precision, recall].map((value) => value.toFixed(3)),
      ),
    );
  }
  if (!answers) return;
  const percent = (share?: number) => (share === undefined ? 'none' : `${Math.round(share * 100)}%`);
  print(`\nThe model answered ${answers.answered} of ${answers.questions}, with ${answers.citations} citations.`);
  print(`Matched citations: ${percent(answers.matchedShare)}. Refusals: ${percent(answers.refusalShare)}.`);
}

export function evalCommand(): Command {
  const command = new Command('eval')
    .description('score search on your own labelled questions; with a model named, its answers too')
    .argument('<set>', 'a JSON file: { "queries": [{ "query": "…", "files": ["src/a.ts"] }] }')
    .option('-k, --depth <n>', 'how many results are judged', positiveInteger, 10);
  return withSharedOptions(withModelOptions(command)).action(async (file: string, flags: Flags) => {
    const queries = await (await import('./labelled-set')).readLabelledSet(file);
    const evaluate = async (index: LiveIndex) => {
      await noteMissingFiles(index, queries);
      const rows: [Mode, Metrics][] = [];
      for (const mode of flags.keywordsOnly ? (['keywords'] as const) : (['keywords', 'vectors', 'both'] as const)) {
        rows.push([mode, await score(index, queries, mode, flags.depth)]);
      }
      const answers = await measureModel(index, queries, flags);
      if (flags.json) printJson({ queries: queries.length, k: flags.depth, ...Object.fromEntries(rows), answers });
      else show(rows, answers, `${queries.length} queries, the first ${flags.depth} results of each, by file`);
    };
    await withIndex(command, evaluate, 'all');
  });
}
