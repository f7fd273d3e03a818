import type { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { z } from 'zod';
import type { Index } from '../engine/index';
import { withFiles, type Masking } from '../text/mask';
import { describeCalls, describeTrace, MAX_CALLS, USUAL_CALLS } from './calls';
import { describeMap } from './map';
import { describeContext, describeDefinitions, describeReferences, describeSearch, describeUnparsed } from './results';
import { describeVerification } from './verify';

const query = z
  .string()
  .trim()
  .min(1, 'Give a question, a name or an error message to look for.')
  .describe(
    'A question, a name or an error message. May hold "exact phrases" and the filters path:DIR, lang:NAME and kind:code|docs|tests.',
  );

const name = (description: string) => z.string().trim().min(1, 'Give a name.').describe(description);

const limit = (description: string, usual: number) => z.int().min(1).max(100).default(usual).describe(description);

const symbol = name("A name, Container.name, or the path:line of a definition's name.");

const CALL_LISTS = [
  [
    'callers',
    'Find callers',
    'Lists the calls of a function, method or class, each with its caller and its line. Things with the same name are told apart, guesses are marked "possible", and tests come last.',
  ],
  [
    'callees',
    'Find callees',
    'Lists what a function calls in this workspace, in order, with where each is defined. Guesses are marked "possible".',
  ],
] as const;

const annotations = { readOnlyHint: true, openWorldHint: false };

/** `refresh` brings the index up to date, or resolves with why it is behind. `footer` ends each reply. */
export function registerTools(
  server: McpServer,
  index: Index,
  refresh: () => Promise<string | undefined>,
  masking: Masking,
  footer = () => '',
): void {
  async function reply(describe: () => Promise<string>) {
    const warning = await refresh();
    const text = await describe();
    return { content: [{ type: 'text' as const, text: [warning, text, footer()].filter(Boolean).join('\n\n') }] };
  }

  server.registerTool(
    'search',
    {
      title: 'Search the workspace',
      description:
        "Ranks the workspace's code and docs by keywords, symbols and meaning, and returns the best passages with paths and line numbers. Use it to find where something is when you do not know its exact words.",
      inputSchema: { query, limit: limit('The most passages to return.', 8) },
      annotations,
    },
    ({ query, limit }, { signal }) =>
      reply(async () => {
        const found = await index.search(query, { limit }, signal);
        return describeSearch(found, await withFiles(masking, found.results, index));
      }),
  );

  server.registerTool(
    'context',
    {
      title: 'Gather context',
      description:
        'Returns the passages needed to answer a question about the workspace, best first and within a budget. Unlike search, it takes several passages from the best files. Use it to learn how something works. A question about the git history gets commits and diffs: why a line is as it is, when a name arrived, what changed lately, or what the last commit, the branch or the uncommitted changes do.',
      inputSchema: {
        query,
        budget: z.int().min(200).max(100_000).default(4000).describe('The most tokens of file text to return.'),
      },
      annotations,
    },
    ({ query, budget }, { signal }) =>
      reply(async () => {
        const found = await index.context(query, budget, signal);
        return describeContext(found, await withFiles(masking, found.passages, index));
      }),
  );

  server.registerTool(
    'definition',
    {
      title: 'Read a definition',
      description:
        'Returns the source of each function, class, type or constant with this exact name: bodies before declarations, source before tests.',
      inputSchema: {
        name: name('A case-sensitive name, such as parse or Parser.parse.'),
        limit: limit('The most definitions to return.', 5),
      },
      annotations,
    },
    ({ name, limit }, { signal }) =>
      reply(async () => {
        const definitions = await index.definitions(name, signal);
        const unparsed = definitions.length === 0 && describeUnparsed(await index.references(name, signal));
        if (unparsed) return `No definition was found. ${unparsed}`;
        const shown = definitions.slice(0, limit);
        const read = shown.map(async (definition) => ({
          definition,
          source: await index.read(definition.path, definition),
        }));
        return describeDefinitions(await Promise.all(read), definitions.length, await withFiles(masking, shown, index));
      }),
  );

  server.registerTool(
    'references',
    {
      title: 'Find references',
      description:
        'Lists the lines of code that use a symbol, by file, most uses first and tests last. Comments and strings are left out. A bare name gets every line with it, and what it means there. Guesses are marked "possible".',
      inputSchema: {
        name: name(
          'A case-sensitive name such as parse, or for one thing of that name, Parser.parse or its path:line.',
        ),
        limit: limit('The most files to list.', 20),
      },
      annotations,
    },
    ({ name, limit }, { signal }) =>
      reply(async () => {
        const files = await index.references(name, signal);
        return describeReferences(files, limit, await withFiles(masking, files.slice(0, limit), index));
      }),
  );

  for (const [which, title, description] of CALL_LISTS) {
    const limit = z.int().min(1).max(MAX_CALLS).default(USUAL_CALLS).describe('The most calls to list.');
    server.registerTool(
      which,
      { title, description, inputSchema: { symbol, limit }, annotations },
      (input, { signal }) => reply(() => describeCalls(which, input.symbol, input.limit, { index, masking, signal })),
    );
  }

  server.registerTool(
    'trace',
    {
      title: 'Trace calls',
      description:
        'Follows calls several steps deep: from a symbol onward, back to all that a change would affect, or along the shortest paths to another symbol. Guesses are marked "possible".',
      inputSchema: {
        from: symbol,
        to: z.string().trim().optional().describe('Another symbol, to get the shortest paths to it.'),
        direction: z.enum(['callees', 'callers']).default('callees').describe('callers goes backward.'),
        depth: z
          .int()
          .min(1)
          .optional()
          .describe('How many calls deep: 3 unless given, and no limit on the way to a symbol.'),
      },
      annotations,
    },
    ({ from, to, ...options }, { signal }) =>
      reply(() => describeTrace(from, { ...options, to: to || undefined }, { index, masking, signal })),
  );

  server.registerTool(
    'verify',
    {
      title: 'Verify citations',
      description:
        'Checks a text that cites lines as path:12-40 against the code: whether the names are there, and whether its calls, values and order hold. Use it on your answer before you give it, or on a document that may be stale.',
      inputSchema: {
        text: z
          .string()
          .trim()
          .min(1, 'Give the text to check.')
          .describe('Sentences with citations such as [src/a.ts:12-40], and names in backticks.'),
      },
      annotations,
    },
    ({ text }, { signal }) => reply(() => describeVerification(text, index, masking, signal)),
  );

  server.registerTool(
    'map',
    {
      title: 'Map the project',
      description:
        "Returns the project's main parts, which uses which, its entry points and a reading order, with each part's key symbols, docs and tests. Use it first in a project that you do not know.",
      inputSchema: {
        part: z.string().trim().optional().describe("A folder, a file or a part's id, to see what is inside."),
      },
      annotations,
    },
    ({ part }, { signal }) => reply(() => describeMap(part, { index, masking, signal })),
  );
}
