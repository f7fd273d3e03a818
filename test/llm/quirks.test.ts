import assert from 'node:assert/strict';
import type { ChatEvent, ChatRequest } from '../../src/llm/chat-model';
import { joinCalls } from '../../src/llm/tool-calls';
import { closeFakes, kept, modelsFor } from '../support/fake-models';
import { fakeOllama } from '../support/fake-ollama';
import { fakeOpenAi } from '../support/fake-openai';

const { signal } = new AbortController();
const REQUEST: ChatRequest = { messages: [{ role: 'user', content: 'Hello?' }], maxTokens: 50 };

describe("servers' quirks", () => {
  let fake: Awaited<ReturnType<typeof fakeOpenAi>>;
  beforeEach(async () => (fake = await kept(fakeOpenAi(['m']))));
  afterEach(closeFakes);

  function open({ provider = 'openai' as 'openai' | 'ollama', url = fake.url, key = 'a-key' } = {}) {
    const models = modelsFor({ provider, url, model: 'm' }, { apiKey: async () => key });
    return models.open(models.choices()[0], { signal });
  }

  async function say(opening = open(), request = {}) {
    const events: ChatEvent[] = [];
    for await (const event of (await opening).chat({ ...REQUEST, ...request }, signal)) events.push(event);
    return events.map((event) => (event.type === 'text' ? event.text : '')).join('');
  }

  for (const code of [429, 502, '503']) {
    it(`tries again after ${code} inside a stream`, async () => {
      fake.reply({ end: 'error', error: 'Provider returned error', code }, 'Fine.');
      assert.equal(await say(), 'Fine.');
    });
  }

  it("tries again after an error in a stream's choice, or as plain JSON under 200", async () => {
    const error = { code: 502, message: 'Upstream failed' };
    fake.reply({ raw: `data: ${JSON.stringify({ choices: [{ error, finish_reason: 'error' }] })}\n\n` }, 'Fine.');
    assert.equal(await say(), 'Fine.');
    fake.pages['/v1/chat/completions'] = { error };
    await assert.rejects(say(), { fault: 'busy', message: /HTTP 502: Upstream failed/ });
  });

  it('keeps a bad ending that a gateway follows with its own "stop"', async () => {
    const ends = ['length', 'stop'].map((reason) => `data: {"choices":[{"finish_reason":"${reason}"}]}\n\n`);
    fake.reply({ text: 'Half', raw: ends.join('') });
    let last;
    for await (last of (await open()).chat(REQUEST, signal));
    assert.equal(last.reason, 'length');
  });

  const refusals = [
    [400, 'API key not valid. Please pass a valid API key.', 'key'],
    [400, 'Incorrect API key provided: a-***', 'key'],
    [400, 'Missing or invalid Authorization header', 'key'],
    [400, 'Invalid key "foo" in messages', 'rejected'],
    [404, 'This model is only supported in v1/responses and not in v1/chat/completions', 'rejected'],
    [404, 'The model `m` does not exist or you do not have access to it', 'missingModel'],
  ] as const;
  for (const [status, error, fault] of refusals) {
    it(`takes ${status} "${error}" for ${fault}, and keeps its words`, async () => {
      fake.reply({ status, error });
      await assert.rejects(say(), (thrown: Error & { fault: string }) => {
        assert.equal(thrown.fault, fault);
        return thrown.message.includes(error.replace(/\.$/, ''));
      });
    });
  }

  it("sends Ollama's gateway the token with every request", async () => {
    const { url, reply } = await kept(fakeOllama(['m'], 'token'));
    reply('Fine.');
    assert.equal(await say(open({ provider: 'ollama', url, key: 'token' })), 'Fine.');
    await assert.rejects(open({ provider: 'ollama', url, key: '' }), { fault: 'key', message: /needs an API key/ });
  });

  it("gives Azure its own header, and shows no address's query", async () => {
    const url = `${fake.url}/chat/completions?api-version=2024-10-21&code=hunter2`;
    fake.reply({ status: 400, error: 'No 2024-10-21 for hunter2' });
    await assert.rejects(say(open({ url })), /v1 rejected the request \(HTTP 400: No 2024-10-21 for \*\*\*\)/);
    assert.equal(fake.chats[0].headers['api-key'], 'a-key');
  });

  const limits = [
    [400, 'max_tokens is too large: 30000. This model supports at most 16384 completion tokens.', 16384],
    [400, 'max_tokens is out of range', 4096],
    [400, "This model's maximum context length is 8192 tokens. However, you requested 30100.", 4096],
    [402, 'This request requires more credits, or fewer max_tokens. You can only afford 9000.', 4096],
    [429, 'Limit 20000, Requested 30100. The input or output tokens must be reduced.', 4096],
  ] as const;
  for (const [status, error, limit] of limits) {
    it(`asks for ${limit} tokens after "${error}"`, async () => {
      fake.reply({ status, error }, 'Fine.');
      assert.equal(await say(open(), { maxTokens: 30_000, enoughTokens: 4096 }), 'Fine.');
      assert.equal(fake.chats[1].body.max_tokens, limit);
    });
  }

  it('drops each way of asking for less thought that the server refuses', async () => {
    fake.reply(({ body }) => {
      const unknown = ['chat_template_kwargs', 'reasoning_effort'].find((name) => name in body);
      return unknown ? { status: 400, error: `Unknown name "${unknown}"` } : 'Fine.';
    });
    assert.equal(await say(open(), { thinkLess: true }), 'Fine.');
    assert.deepEqual(
      fake.chats.map(({ body }) => body.reasoning_effort),
      ['low', 'low', undefined],
    );
  });

  it('reads the window that LM Studio has loaded, not the trained one', async () => {
    const loaded = (id: string, window: number) => ({ id, config: { context_length: window } });
    const windowWith = async (path: string, list: object) => ((fake.pages[path] = list), (await open()).window);
    const current = (key: string, ...instances: object[]) =>
      windowWith('/api/v1/models', { models: [{ key, max_context_length: 131072, loaded_instances: instances }] });
    const older = { id: 'm', state: 'loaded', max_context_length: 131072, loaded_context_length: 9000 };
    assert.equal(await windowWith('/api/v0/models', { data: [older] }), 9000);
    assert.equal(await current('m', loaded('other', 20_000)), 20_000);
    assert.equal(await current('base', loaded('base', 8000), loaded('m', 24_000)), 24_000);
    assert.equal(await current('m'), 4096);
  });
});

