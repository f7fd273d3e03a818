import type { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { z } from 'zod';
import type { Index } from '../engine/index';
import {
  describeContext,
  describeDefinitions,
  describeReferences,
  describeSearch,
  describeUnparsed,
  type Masking,
} from './results';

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

const reply = (text: string) => ({ content: [{ type: 'text' as const, text }] });

/** `freshIndex` resolves when the index knows the files as they are now. */
export function registerTools(server: McpServer, freshIndex: () => Promise<Index>, masking: Masking): void {
  server.registerTool(
    'search',
    {
      title: 'Search the workspace',
      description:
        "Ranks the workspace's code and docs by keywords, symbols and meaning, and returns the best passages with paths and line numbers. Use it to find where something is when you do not know its exact words.",
      inputSchema: { query, limit: limit('The most passages to return.', 8) },
      annotations,
    },
    async ({ query, limit }, { signal }) => {
      const index = await freshIndex();
      return reply(describeSearch(await index.search(query, { limit }, signal), masking));
    },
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
    async ({ query, budget }, { signal }) => {
      const index = await freshIndex();
      return reply(describeContext(await index.context(query, budget, signal), masking));
    },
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
    async ({ name, limit }, { signal }) => {
      const index = await freshIndex();
      const definitions = await index.definitions(name, signal);
      const unparsed = definitions.length === 0 && describeUnparsed(await index.references(name, signal));
      if (unparsed) return reply(`No definition was found. ${unparsed}`);
      const read = definitions.slice(0, limit).map(async (definition) => ({
        definition,
        source: await index.read(definition.path, definition),
      }));
      return reply(describeDefinitions(await Promise.all(read), definitions.length, masking));
    },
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
    async ({ name, limit }, { signal }) => {
      const index = await freshIndex();
      return reply(describeReferences(await index.references(name, signal), limit, masking));
    },
  );
}
