// The routes under /v1 that answer with JSON.
import { z } from 'zod';
import type { Index } from '../../engine/index';
import { REPLIES } from '../../engine/team/replies';
import { HttpError } from '../http-error';
import { post, repositories, words, type Call, type Route } from './route';

const query = words.describe('Words, a name or a question. May hold "phrases", repo:, path:, lang: and kind:.');
const name = words.max(1000).describe('A name, or Container.name.');
const symbol = name.describe("A name, Container.name, or the repository/path:line of a definition's name.");
const file = { repository: z.string(), path: z.string() };
const line = z.int().min(1).optional();

async function ask(call: Call, wanted: string[] | undefined, asking: (index: Index) => Promise<object>) {
  const scope = await call.library.scopeFor(call.token, wanted);
  return scope.named(await asking(scope.index));
}

const statusOf = ({ library, token }: Call, wanted?: string[]) => ({
  repositories: library.sourcesFor(token, wanted).map(({ name }) => library.statusOf(name)),
});

const calls = (which: 'callers' | 'callees', summary: string) =>
  post(summary, { symbol, repositories }, REPLIES[which], (body, call) =>
    ask(call, body.repositories, (index) => index[which](body.symbol, call.signal)),
  );

export const ROUTES = {
  search: post(
    'The passages that fit a query best.',
    {
      query,
      repositories,
      limit: z.int().min(1).max(100).default(10),
      quick: z.boolean().optional().describe('For a first list while somebody types.'),
      explain: z.boolean().optional().describe("Adds each signal's part in a score."),
    },
    REPLIES.search,
    ({ query, repositories, ...options }, call) => ask(call, repositories, (index) => index.search(query, options)),
  ),
  context: post(
    'The passages that a model should get, within a budget in tokens.',
    { query, repositories, budget: z.int().min(1).max(100_000).default(6000) },
    REPLIES.context,
    (body, call) => ask(call, body.repositories, (index) => index.context(body.query, body.budget)),
  ),
  definitions: post('Where a name is defined.', { name, repositories }, REPLIES.definitions, (body, call) =>
    ask(call, body.repositories, async (index) => ({ definitions: await index.definitions(body.name) })),
  ),
  references: post('The lines that use a symbol.', { name: symbol, repositories }, REPLIES.references, (body, call) =>
    ask(call, body.repositories, async (index) => ({ references: await index.references(body.name) })),
  ),
  callers: calls('callers', 'The calls of a symbol, within each repository that defines it.'),
  callees: calls('callees', 'What a symbol calls in its repository.'),
  trace: post(
    'The calls from a symbol onward or back, or the paths to another.',
    { symbol, repositories, to: symbol.optional(), direction: z.enum(['callees', 'callers']).optional(), depth: line },
    REPLIES.trace,
    ({ symbol, repositories, ...options }, call) =>
      ask(call, repositories, (index) => index.trace(symbol, options, call.signal)),
  ),
  lines: post(
    'An indexed file, or some of its lines, with secrets masked.',
    { ...file, startLine: line, endLine: line },
    REPLIES.lines,
    ({ repository, path, startLine = 1, endLine = Infinity }, call) =>
      ask(call, [repository], async (index) => {
        const passage = await index.read(`${repository}/${path}`, { startLine, endLine });
        if (passage) return passage;
        throw new HttpError(404, 'No indexed file has this path and these lines. Give a path as a search returns it.');
      }),
  ),
  indexed: post(
    'Those of the files that are indexed.',
    { files: z.array(z.strictObject(file)).max(200) },
    REPLIES.indexed,
    ({ files }, call) =>
      ask(call, undefined, async (index) => {
        const paths = await index.allowed(files.map(({ repository, path }) => `${repository}/${path}`));
        return { files: paths.map((path) => ({ path })) };
      }),
  ),
  status: {
    summary: "The token's repositories, with the commit of each and why a refresh failed.",
    reply: REPLIES.status,
    isLight: true,
    answer: (_, call) => Promise.resolve(statusOf(call)),
  },
  refresh: {
    ...post(
      'Has repositories fetched and indexed now.',
      { repositories, wait: z.boolean().default(false).describe('Answer only when that has ended.') },
      REPLIES.refresh,
      async ({ repositories, wait }, call) => {
        const ended = call.library.refresh(call.library.sourcesFor(call.token, repositories));
        if (wait) await ended;
        return statusOf(call, repositories);
      },
    ),
    isLight: true,
  },
} satisfies Record<string, Route>;
