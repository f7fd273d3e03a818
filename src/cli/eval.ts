import { Command } from 'commander';
import type { AnswerMeasures } from '../answering/evaluation/measure';
import type { LiveIndex, SearchOptions } from '../engine/index';
import { meanMetrics, metricsOf, type Metrics } from '../retrieval/metrics';
import { assistantFor, withModelOptions, type ModelFlags } from './ask-model';
import type { LabelledQuery } from './labelled-set';
import { positiveInteger, UsageError, withIndex, withSharedOptions, type SharedFlags } from './session';
import { colours, note, print, printJson } from './terminal';

type Mode = NonNullable<SearchOptions['mode']>;
type Flags = SharedFlags & ModelFlags & { depth: number; compare?: string };

const NAMED_MISSING_FILES = 5;
const SHARES = [
  ['  matched', 'matchedShare'],
  ['    confirmed', 'confirmedShare'],
  ['  flagged', 'flaggedShare'],
  ['    contradicted', 'contradictedShare'],
  ['  not checked', 'uncheckedShare'],
  ['  pinpointed', 'pinpointedShare'],
  ['Refusals', 'refusalShare'],
] as const;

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
const namesModel = ({ provider, url, model }: Flags) =>
  provider !== 'none' && (provider !== 'auto' || !!url || !!model);

async function measureModel(index: LiveIndex, queries: LabelledQuery[], flags: Flags) {
  const { measureAnswers } = await import('../answering/evaluation/measure');
  const answers = await measureAnswers(
    await assistantFor(index, flags),
    queries.map(({ query }) => query),
  );
  answers.failures.forEach(note);
  return answers;
}

/** A column for each set of instructions. */
function showAnswers(columns: AnswerMeasures[]): void {
  const percent = (share?: number) => (share === undefined ? 'none' : `${Math.round(share * 100)}%`);
  const row = (name: string, cells: string[]) => name.padEnd(22) + cells.map((cell) => cell.padStart(16)).join('');
  print(`\n${colours.bold(row('Answers', columns.length > 1 ? ['--instructions', '--compare'] : []))}`);
  print(
    row(
      'Answered',
      columns.map(({ answered, questions }) => `${answered} of ${questions}`),
    ),
  );
  print(
    row(
      'Citations',
      columns.map(({ citations }) => String(citations)),
    ),
  );
  for (const [name, key] of SHARES)
    print(
      row(
        name,
        columns.map((column) => percent(column[key])),
      ),
    );
}

function show(rows: [Mode, Metrics][], heading: string): void {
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
}

export function evalCommand(): Command {
  const command = new Command('eval')
    .description('score search on your own labelled questions; with a model named, its answers too')
    .argument('<set>', 'a JSON file: { "queries": [{ "query": "…", "files": ["src/a.ts"] }] }')
    .option('-k, --depth <n>', 'how many results are judged', positiveInteger, 10)
    .option('--compare <text>', 'answer again with these instructions in place of --instructions, and show both');
  return withSharedOptions(withModelOptions(command)).action(async (file: string, flags: Flags) => {
    if (flags.compare !== undefined && !namesModel(flags))
      throw new UsageError('--compare compares the answers of a model. Name one with --model, --provider or --url.');
    const queries = await (await import('./labelled-set')).readLabelledSet(file);
    const evaluate = async (index: LiveIndex) => {
      await noteMissingFiles(index, queries);
      const rows: [Mode, Metrics][] = [];
      for (const mode of flags.keywordsOnly ? (['keywords'] as const) : (['keywords', 'vectors', 'both'] as const)) {
        rows.push([mode, await score(index, queries, mode, flags.depth)]);
      }
      const answers = namesModel(flags) ? await measureModel(index, queries, flags) : undefined;
      const { compare: instructions } = flags;
      const compared =
        instructions === undefined ? undefined : await measureModel(index, queries, { ...flags, instructions });
      if (flags.json)
        return printJson({ queries: queries.length, k: flags.depth, ...Object.fromEntries(rows), answers, compared });
      show(rows, `${queries.length} queries, the first ${flags.depth} results of each, by file`);
      if (answers) showAnswers(compared ? [answers, compared] : [answers]);
    };
    await withIndex(command, evaluate, 'all');
  });
}
