import assert from 'node:assert/strict';
import { PROJECT } from '../answering/project';
import { runCli } from '../support/cli';
import { NONE_SET } from '../support/environment';
import { fakeAnthropic } from '../support/fake-anthropic';
import { fakeEmbedder } from '../support/fake-embedder';
import { closeFakes, kept } from '../support/fake-models';
import { fakeOllama } from '../support/fake-ollama';
import { fakeOpenAi } from '../support/fake-openai';
import { BEHIND_PROXY, behindProxy, fakeProxy, withTls } from '../support/fake-proxy';
import { makeFolder } from '../support/workspace';

const ASK = ['ask', 'where are redirects followed?', '--json', '--model', 'm'];
const ANSWER = 'By `fetchOnce` [1].';
const FOR_THE_SDKS = {
  OPENAI_ORG_ID: 'private-org',
  OPENAI_PROJECT_ID: 'private-project',
  OPENAI_CUSTOM_HEADERS: 'X-Team: private-team\nAuthorization: Bearer private-token',
  ANTHROPIC_CUSTOM_HEADERS: 'X-Team: private-team',
  ANTHROPIC_AUTH_TOKEN: 'private-token',
};

describe('the CLI and model servers', () => {
  let cwd;
  beforeEach(() => (cwd = makeFolder(PROJECT)));
  afterEach(closeFakes);
  const run = (args: string[], env = {}) => runCli(args, { cwd, env: { ...NONE_SET, ...env } });
  const embedding = (provider: string, url?: string) => [
    ...['--embedder', provider, '--embed-model', 'words'],
    ...(url ? ['--embed-url', url] : []),
  ];

  it("embeds at OPENAI_BASE_URL, which gets OpenAI's variables", async () => {
    const server = await kept(fakeEmbedder());
    const env = { OPENAI_BASE_URL: `${server.url}/v1?api-version=1`, OPENAI_API_KEY: 'k', OPENAI_ORG_ID: 'org' };
    const { json } = await run(['index', '--json', ...embedding('openai')], env);
    assert.ok(json.embedded > 0);
    const [{ query, headers }] = server.requests;
    assert.deepEqual(
      [query, headers.authorization, headers['openai-organization']],
      ['api-version=1', 'Bearer k', 'org'],
    );
  });

  it('refuses to embed at a remote OPENAI_BASE_URL when told to stay local', async () => {
    const env = { OPENAI_BASE_URL: 'https://models.test/v1' };
    const { code, stderr } = await run([...ASK, '--provider', 'none', '--local-only', ...embedding('openai')], env);
    assert.equal(code, 2);
    assert.match(stderr, /forbids embedding at models\.test/);
  });

  for (const [provider, start] of [
    ['openai', fakeOpenAi],
    ['anthropic', fakeAnthropic],
  ] as const) {
    it(`sends a foreign ${provider} server and embedder nothing from the SDKs' variables`, async () => {
      const [chat, embedder, proxy] = [await kept(start(['m'])), await kept(fakeEmbedder()), await kept(fakeProxy())];
      chat.reply(ANSWER);
      const keys = { OPENAI_API_KEY: 'sk-proj-private', ANTHROPIC_API_KEY: 'sk-ant-private' };
      const flags = ['--provider', provider, '--url', behindProxy(chat.url)];
      const env = { ...FOR_THE_SDKS, ...keys, HTTP_PROXY: proxy.url };
      const { json } = await run([...ASK, ...flags, ...embedding('openai', behindProxy(embedder.url))], env);
      assert.deepEqual([json.answer, embedder.inputs.length > 0], [ANSWER, true]);
      assert.doesNotMatch(
        JSON.stringify([...chat.requests, ...embedder.requests].map(({ headers }) => headers)),
        /private/,
      );
    });
  }

  it("reaches an Ollama with a token and a company's certificate through HTTPS_PROXY", async () => {
    const [ollama, embedder] = [await kept(fakeOllama(['m'], 'token')), await kept(fakeEmbedder())];
    const [proxy, secure] = [await kept(fakeProxy()), await kept(withTls(ollama.url))];
    ollama.reply(ANSWER);
    const args = [...ASK, '--url', behindProxy(secure.url), ...embedding('ollama', embedder.url)];
    const env = { HTTPS_PROXY: proxy.url, HTTP_PROXY: proxy.url, NODE_EXTRA_CA_CERTS: secure.certificate };
    assert.match((await run(args, env)).json.warnings.join(), /needs an API key.*OLLAMA_API_KEY/);
    assert.equal((await run(args, { ...env, OLLAMA_API_KEY: 'token' })).json.answer, ANSWER);
    assert.deepEqual([...secure.names], [BEHIND_PROXY]);
    assert.ok(embedder.keys.has('Bearer token'));
    assert.deepEqual([...new Set(proxy.asked)], [new URL(behindProxy(secure.url)).host]);
  });

  it('indexes the rest when one text always fails, and names it', async () => {
    const server = await kept(fakeEmbedder());
    server.model.failsOn = /function followRedirects/;
    const { code, json } = await run(['index', '--json', ...embedding('ollama', server.url)]);
    assert.deepEqual([code, json.embedded], [0, json.chunks - 1]);
    assert.match(json.notices.join(), /^Set aside 1 chunk.*HTTP 500.*NaN.*src\/redirects\.ts:1\./);
  });
});
