import assert from 'node:assert/strict';
import { headersFor, STAND_IN_KEY } from '../../src/llm/headers';
import { keyInEnvironment } from '../../src/llm/keys';
import { PROVIDERS } from '../../src/llm/providers';
import { NONE_SET, withVariables } from '../support/environment';

const GATEWAY = 'https://llm.example/v1';
const GROQ = 'https://api.groq.com/openai/v1';

describe("the environment's keys", () => {
  const openAi = { OPENAI_API_KEY: 'sk-proj-a' };
  /** The variables, the provider and its address; the variable that is read, and the key that is sent. */
  const rows = [
    [openAi, 'openai', 'https://api.openai.com/v1', 'OPENAI_API_KEY', 'sk-proj-a'],
    [openAi, 'openai', 'http://localhost:1234/v1', 'OPENAI_API_KEY', 'sk-proj-a'],
    [openAi, 'openai', GATEWAY, 'CODECITE', undefined],
    [openAi, 'openai', 'https://api.openai.com.example/v1', 'CODECITE', undefined],
    [{ ...openAi, OPENAI_BASE_URL: GATEWAY }, 'openai', GATEWAY, 'OPENAI_API_KEY', 'sk-proj-a'],
    [{ ...openAi, OPENAI_BASE_URL: GATEWAY }, 'openai', 'https://llm.example:8443/v1', 'CODECITE', undefined],
    [{ OPENAI_API_KEY: 'a' }, 'openai', GATEWAY, 'OPENAI_API_KEY', 'a'],
    [{ OPENAI_API_KEY: 'a' }, 'openai', 'https://openrouter.ai/api/v1', 'OPENROUTER_API_KEY', undefined],
    [{ OPENAI_API_KEY: 'a' }, 'openai', 'https://API.mistral.ai.:8443/v1', 'MISTRAL_API_KEY', undefined],
    [{ OPENAI_API_KEY: 'a', OPENAI_BASE_URL: GROQ }, 'openai', GROQ, 'OPENAI_API_KEY', 'a'],
    [{ OPENAI_API_KEY: 'a', OPENAI_BASE_URL: GROQ, GROQ_API_KEY: 'b\n' }, 'openai', GROQ, 'GROQ_API_KEY', 'b'],
    [{ ANTHROPIC_API_KEY: 'a' }, 'anthropic', 'https://api.deepseek.com/anthropic', 'DEEPSEEK_API_KEY', undefined],
    [{ ANTHROPIC_API_KEY: 'sk-ant-a' }, 'anthropic', GATEWAY, 'CODECITE', undefined],
    [{ ...openAi, OLLAMA_API_KEY: 'b' }, 'ollama', 'http://box:11434', 'OLLAMA_API_KEY', 'b'],
  ] as const;
  for (const [variables, provider, url, variable, key] of rows) {
    it(`give ${url} ${key ?? 'none'} of ${JSON.stringify(variables)}, for chat and embedding alike`, () =>
      withVariables({ ...NONE_SET, ...variables }, () => {
        for (const use of ['chat', 'embedding'] as const) {
          const found = keyInEnvironment(use, provider, url);
          assert.deepEqual({ ...found, variable: found.variable.replace(/(?<=CODECITE).*/, '') }, { variable, key });
        }
      }));
  }

  it("give a provider's service its own key, whichever protocol reaches it", () =>
    withVariables({ ...NONE_SET, OPENAI_API_KEY: 'a' }, () => {
      for (const { host, variables } of Object.values(PROVIDERS)) {
        assert.equal(keyInEnvironment('chat', 'openai', `https://${host}/v1`).variable, variables.key);
      }
    }));

  it("give way to Codecite's own, one for each use", () =>
    withVariables({ GROQ_API_KEY: 'a', CODECITE_API_KEY: 'b', CODECITE_EMBED_API_KEY: 'c' }, () => {
      const keys = (['chat', 'embedding'] as const).map((use) => keyInEnvironment(use, 'openai', GROQ).key);
      assert.deepEqual(keys, ['b', 'c']);
    }));
});

describe("a client's headers", () => {
  const made = { Authorization: `Bearer ${STAND_IN_KEY}`, 'OpenAI-Organization': 'org-1', Accept: 'text/plain' };
  const sentTo = (url: string, apiKey?: string) =>
    withVariables(NONE_SET, () => headersFor({ provider: 'openai', url, apiKey, model: '' }, made));

  it("name the organisation only to the provider's own address", async () => {
    assert.equal((await sentTo('https://api.openai.com/v1'))['openai-organization'], 'org-1');
    assert.deepEqual(await sentTo(GROQ), { accept: 'text/plain', 'user-agent': 'Codecite' });
  });

  it('never hold the stand-in key', async () => {
    assert.equal((await sentTo('https://api.openai.com/v1')).authorization, undefined);
    assert.equal((await sentTo('https://api.openai.com/v1', 'k')).authorization, 'Bearer k');
  });

  it('refuse a key with a line break, without repeating it', () =>
    assert.rejects(sentTo(GATEWAY, 'hunter\n2'), ({ fault, message }) => fault === 'key' && !/hunter/.test(message)));
});
