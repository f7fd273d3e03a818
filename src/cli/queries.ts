import { createInterface } from 'node:readline';
import { Command } from 'commander';
import { caveatsOf, rowOf, titleOf } from '../answering/trail';
import type { ContextReply, LiveIndex, SearchReply, SearchResult, Trail } from '../engine/index';
import { messageOf } from '../text/errors';
import { positiveInteger, UsageError, withIndex, withSharedOptions } from './session';
import { colours, locationOf, note, print, printable, printJson } from './terminal';

interface Reply {
  notices: string[];
}

interface QueryHandler<Answer> {
  ask: (index: LiveIndex, query: string) => Promise<Answer>;
  show: (answer: Answer, root: string) => void;
  /** The reply to a line of input that cannot be answered. */
  empty: object;
  /** A query to suggest when there is none. */
  example?: string;
}

const SHOWN_LINES = 4;
const WIDEST_LINE = 160;
const SYNTAX_HELP = `
A query is a name, a file name, some words, a question, or a pasted error. It may hold:
  path:src/api  path:*.test.ts   only these paths (-path: for all others)
  lang:python                    only this language
  kind:code|docs|tests           only this kind of file
  repo:billing                   only this repository of the team server
  '"exact phrase"'               only passages with these words in this order`;

function queryIn(line: string): string {
  try {
    const { query } = JSON.parse(line) as { query?: unknown };
    if (typeof query === 'string') return query;
  } catch {
    // Reported below, like any other line without a query.
  }
  throw new Error('Each line must be JSON like { "query": "some words" }.');
}

async function timed<Answer>(ask: () => Promise<Answer>): Promise<Answer & { ms: number }> {
  const start = performance.now();
  return { ...(await ask()), ms: Math.round((performance.now() - start) * 10) / 10 };
}

/** Prints a reply to each line of the standard input. A line that cannot be answered gets `empty` and an error. */
export async function answerLines(ask: (query: string) => Promise<object>, empty: object): Promise<void> {
  for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    if (!line.trim()) continue;
    const reply = timed(async () => ask(queryIn(line.trim())));
    printJson(await reply.catch((error: unknown) => ({ ...empty, ms: 0, error: messageOf(error) })));
  }
}

/** Answers the command's query, or one from each line of the standard input. */
export async function runQueryCommand<Answer extends Reply>(
  command: Command,
  handler: QueryHandler<Answer>,
): Promise<void> {
  const { ask, show, empty, example = '"where are errors logged?"' } = handler;
  const query = command.args.join(' ').trim();
  const { stdin } = command.opts<{ stdin?: boolean }>();
  if (stdin && query) throw new UsageError('Give either a query or --stdin, not both.');
  if (!stdin && !query) throw new UsageError(`The query is empty. Try: codecite ${command.name()} ${example}`);
  await withIndex(command, async (index, { json, root }) => {
    if (stdin) return answerLines((line) => ask(index, line), empty);
    const reply = await timed(() => ask(index, query));
    if (json) printJson(reply);
    else show(reply, root);
    reply.notices.forEach(note);
  });
}

function showResult(result: SearchResult, root: string): void {
  const { symbol, line, startLine, score, signals } = result;
  const name = symbol ? [...symbol.container.slice(-1), symbol.name].join(symbol.kind === 'section' ? ' › ' : '.') : '';
  print(`${colours.cyan(locationOf(root, result, line))}  ${colours.bold(printable(name))}`);
  const first = Math.max(0, line - startLine - 1);
  result.text
    .split('\n')
    .slice(first, first + SHOWN_LINES)
    .forEach((text, at) => {
      const number = startLine + first + at;
      const shown = printable(text.slice(0, WIDEST_LINE));
      print(`${colours.dim(String(number).padStart(6))}  ${number === line ? shown : colours.dim(shown)}`);
    });
  if (signals) {
    const parts = Object.entries(signals).sort((a, b) => b[1] - a[1]);
    print(
      colours.yellow(
        `        ${score.toFixed(2)} = ${parts.map(([signal, part]) => `${signal} ${part.toFixed(2)}`).join(' + ')}`,
      ),
    );
  }
  print();
}

function showTrail(trail: Trail, root: string): void {
  print(colours.bold(printable(titleOf(trail))));
  for (const entry of trail.entries) print(printable(rowOf(entry, locationOf(root, entry, entry.line))));
  for (const caveat of caveatsOf(trail)) print(colours.yellow(caveat));
  print();
}

function noteIfPoorMatch(found: number, weak: boolean): void {
  if (found === 0) note('Nothing was found. Try other words, or fewer filters.');
  else if (weak)
    note('Weak match: nothing in this folder seems to fit the query. These are only the closest passages.');
}

function queryCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .argument('[query...]')
    .option('--stdin', 'read { "query" } from each line, and print a JSON reply to each')
    .addHelpText('after', SYNTAX_HELP);
}

export function searchCommand(): Command {
  const command = queryCommand('search', 'find the passages that fit a query best')
    .option('-k, --limit <n>', 'how many results', positiveInteger, 10)
    .option('--explain', "show each signal's part in a score");
  return withSharedOptions(command).action((_, { limit, explain }: { limit: number; explain?: boolean }) =>
    runQueryCommand<SearchReply>(command, {
      ask: (index, query) => index.search(query, { limit, explain }),
      empty: { results: [] },
      show({ results, weak }, root) {
        for (const result of results) showResult(result, root);
        noteIfPoorMatch(results.length, weak);
      },
    }),
  );
}

export function contextCommand(): Command {
  const command = queryCommand('context', 'print the passages that a model would be given').option(
    '--budget <tokens>',
    'how much to print',
    positiveInteger,
    6000,
  );
  return withSharedOptions(command).action((_, { budget }: { budget: number }) =>
    runQueryCommand<ContextReply>(command, {
      ask: (index, query) => index.context(query, budget),
      empty: { passages: [] },
      show({ passages, map, trail, weak }, root) {
        if (map) print(`${colours.bold('Map')}\n${printable(map)}\n`);
        if (trail) showTrail(trail, root);
        for (const passage of passages) {
          const within = passage.within ? `  ${colours.bold(printable(passage.within))}` : '';
          print(
            `${colours.cyan(locationOf(root, passage, passage.startLine, passage.endLine))}${within}\n${printable(passage.text)}\n`,
          );
        }
        noteIfPoorMatch(passages.length, weak);
      },
    }),
  );
}
