import type { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { z } from 'zod';
import type { Index } from '../engine/index';
import { withFiles, type Masking } from '../text/mask';
import { describeContext, describeDefinitions, describeReferences, describeSearch, describeUnparsed } from './results';

const query = z
  .string()
  .trim()
  .min(1, 'Give a question, a name or an error message to look for.')
  .describe(
    'A question, a name or an error message. May hold "exact phrases" and the filters path:DIR, lang:NAME and kind:code|docs|tests.',
  );

const name = (description: string) => z.string().trim().min(1, 'Give a name.').describe(description);

const limit = (description: string, usual: number) => z.int().min(1).max(100).default(usual).describe(description);

const annotations = { readOnlyHint: true, openWorldHint: false };

/** `refresh` brings the index up to date, or resolves with why it is behind. */
export function registerTools(
  server: McpServer,
  index: Index,
  refresh: () => Promise<string | undefined>,
  masking: Masking,
): void {
  async function reply(describe: () => Promise<string>) {
    const warning = await refresh();
    const text = await describe();
    return { content: [{ type: 'text' as const, text: warning ? `${warning}\n\n${text}` : text }] };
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
        'Returns the passages needed to answer a question about the workspace, best first and within a budget. Unlike search, it takes several passages from the best files. Use it to learn how something works.',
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
        'Lists the lines of code that use this exact name, by file, most uses first. Comments and strings are left out. Different things with the same name are not told apart.',
      inputSchema: {
        name: name('A case-sensitive name without its class or module, such as parse.'),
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
}
