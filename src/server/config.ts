import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { isFolder } from '../store/shared-vectors';
import { messageOf } from '../text/errors';
import { decode } from '../workspace/decode';

export const EVERY_REPOSITORY = '*';

const text = z.string().trim().min(1);
const count = (usual: number) => z.int().min(1).default(usual);

const repository = z.strictObject({
  name: text.regex(/^[^\p{Cc}*"/]+(\/[^\p{Cc}*"/]+)*$/u, 'A name holds no * or ", and has no / at either end.'),
  source: text,
  branch: text.optional(),
});

const token = z.strictObject({
  name: text,
  sha256: text.toLowerCase().regex(/^[\da-f]{64}$/, 'Give the hash of the token, as 64 hex digits.'),
  repositories: z.union([z.array(text), z.literal(EVERY_REPOSITORY).transform((every): string[] => [every])]),
});

const limits = z.strictObject({
  memoryMb: count(1024),
  repositoriesPerSearch: count(4),
  requestsPerMinute: count(1200),
  concurrentRequests: count(4),
  waitingRequests: z.int().min(0).default(64),
  bodyBytes: count(256 * 1024),
});

/** Strict, since a misspelt "tokens" would open the server to all. */
const configSchema = z
  .strictObject({
    store: text,
    repositories: z.array(repository),
    tokens: z.array(token).default([]),
    hosts: z.array(text.toLowerCase().regex(/^[\w.-]+$/, 'Give a name without a scheme or a port.')).default([]),
    refreshMinutes: z.number().min(0).max(20_000).default(15),
    limits: limits.prefault({}),
  })
  .superRefine(({ repositories, tokens }, context) => {
    const names = repositories.map(({ name }) => name.toLowerCase());
    names.forEach((name, at) => {
      if (names.some((other, place) => place !== at && `${name}/`.startsWith(`${other}/`)))
        context.addIssue({ code: 'custom', path: ['repositories', at, 'name'], message: NAME_CONFLICT });
    });
    if (new Set(tokens.map(({ sha256 }) => sha256)).size < tokens.length)
      context.addIssue({ code: 'custom', path: ['tokens'], message: 'Two tokens have the same hash. Remove one.' });
  });

const NAME_CONFLICT = 'Another repository has this name, or its start up to a /. Rename one.';

export type Config = z.infer<typeof configSchema>;
export type Source = z.infer<typeof repository>;
export type Token = z.infer<typeof token>;

/** A URL, or ssh's `user@host:path`. */
export const isGitAddress = (source: string) => /^([a-z][a-z\d+]+:\/\/|[\w.-]+@[\w.-]+:)/i.test(source);

/** The file's JSON, without validation or defaults. */
export function readJson(file: string): unknown {
  try {
    return JSON.parse(decode(fs.readFileSync(file)) ?? '');
  } catch (error) {
    // A syntax error quotes the file, in which an address may hold a password.
    const position = /at position \d+/.exec(messageOf(error))?.[0];
    const fault = error instanceof SyntaxError ? ['is not JSON', position] : [`cannot be read (${messageOf(error)})`];
    throw new Error(`${file} ${fault.join(' ').trim()}. "codecite help serve" shows what it must hold.`, {
      cause: error,
    });
  }
}

/** Relative folders are resolved against the config file's folder. */
export function readConfig(file: string): Config {
  const parsed = configSchema.safeParse(readJson(file));
  if (!parsed.success) throw new Error(`${file} needs correcting:\n${z.prettifyError(parsed.error)}`);
  const { store, repositories } = parsed.data;
  const folder = (given: string) => path.resolve(path.dirname(file), given);
  return {
    ...parsed.data,
    store: isFolder(store) ? folder(store) : store,
    repositories: repositories.map((each) =>
      isGitAddress(each.source) ? each : { ...each, source: folder(each.source) },
    ),
  };
}
