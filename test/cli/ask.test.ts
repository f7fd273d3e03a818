import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { PROJECT } from '../answering/project';
import { runCli, startCli } from '../support/cli';
import { fakeAnthropic } from '../support/fake-anthropic';
import { closeFakes, kept } from '../support/fake-models';
import { fakeOllama } from '../support/fake-ollama';
import { fakeOpenAi } from '../support/fake-openai';
import { makeFolder } from '../support/workspace';

const ASK = ['ask', 'where are redirects followed?', '--keywords-only'];
const ANSWER = 'By `fetchOnce` [1].';

describe('codecite ask', () => {
  let cwd;
  before(() => (cwd = makeFolder(PROJECT)));
  afterEach(closeFakes);
  const ask = (flags, env = {}) => runCli([...ASK, ...flags], { cwd, env });

  it('finds Ollama by OLLAMA_HOST, prints the contract, and caches across runs', async () => {
    const ollama = await kept(fakeOllama());
    ollama.reply(`${ANSWER} Also [9].`);
    const env = { OLLAMA_HOST: ollama.url.replace('http://', '') };
    const { code, json } = await ask(['--json'], env);
    assert.deepEqual([code, json.answer, json.mode, json.complete], [0, `${ANSWER} Also [9].`, 'model', true]);
    assert.deepEqual(json.sources[0], {
      path: 'src/redirects.ts',
      startLine: 1,
      endLine: 5,
      text: PROJECT['src/redirects.ts'].trimEnd(),
      within: 'followRedirects',
    });
    assert.deepEqual(
      json.citations.map(({ source, check, path, startLine }) => [source, check, path, startLine]),
      [
        [1, 'matched', 'src/redirects.ts', 3],
        [9, 'invalid', undefined, undefined],
      ],
    );
    assert.ok(json.warnings.includes('Cited, but not among the sources: [9].'));
    assert.match((await ask([], env)).stderr, /from the cache/);
    assert.equal(ollama.chats.length, 1);
  });

  it('streams, and on Ctrl-C hangs up and still prints the sources', async () => {
    const ollama = await kept(fakeOllama());
    ollama.reply({ text: [`\x1b[2J${ANSWER}`], end: 'hang' });
    const child = startCli([...ASK, '--url', ollama.url], { cwd });
    let stdout = '';
    child.stdout.on('data', (data) => (stdout += data));
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    const [[code]] = await Promise.all([once(child, 'close'), ollama.chats[0].closed]);
    assert.equal(code, 130);
    assert.match(stdout, /^\[1\] src\/redirects\.ts:3 /m);
    assert.ok(!stdout.includes('\x1b'));
  });

  for (const [provider, start, variable] of [
    ['openai', fakeOpenAi, 'OPENAI_API_KEY'],
    ['anthropic', fakeAnthropic, 'ANTHROPIC_API_KEY'],
  ] as const) {
    it(`takes the key of ${provider} from ${variable}`, async () => {
      const fake = await kept(start(['m'], 'right-key'));
      fake.reply(ANSWER);
      const flags = ['--provider', provider, '--url', fake.url, '--model', 'm', '--json'];
      const refused = await ask(flags, { [variable]: 'wrong-key' });
      assert.equal(refused.json.mode, 'quoted');
      assert.match(refused.json.warnings.join(), new RegExp(variable));
      assert.doesNotMatch(refused.stdout + refused.stderr, /wrong-key/);
      assert.equal((await ask(flags, { [variable]: 'right-key' })).json.answer, ANSWER);
    });
  }

  it('takes a named provider for consent, unless told to stay local', async () => {
    const ollama = await kept(fakeOllama(['big:cloud']));
    const modeWith = async (...flags) =>
      (await ask(['--json', '--model', 'big:cloud', ...flags], { OLLAMA_HOST: ollama.url })).json.mode;
    assert.equal(await modeWith(), 'quoted');
    assert.equal(await modeWith('--provider', 'ollama', '--local-only'), 'quoted');
    assert.equal(ollama.chats.length, 0);
    assert.equal(await modeWith('--provider', 'ollama'), 'model');
  });

  it('answers from keywords when told to stay local and the embedder is down', async () => {
    const server = await fakeOpenAi();
    await server.close();
    const embedder = ['--embedder', 'openai', '--embed-url', server.url, '--embed-model', 'vectors'];
    const flags = ['--json', '--provider', 'none', '--local-only', ...embedder];
    const { code, json, stderr } = await runCli(['ask', 'where are redirects followed?', ...flags], { cwd });
    assert.deepEqual([code, json.sources[0].path], [0, 'src/redirects.ts']);
    assert.match(stderr, /Only keywords are searched/);
  });

  it('refuses a remote embedder when told to stay local', async () => {
    const ollama = await kept(fakeOllama(['vectors:cloud']));
    const embedder = ['--embedder', 'ollama', '--embed-url', ollama.url, '--embed-model', 'vectors:cloud'];
    const { code, stderr } = await ask(['--provider', 'none', ...embedder], { CODECITE_LOCAL_ONLY: '1' });
    assert.deepEqual([code, ollama.requests.length], [2, 0]);
    assert.match(stderr, /forbids embedding at ollama\.com/);
  });

  it('quotes an attachment without a model', async () => {
    const { code, stdout } = await ask(['--provider', 'none', '--attach', 'docs/gardening.md:3']);
    assert.equal(code, 0);
    assert.match(stdout, /not generated[^]*^\[1\] docs\/gardening\.md:3$/m);
  });

  it('attaches a file of the current folder when the root is named through a link', async () => {
    const link = path.join(makeFolder(), 'link');
    fs.symlinkSync(cwd, link, 'junction');
    const flags = ['--provider', 'none', '--root', link, '--attach', 'gardening.md', '--json'];
    const { json } = await runCli([...ASK, ...flags], { cwd: path.join(cwd, 'docs') });
    assert.equal(json.sources[0].path, 'docs/gardening.md');
  });

  it('exits with 2 for wrong usage', async () => {
    const rows = [
      [['ask', ' '], /question is empty/],
      [[...ASK, '--provider', 'nobody'], /Allowed choices/],
      [[...ASK, '--url', 'ftp://x'], /not a server's address/],
      [[...ASK, '--attach', 'nothing.ts'], /Cannot attach nothing\.ts/],
    ] as const;
    for (const [args, message] of rows) {
      const { code, stdout, stderr } = await runCli(
        [...args, ...(args.includes('--provider') ? [] : ['--provider', 'none'])],
        { cwd },
      );
      assert.deepEqual([code, stdout], [2, '']);
      assert.match(stderr, message);
    }
  });
});

describe('codecite check-model', () => {
  afterEach(closeFakes);
  const check = (url) => runCli(['check-model', '--url', url, '--json']);
  const outcomes = ({ checks }) => checks.map(({ outcome }) => outcome).join(' ');

  it('passes a good model', async () => {
    const ollama = await kept(fakeOllama([{ name: 'good', capabilities: ['completion', 'tools'] }]));
    ollama.reply(({ prompt, body }) => {
      if (body.tools) return { toolCalls: [{ name: 'definition', arguments: { name: 'boil_water' } }] };
      return prompt.includes('invoices') ? 'The sources do not say.' : '`boil_water` takes 187 seconds [1].';
    });
    const { code, json } = await check(ollama.url);
    assert.deepEqual([code, outcomes(json)], [0, 'pass pass pass pass pass pass pass pass']);
  });

  it('warns of a model that invents', async () => {
    const ollama = await kept(fakeOllama());
    ollama.reply('It is `make_tea` [1].');
    const { code, json } = await check(ollama.url);
    assert.deepEqual([code, outcomes(json)], [0, 'pass pass warn warn warn warn pass pass']);
  });

  it('fails a server that breaks off or is not there', async () => {
    const ollama = await kept(fakeOllama());
    ollama.reply({ text: 'It', end: 'close' });
    const broken = await check(ollama.url);
    assert.deepEqual([broken.code, broken.json.checks[2].outcome], [1, 'fail']);
    await ollama.close();
    assert.equal(outcomes((await check(ollama.url)).json), 'fail');
  });
});
