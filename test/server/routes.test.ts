import assert from 'node:assert/strict';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { REPLIES } from '../../src/engine/team/replies';
import { runCli } from '../support/cli';
import { fakeOpenAi } from '../support/fake-openai';
import { filesIn } from '../support/sample-project';
import { BILLING, commit, configFile, PAYROLL, startServer, tokenFor } from '../support/team-server';
import { eventually, makeFolder, writeFiles } from '../support/workspace';

const SECRET = 'ghp_' + 'a1B2c3D4e5F6g7H8i9J0k1L2m3N4o5P6q7R8';
const SPACED = `\n# Notes\n\n  \n${'a long line of many words '.repeat(400)}\n\n\n## End\n\nLast.`;
const ABOUT_PAYROLL = /payroll|salary|confidential_bonus/;

describe('the team server', function () {
  this.timeout(300_000);
  let server, model, file, billing, head;

  before(async () => {
    model = await fakeOpenAi();
    billing = makeFolder();
    head = commit(billing, {
      ...BILLING,
      'src/gateway.ts': `export const gateway = { token: '${SECRET}' };\n`,
      'notes.md': SPACED,
      '.env': 'KEY=hidden\n',
    });
    file = configFile({
      repositories: [
        { name: 'billing', source: pathToFileURL(billing).href },
        { name: 'payroll', source: makeFolder(PAYROLL) },
      ],
      tokens: [tokenFor('all-token', '*'), tokenFor('billing-token', ['billing'])],
      hosts: ['codecite.test'],
    });
    server = await startServer(file, { args: ['--provider', 'openai', '--url', model.url, '--model', 'gpt-test'] });
    await server.ready();
  });
  after(() => Promise.all([server?.stop(), model?.close()]));

  const asBilling = (route, body) => server.call(route, body, 'billing-token');
  const places = ({ json }) => json.results.map(({ repository, path }) => `${repository} ${path}`);

  it('searches all repositories, by meaning too, and names the repository and the commit', async () => {
    const found = await server.call('/v1/search', { query: 'tax on an invoice total', explain: true });
    const [best] = found.json.results;
    assert.deepEqual([best.repository, best.path, best.commit], ['billing', 'src/tax.ts', head]);
    assert.equal(
      best.text,
      BILLING['src/tax.ts']
        .split('\n')
        .slice(best.startLine - 1, best.endLine)
        .join('\n'),
    );
    assert.ok(best.signals.meaning > 0);
    assert.ok(places(found).includes('payroll salary.py'));
  });

  it('narrows a search by the body and by repo:', async () => {
    for (const body of [
      { query: 'tax', repositories: ['payroll'] },
      { query: 'tax repo:PAY*' },
      { query: '-repo:billing tax' },
    ])
      assert.deepEqual(places(await server.call('/v1/search', body)), ['payroll salary.py']);
  });

  it('answers each route as its OpenAPI document says', async () => {
    const expected = {
      search: [{ query: 'addTax' }, /"path":"src\/tax.ts"/],
      context: [{ query: 'how is tax added?' }, /roundCents\(total/],
      definitions: [{ name: 'roundCents' }, /"path":"src\/money.ts"/],
      references: [{ name: 'roundCents' }, /"line":5/],
      callers: [{ symbol: 'billing/src/money.ts:1' }, /"caller":"addTax"/],
      callees: [{ symbol: 'addTax' }, /"callee":"roundCents"/],
      trace: [{ symbol: 'addTax', to: 'roundCents' }, /"depth":1/],
      lines: [{ repository: 'billing', path: 'src/tax.ts', startLine: 6, endLine: 6 }, /"text":"}"/],
      indexed: [
        { files: ['.env', 'notes.md'].map((path) => ({ repository: 'billing', path })) },
        /"files":\[{"path":"notes.md"/,
      ],
      status: [undefined, /"state":"ready"/],
      refresh: [{ wait: true }, /"state":"ready"/],
    };
    const { paths } = (await server.call('/v1/openapi.json', undefined, '')).json;
    assert.deepEqual(
      Object.keys(paths),
      [...Object.keys(expected), 'ask'].map((name) => `/v1/${name}`),
    );
    assert.deepEqual(paths['/v1/search'].post.requestBody.content['application/json'].schema.required, ['query']);
    for (const [name, [body, pattern]] of Object.entries(expected)) {
      const { json, text } = await server.call(`/v1/${name}`, body);
      assert.match(text, pattern as RegExp);
      assert.ok(REPLIES[name].safeParse(json).success, name);
    }
  });

  it('reads only indexed files, exactly, and keeps secrets out of replies and out of the store', async () => {
    const read = (path) => server.call('/v1/lines', { repository: 'billing', path });
    assert.equal((await read('notes.md')).json.text, SPACED);
    assert.equal((await read('src/gateway.ts')).json.text, "export const gateway = { token: '[MASKED]' };");
    for (const path of ['.env', '.git/config', '../payroll/salary.py', file])
      assert.equal((await read(path)).status, 404);
    assert.deepEqual((await server.call('/v1/search', { query: `"${SECRET}"` })).json.results, []);
    for (const stored of filesIn(path.join(path.dirname(file), 'store')))
      assert.ok(!fs.readFileSync(stored, 'latin1').toLowerCase().includes(SECRET.slice(4).toLowerCase()), stored);
  });

  it("shows a token nothing of another's repository", async () => {
    await server.call('/v1/search', { query: 'bonus before tax' });
    const replies = await Promise.all([
      asBilling('/v1/search', { query: 'bonus before tax' }),
      asBilling('/v1/search', { query: 'salery' }),
      asBilling('/v1/search', { query: 'tax repo:payroll' }),
      asBilling('/v1/search', { query: 'tax', repositories: ['billing', 'payroll'] }),
      asBilling('/v1/context', { query: 'what does this project do?' }),
      asBilling('/v1/definitions', { name: 'confidential_bonus' }),
      asBilling('/v1/callers', { symbol: 'confidential_bonu' }),
      asBilling('/v1/indexed', { files: [{ repository: 'payroll', path: 'salary.py' }] }),
      asBilling('/v1/status', undefined),
    ]);
    for (const { status, text } of replies) {
      assert.equal(status, 200);
      assert.doesNotMatch(text, ABOUT_PAYROLL);
    }
    for (const [route, bodyFor] of Object.entries({
      search: (name) => ({ query: 'tax', repositories: [name] }),
      lines: (repository) => ({ repository, path: 'salary.py' }),
      refresh: (name) => ({ repositories: [name] }),
    })) {
      const [hidden, missing] = await Promise.all(
        ['payroll', 'nothing'].map((name) => asBilling(`/v1/${route}`, bodyFor(name))),
      );
      assert.deepEqual([hidden.status, hidden.text], [404, missing.text]);
    }
    assert.equal((await asBilling('/metrics', undefined)).status, 403);
  });

  it('refuses a missing or wrong token, a bad or large body, and another host or origin', async () => {
    const statusOf = async (...args) => (await server.call(...args)).status;
    for (const token of ['', 'wrong', tokenFor('all-token', '*').sha256])
      for (const route of ['/v1/search', '/mcp']) assert.equal(await statusOf(route, { query: 'tax' }, token), 401);
    for (const body of ['{', 'null', {}, { query: ' ' }, { query: 1 }, { query: 'a', repositories: 'billing' }])
      assert.equal(await statusOf('/v1/search', body), 400);
    assert.equal(await statusOf('/v1/search', { query: 'a'.repeat(300_000) }), 413);
    assert.equal(await statusOf('/v1/search'), 405);
    const withHeaders = (headers) =>
      new Promise((resolve) =>
        http.get(`${server.url}/healthz`, { headers }, (reply) => resolve(reply.resume().statusCode)),
      );
    assert.equal(await withHeaders({ host: 'codecite.test', origin: 'https://codecite.test' }), 200);
    assert.equal(await withHeaders({ host: 'other.test' }), 403);
    assert.equal(await withHeaders({ origin: 'https://other.test' }), 403);
  });

  it('takes a new token, and refuses a removed one, without a restart', async () => {
    const token = (await runCli(['token', 'add', 'ada', '--config', file, '--repositories', 'payroll'])).stdout.trim();
    assert.ok(!fs.readFileSync(file, 'utf8').includes(token));
    assert.deepEqual(places(await server.call('/v1/search', { query: 'tax' }, token)), ['payroll salary.py']);
    await runCli(['token', 'remove', 'ada', '--config', file]);
    assert.equal((await server.call('/v1/search', { query: 'tax' }, token)).status, 401);
  });

  it("offers the usual tools over MCP, within the token's repositories", async () => {
    const client = new Client({ name: 'test', version: '1' });
    const requestInit = { headers: { authorization: 'Bearer billing-token' } };
    await client.connect(new StreamableHTTPClientTransport(new URL(`${server.url}/mcp`), { requestInit }));
    const names = (await client.listTools()).tools.map(({ name }) => name);
    for (const name of ['search', 'context', 'definition', 'references', 'callers']) assert.ok(names.includes(name));
    const [{ text }] = (await client.callTool({ name: 'search', arguments: { query: 'tax total bonus' } })).content;
    await client.close();
    assert.match(text, new RegExp(`## billing/src/tax.ts:[^]*billing is at commit ${head}`));
    assert.doesNotMatch(text, ABOUT_PAYROLL);
  });

  it('streams an answer with checked citations', async () => {
    model.reply({ text: ['`addTax` calls ', '`roundCents` [1].'] });
    const { text, headers } = await asBilling('/v1/ask', { question: 'What does addTax do with the total?' });
    assert.match(headers.get('content-type'), /event-stream/);
    const events = [...text.matchAll(/^data: (.*)/gm)].map(([, data]) => JSON.parse(data));
    assert.ok(events.some(({ type }) => type === 'text'));
    const { repository, path, check, commit } = events.at(-1).answer.citations[0];
    assert.deepEqual([repository, path, check, commit], ['billing', 'src/tax.ts', 'matched', head]);
    assert.doesNotMatch(JSON.stringify(model.chats), ABOUT_PAYROLL);
  });

  it('serves 20 clients at once', async () => {
    const replies = await Promise.all(
      Array.from({ length: 20 }, (_, at) => server.call('/v1/search', { query: `tax ${at}` })),
    );
    assert.deepEqual([...new Set(replies.map(({ status }) => status))], [200]);
  });

  it('follows a new commit, and keeps the last good index when a refresh fails', async () => {
    const refresh = async () =>
      (await server.call('/v1/refresh', { repositories: ['billing'], wait: true })).json.repositories[0];
    const found = async () => (await server.call('/v1/definitions', { name: 'refund' })).json.definitions;
    const next = commit(billing, { 'src/refund.ts': 'export function refund() {}\n' });
    assert.equal((await refresh()).commit, next);
    assert.equal((await found())[0].commit, next);

    fs.renameSync(billing, `${billing}-moved`);
    const failed = await refresh();
    assert.deepEqual([failed.state, failed.commit], ['failed', next]);
    assert.match(failed.error, /could not be fetched/);
    assert.equal((await found()).length, 1);
    fs.renameSync(`${billing}-moved`, billing);
    assert.equal((await refresh()).state, 'ready');
  });

  it('has metrics, and logs no query, code or token', async () => {
    assert.match(
      (await server.call('/metrics')).text,
      /codecite_request_seconds_count{route="\/v1\/search",status="200"}/,
    );
    assert.match(server.log(), /"route":"\/v1\/search","status":200/);
    assert.doesNotMatch(server.log(), /all-token|billing-token|codecite_\w{20}|invoice|roundCents|"fault"/);
  });
});

describe("the team server's file", function () {
  this.timeout(300_000);

  it('is refused with its fault, before anything listens or is written', async () => {
    const repository = { name: 'a', source: '.' };
    const cases: [object, string[], RegExp][] = [
      [{ repositories: [] }, ['--host', '0.0.0.0'], /Without tokens/],
      [{ repositories: [], token: [] }, [], /Unrecognized key: "token"/],
      [{ repositories: [repository, repository] }, [], /Another repository has this name/],
    ];
    for (const [config, args, expected] of cases) {
      const file = configFile(config);
      const { code, stderr } = await runCli(['serve', '--config', file, '--port', '0', ...args]);
      assert.equal(code, 1);
      assert.match(stderr, expected);
      assert.deepEqual(fs.readdirSync(path.dirname(file)), ['server.json']);
    }
  });

  it('sets the schedule, the limits and how many repositories are read, and is followed while it changes', async () => {
    const [billing, payroll] = [makeFolder(BILLING), makeFolder(PAYROLL)];
    const config = {
      store: 'store',
      repositories: Object.entries({ billing, payroll, empty: makeFolder() }).map(([name, source]) => ({
        name,
        source,
      })),
      refreshMinutes: 0.01,
      limits: { repositoriesPerSearch: 1, concurrentRequests: 1, waitingRequests: 0, memoryMb: 1 },
    };
    const file = configFile(config);
    const save = (change) => fs.writeFileSync(file, `\uFEFF${JSON.stringify({ ...config, ...change })}\r\n`);
    const server = await startServer(file);
    const search = (query, token = '') => server.call('/v1/search', { query }, token);
    try {
      const { results, notices } = (await search('salary bonus')).json;
      await server.ready();
      assert.equal(results[0].repository, 'payroll');
      assert.match(notices.join(), /likeliest 1 of/);
      assert.equal((await search('round cents')).json.results[0].repository, 'billing');
      assert.match((await server.call('/metrics')).text, /^codecite_open_repositories 1$/m);
      assert.equal((await server.call('/v1/ask', { question: 'why?' })).status, 501);
      const crowd = await Promise.all(Array.from({ length: 20 }, (_, at) => search(`salary ${at}`)));
      assert.deepEqual([...new Set(crowd.map(({ status }) => status))].sort(), [200, 503]);

      writeFiles(payroll, { 'leave.py': 'def sabbatical(): ...\n' });
      await eventually(async () => (await search('sabbatical')).json.results.length > 0);

      save({ tokens: [tokenFor('one', '*'), tokenFor('other', '*')], limits: { requestsPerMinute: 1 } });
      assert.equal((await search('tax')).status, 401);
      assert.equal((await search('tax', 'one')).status, 200);
      const limited = await search('tax', 'one');
      assert.deepEqual([limited.status, Number(limited.headers.get('retry-after')) > 0], [429, true]);
      fs.writeFileSync(file, '{');
      assert.equal((await search('tax', 'other')).status, 200);
      assert.match(server.log(), /config-ignored/);
      save({ tokens: [] });
      assert.equal((await search('tax')).status, 401);
    } finally {
      await server.stop();
    }
  });
});
