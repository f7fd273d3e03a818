// What a team server answers. Its OpenAPI document shows these, and a client checks replies against them.
import * as z from 'zod/mini';

const notices = z.array(z.string());
const place = { repository: z.string(), commit: z.optional(z.string()), path: z.string() };
const lines = { startLine: z.number(), endLine: z.number() };
const passage = { ...place, ...lines, text: z.string() };
const fit = { weak: z.boolean(), strength: z.optional(z.number()), notices };
const call = z.looseObject({
  ...place,
  line: z.number(),
  caller: z.string(),
  callee: z.string(),
  certainty: z.enum(['resolved', 'possible']),
  definition: z.looseObject({ ...place, line: z.number() }),
});
const symbols = z.array(z.looseObject({ ...place, ...lines, symbol: z.string(), line: z.number() }));
const calls = z.looseObject({ calls: z.array(call), symbols, notices });

const repository = z.looseObject({
  name: z.string(),
  /** `waiting`: it has no index yet. `failed`: its last refresh did, and an earlier index may still be searched. */
  state: z.enum(['waiting', 'refreshing', 'ready', 'failed']),
  error: z.optional(z.string()),
  commit: z.optional(z.string()),
  origin: z.optional(z.string()),
  indexedAt: z.optional(z.string()),
  files: z.number(),
  chunks: z.number(),
  embedded: z.number(),
});

export type RepositoryStatus = z.infer<typeof repository>;

export const REPLIES = {
  search: z.looseObject({
    results: z.array(z.looseObject({ ...passage, score: z.number(), line: z.number() })),
    ...fit,
  }),
  context: z.looseObject({ passages: z.array(z.looseObject(passage)), map: z.optional(z.string()), ...fit }),
  definitions: z.looseObject({
    definitions: z.array(z.looseObject({ ...place, ...lines, name: z.string(), container: z.array(z.string()) })),
  }),
  references: z.looseObject({
    references: z.array(
      z.looseObject({ ...place, uses: z.array(z.looseObject({ line: z.number(), text: z.string() })) }),
    ),
  }),
  callers: calls,
  callees: calls,
  trace: z.looseObject({ steps: z.array(call), isCut: z.boolean(), symbols, notices }),
  map: z.looseObject({
    repository: z.string(),
    commit: z.optional(z.string()),
    parts: z.array(z.looseObject({ id: z.string(), name: z.string() })),
    dependencies: z.array(z.looseObject({ from: z.string(), to: z.string() })),
    notices,
  }),
  lines: z.looseObject(passage),
  indexed: z.looseObject({ files: z.array(z.looseObject(place)) }),
  status: z.looseObject({ repositories: z.array(repository) }),
  refresh: z.looseObject({ repositories: z.array(repository) }),
};

export const FAILURE = z.object({ error: z.string() });
