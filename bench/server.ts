// Serves labelled sets as repositories, and measures ranking, time and memory. docs/team.md has the method.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { metricsOf } from '../src/retrieval/metrics';
import { startServer, tokenFor } from '../test/support/team-server';
import { eventually } from '../test/support/workspace';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { queries: { type: 'string', default: '5' }, 'keywords-only': { type: 'boolean' } },
});
if (positionals.length !== 3)
  throw new Error('Usage: npm run bench:server -- CORPORA SETS WORK [--queries N] [--keywords-only]');
const [corpora, setsFolder, work] = positionals.map((folder) => path.resolve(folder));
const flags = ['--index-dir', path.join(work, 'indexer'), ...(values['keywords-only'] ? ['--keywords-only'] : [])];
const CLIENTS = 20;

const sets = fs
  .readdirSync(setsFolder)
  .sort()
  .map((file) => JSON.parse(fs.readFileSync(path.join(setsFolder, file), 'utf8')));
const allNames = sets.map(({ name }) => name);

let seed = 1;
const random = () => (seed = (seed * 48_271) % 2_147_483_647);
const shuffled = (items) =>
  items
    .map((item) => [random(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);
const drawn = sets.map(({ name, queries }) => shuffled(queries).map((query) => ({ ...query, name })));
const sample = shuffled(drawn.flatMap((queries) => queries.slice(0, Number(values.queries))));
const warmUp = drawn.map((queries) => queries.at(-1));

const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
const percentile = (numbers, share) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length * share)];
const report = (what, figures) =>
  console.log(
    what,
    JSON.stringify(figures, (_, value) => (typeof value === 'number' ? Number(value.toFixed(3)) : value)),
  );

async function serving(names, limits, args, use) {
  const file = path.join(work, 'server.json');
  const repositories = names.map((name) => ({ name, source: path.join(corpora, name) }));
  const config = { store: 'store', repositories, tokens: [tokenFor('all-token', '*')], refreshMinutes: 0 };
  fs.mkdirSync(work, { recursive: true });
  fs.writeFileSync(file, JSON.stringify({ ...config, limits: { requestsPerMinute: 1e6, ...limits } }));
  const server = await startServer(file, { args: [...flags, ...args] });
  try {
    return await use(server);
  } finally {
    await server.stop();
  }
}

async function usageOf(server) {
  const { text } = await server.call('/metrics');
  const read = (name) => Number(new RegExp(`^${name} (.*)`, 'm').exec(text)[1]);
  return { cpuMs: read('process_cpu_seconds_total') * 1000, megabytes: read('process_resident_memory_bytes') / 1e6 };
}

/** One client asks each query once. A result from another repository earns nothing. */
async function measure(server, queries, { filtered = false } = {}) {
  const search = async ({ name, query }) => {
    const { json, status } = await server.call('/v1/search', { query: filtered ? `repo:${name} ${query}` : query });
    if (status !== 200) throw new Error(json.error);
    return json;
  };
  for (const query of warmUp) await search(query);
  const rows = [];
  let before = await usageOf(server);
  for (const { name, query, files } of queries) {
    const { results, ms } = await search({ name, query });
    const paths = results.map((result) => (result.repository === name ? result.path : ''));
    const after = await usageOf(server);
    rows.push({
      ms,
      cpuMs: after.cpuMs - before.cpuMs,
      megabytes: after.megabytes,
      ...metricsOf(paths, files, 10),
      isShown: paths.some(Boolean),
    });
    before = after;
  }
  const column = (name) => rows.map((row) => Number(row[name]));
  return {
    ndcg: mean(column('ndcg')),
    rightRepositoryShown: mean(column('isShown')),
    medianMs: percentile(column('ms'), 0.5),
    p95Ms: percentile(column('ms'), 0.95),
    medianCpuMs: percentile(column('cpuMs'), 0.5),
    meanCpuMs: mean(column('cpuMs')),
    peakMegabytes: Math.max(...column('megabytes')),
  };
}

async function crowd(server) {
  const waiting = drawn.flatMap((queries) => queries.slice(-3, -1));
  const [statuses, start, searches] = [{}, performance.now(), waiting.length];
  const client = async () => {
    while (waiting.length > 0) {
      const { status } = await server.call('/v1/search', { query: waiting.pop().query });
      statuses[status] = (statuses[status] ?? 0) + 1;
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  return {
    statuses,
    perSecond: (searches * 1000) / (performance.now() - start),
    megabytes: (await usageOf(server)).megabytes,
  };
}

const repositories = await serving(allNames, {}, [], async (server) => {
  const { json } = await server.call('/v1/refresh', {});
  let all = json.repositories;
  await eventually(async () => {
    await new Promise((resolve) => setTimeout(resolve, 2000));
    all = (await server.call('/v1/status')).json.repositories;
    return all.every(({ state }) => state === 'ready' || state === 'failed');
  });
  for (const { name, error } of all) if (error) throw new Error(`${name}: ${error}`);
  return all.sort((a, b) => b.chunks - a.chunks);
});
const total = (field) => repositories.reduce((sum, repository) => sum + repository[field], 0);
report('indexed', {
  files: total('files'),
  chunks: total('chunks'),
  embedded: total('embedded'),
  queries: sample.length,
  largest: repositories[0],
});

const reading = (names, limits, use) => serving(names, limits, ['--read-only'], use);
const four = [0, 1, 2, 3].map((quarter) => repositories[Math.floor((quarter * repositories.length) / 4)].name);
report('the largest alone', await reading([repositories[0].name], {}, (server) => measure(server, sample)));
report(`four (${four})`, await reading(four, {}, (server) => measure(server, sample)));
await reading(allNames, {}, async (server) => {
  report('all', await measure(server, sample));
  report(`all, ${CLIENTS} clients`, await crowd(server));
});
report('all, memoryMb 256', await reading(allNames, { memoryMb: 256 }, (server) => measure(server, sample)));
report('all, with repo:', await reading(allNames, {}, (server) => measure(server, sample, { filtered: true })));
