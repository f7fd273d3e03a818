import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { teamUrlOf } from '../../src/engine/team/connection';
import { originOf } from '../../src/engine/team/git';
import { repoFilterIn } from '../../src/engine/team/repo-filter';
import { runCli } from '../support/cli';
import { BILLING, commit, configFile, git, PAYROLL, startServer, tokenFor } from '../support/team-server';
import { makeFolder, writeFiles } from '../support/workspace';

const SHOP = { 'cart.ts': '/** Sums the basket of a customer, without tax. */\nexport function sumBasket() {}\n' };

describe('the CLI with a team server', function () {
  this.timeout(300_000);
  let server, billing, head, shop, env;
  const codecite = (args, input = '') => runCli(args, { env, input });
  const inFolder = (root, args, input = '') => codecite([...args, '--root', root, '--keywords-only'], input);

  /** The paths that each query finds. */
  async function found(root, queries, ...flags) {
    const input = queries.map((query) => JSON.stringify({ query })).join('\n');
    const { stdout } = await inFolder(root, ['search', '--stdin', ...flags], input);
    return stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).results.map(({ path }) => path));
  }

  before(async () => {
    [billing, shop, env] = [makeFolder(), makeFolder(SHOP), { CODECITE_CONFIG_DIR: makeFolder() }];
    head = commit(billing, BILLING);
    const repositories = [
      { name: 'billing', source: pathToFileURL(billing).href },
      { name: 'payroll', source: makeFolder(PAYROLL) },
    ];
    server = await startServer(configFile({ repositories, tokens: [tokenFor('all-token', '*')] }));
    await server.ready();
  });
  after(() => server?.stop());

  it('keeps a token only if the server takes it, where only the user can read it', async () => {
    assert.match((await codecite(['connect', server.url], 'wrong')).stderr, /refused the token/);
    assert.deepEqual(fs.readdirSync(env.CODECITE_CONFIG_DIR), []);
    assert.match((await codecite(['connect', server.url], 'all-token\r\n')).stdout, /\* +billing +ready/);
    assert.equal(fs.statSync(path.join(env.CODECITE_CONFIG_DIR, 'team.json')).mode & 0o777, 0o600);
  });

  it('ranks remote and local hits together, and filters with repo:', async () => {
    const [remote, local, filtered] = await found(shop, ['invoice tax rate', 'basket tax', 'tax repo:payroll']);
    assert.deepEqual([remote[0], remote.includes('cart.ts')], ['team:billing/src/tax.ts', true]);
    assert.deepEqual([local[0], local.includes('team:billing/src/tax.ts')], ['cart.ts', true]);
    assert.deepEqual(filtered, ['team:payroll/salary.py']);
    assert.deepEqual(await found(shop, ['tax'], '--no-team'), [['cart.ts']]);
  });

  it('answers from a remote file, and follows calls there', async () => {
    const { json } = await inFolder(shop, [
      'ask',
      'How is tax added to an invoice total?',
      '--provider',
      'none',
      '--json',
    ]);
    assert.deepEqual([json.citations[0].path, json.sources[0].commit], ['team:billing/src/tax.ts', head]);
    assert.match((await inFolder(shop, ['callers', 'roundCents'])).stdout, /^team:billing\/src\/tax.ts:5 +addTax/);
  });

  it('prefers a checkout to its remote copy, whatever its folder is called', async () => {
    const clone = makeFolder();
    git(clone, 'clone', '--quiet', billing, '.');
    writeFiles(clone, { 'src/tax.ts': 'export function addTax() {}\n' });
    const [all, filtered] = await found(clone, ['tax', 'tax repo:billing']);
    assert.deepEqual(all.sort(), ['src/tax.ts', 'team:payroll/salary.py']);
    assert.deepEqual(filtered, ['src/tax.ts']);
  });

  it('searches only the chosen repositories', async () => {
    await codecite(['connect', '--repositories', 'payroll']);
    assert.deepEqual((await found(shop, ['tax']))[0].sort(), ['cart.ts', 'team:payroll/salary.py']);
  });

  it('answers locally, and says so, when the server is down', async () => {
    await server.stop();
    const { json } = await inFolder(shop, ['ask', 'sumBasket', '--provider', 'none', '--json']);
    assert.equal(json.citations[0].path, 'cart.ts');
    assert.match(JSON.stringify(json.warnings), /could not be reached.*Only local files were searched/);
    await codecite(['disconnect']);
    assert.deepEqual(fs.readdirSync(env.CODECITE_CONFIG_DIR), []);
  });
});

describe('what people write of a team server', () => {
  it('is one origin, however the repository was cloned', () => {
    const ways = [
      'https://me:pw@Git.test/acme/api.git/',
      'git@git.test:acme/api.git',
      'ssh://git@git.test:22/acme/api',
    ];
    assert.deepEqual(ways.map(originOf), Array(3).fill('git.test/acme/api'));
  });

  it('is an encrypted address, unless it says otherwise or is on this machine', () => {
    const urls = ['code.test', 'localhost:7424/', 'http://code.test/team/v1/'].map(teamUrlOf);
    assert.deepEqual(urls, ['https://code.test', 'http://localhost:7424', 'http://code.test/team']);
    assert.throws(() => teamUrlOf('https://token@code.test'), /without a token/);
  });

  it('is a repo: filter only outside pasted text', () => {
    const { rest, passes } = repoFilterIn('repo:pay*-api -repo:"pay old-api" why\nrepo:x\nfails');
    assert.equal(rest, 'why\nrepo:x\nfails');
    assert.deepEqual(['Payroll-API', 'pay old-api', 'pay', 'x'].filter(passes), ['Payroll-API']);
  });
});