describe('tool calls in pieces', () => {
  const piece = (index, id, name, json) => ({ index, id, function: { name, arguments: json } });
  const ways = {
    'share an index': [piece(0, 'a', 'f', '{"n":1}'), piece(0, 'b', 'f', '{"n":2}')],
    'share an index and have no id': [piece(0, '', 'f', '{"n":1}'), piece(0, '', 'f', '{"n":2}')],
    'share an index and go on without an id': [
      ...[piece(0, 'a', 'f', '{"n"'), piece(0, undefined, undefined, ':1}')],
      ...[piece(0, 'b', 'f', ''), piece(0, undefined, undefined, '{"n":2}')],
    ],
    'share an index and take turns': [
      ...[piece(0, 'a', 'f', '{"n"'), piece(0, 'b', 'f', '{"n"')],
      ...[piece(0, 'a', undefined, ':1}'), piece(0, 'b', undefined, ':2}')],
    ],
    'have no index': [piece(undefined, 'a', 'f', '{"n":1}'), piece(undefined, 'b', 'f', '{"n":2}')],
    'repeat their name, or get a new id for each piece': [
      ...[piece(0, 'a', 'f', '{"n"'), piece(1, 'b', 'f', '{"n"')],
      ...[piece(0, 'a', 'f', ':1}'), piece(1, 'c', undefined, ':2}'), piece(0, 'a', 'f', '')],
    ],
  };
  for (const [way, pieces] of Object.entries(ways)) {
    it(`are told apart when they ${way}`, () =>
      assert.deepEqual(
        joinCalls(pieces),
        [1, 2].map((n) => ({ name: 'f', arguments: { n } })),
      ));
  }
});
