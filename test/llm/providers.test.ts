import assert from 'node:assert/strict';
import type { ChatEvent, ChatRequest } from '../../src/llm/chat-model';
import { HTTP_PROVIDERS } from '../../src/llm/providers';
import { fakeAnthropic } from '../support/fake-anthropic';
import { closeFakes, kept, modelsFor } from '../support/fake-models';
import { fakeOllama } from '../support/fake-ollama';
import { fakeOpenAi } from '../support/fake-openai';
import type { FakeServer } from '../support/fake-server';

const KEY = 'the-right-key';
const { signal } = new AbortController();
const REQUEST: ChatRequest = {
  messages: [
    { role: 'system', content: 'Be brief.' },
    { role: 'user', content: 'Hello?' },
  ],
  maxTokens: 50,
};

const FAKES = {
  ollama: () => fakeOllama([{ name: 'first', capabilities: ['completion', 'tools'] }, 'second']),
  openai: () => fakeOpenAi(['first', 'second'], KEY),
  anthropic: () => fakeAnthropic(['first', 'second'], KEY),
};

const textOf = (events: ChatEvent[], type = 'text') =>
  events.map((event) => (event.type === type && 'text' in event ? event.text : '')).join('');

for (const provider of HTTP_PROVIDERS) {
  describe(`the provider ${provider}`, () => {
    let fake: FakeServer;
    let events: ChatEvent[];
    beforeEach(async () => {
      assert.ok(provider in FAKES, `Add a fake server for ${provider} to FAKES.`);
      fake = await kept<FakeServer>(FAKES[provider]());
      events = [];
    });
    afterEach(closeFakes);

    async function chat({ model = 'first', key = KEY, retryPolicy = {}, request = REQUEST, stop = signal } = {}) {
      const models = modelsFor({ provider, url: fake.url, model }, { apiKey: async () => key }, retryPolicy);
      const opened = await models.open(models.choices()[0], { signal });
      for await (const event of opened.chat(request, stop)) events.push(event);
    }

    it('lists its models', async () => {
      const models = modelsFor({ provider: 'none' }, { apiKey: async () => KEY });
      const listed = await models.list({ provider, url: fake.url }, signal);
      assert.deepEqual(
        listed.map(({ name }) => name),
        ['first', 'second'],
      );
    });

    it('streams text, reasoning and usage', async () => {
      fake.reply({ text: ['Grüß ', 'dich 🙂'], reasoning: 'A greeting.' });
      await chat();
      assert.equal(fake.chats[0].prompt, 'Be brief.\nHello?');
      assert.deepEqual(events, [
        { type: 'reasoning', text: 'A greeting.' },
        { type: 'text', text: 'Grüß ' },
        { type: 'text', text: 'dich 🙂' },
        { type: 'end', reason: 'stop', usage: { input: 100, output: 20 } },
      ]);
    });

    it('folds away a think block whose tags are split', async () => {
      fake.reply({ text: ['\n<th', 'ink>Hm', 'm.</thi', 'nk>\n\nUse ', '<think> tags.'] });
      await chat();
      assert.deepEqual([textOf(events, 'reasoning'), textOf(events)], ['Hmm.', 'Use <think> tags.']);
    });

    it('offers tools and reads the calls', async () => {
      const calls = ['a b', 'c'].map((query) => ({ name: 'search', arguments: { query } }));
      fake.reply({ toolCalls: calls });
      const parameters = { type: 'object' as const, properties: {}, required: [] };
      await chat({ request: { ...REQUEST, tools: [{ name: 'search', description: 'Finds.', parameters }] } });
      assert.match(JSON.stringify(fake.chats[0].body.tools), /"name":"search"/);
      const read = events.flatMap((event) => (event.type === 'toolCall' ? [event.call] : []));
      assert.deepEqual(
        read.map(({ name, arguments: given }) => ({ name, arguments: given })),
        calls,
      );
    });

    it('tells a reply that reached its limit', async () => {
      fake.reply({ text: 'Half', end: 'length' });
      await chat();
      assert.equal((events.at(-1) as { reason: string }).reason, 'length');
    });

    for (const [finish, reason] of [
      ['end_turn', 'stop'],
      ['STOP', 'stop'],
      ['eos', 'stop'],
      ['MAX_TOKENS', 'length'],
      ['content_filter: RECITATION', 'filtered'],
    ]) {
      it(`takes the ending "${finish}" for ${reason}`, async () => {
        fake.reply({ text: 'So far', finish });
        await chat();
        assert.equal((events.at(-1) as { reason: string }).reason, reason);
      });
    }

    for (const finish of ['abort', 'error', 'insufficient_system_resource']) {
      it(`takes the ending "${finish}" for a break, and keeps the text`, async () => {
        fake.reply({ text: 'So far, and all of it.', finish });
        await assert.rejects(chat(), { fault: 'broken', message: new RegExp(`reason "${finish}"`) });
        assert.equal(textOf(events), 'So far, and all of it.');
      });
    }

    for (const [status, error] of [
      [400, 'System role not supported'],
      [400, "Unsupported value: 'messages[0].role' does not support 'system' with this model."],
      [500, 'Conversation roles must alternate user/assistant/user/assistant/...'],
    ] as const) {
      it(`moves the rules into the user's message after "${error}", and remembers that`, async () => {
        fake.reply(({ body }) => (body.system || body.messages[0].role === 'system' ? { status, error } : 'Fine.'));
        const models = modelsFor({ provider, url: fake.url, model: 'first' }, { apiKey: async () => KEY });
        for (let question = 0; question < 2; question++) {
          const opened = await models.open(models.choices()[0], { signal });
          for await (const event of opened.chat(REQUEST, signal)) events.push(event);
        }
        assert.deepEqual([textOf(events), fake.chats.length], ['Fine.Fine.', 3]);
        assert.deepEqual(fake.chats[2].body.messages, [{ role: 'user', content: 'Be brief.\n\nHello?' }]);
      });
    }

    it("adds the address's query to every request", async () => {
      fake.url += '?api-version=2024-10-21';
      await chat({ model: '' });
      assert.equal(fake.chats.length, 1);
      for (const { query } of fake.requests) assert.match(query, /^api-version=2024-10-21(&|$)/);
    });

    it('does not retry a 401, and never repeats the key', async () => {
      fake.reply({ status: 401, error: 'unauthorized' });
      await assert.rejects(chat({ key: 'a-wrong-key' }), ({ fault, message }) => {
        assert.equal(fault, 'key');
        assert.match(message, /HTTP 401/);
        return !message.includes('a-wrong-key');
      });
      assert.equal(fake.chats.length, 1);
    });

    it('names a model that is missing', async () => {
      await assert.rejects(chat({ model: 'third' }), { fault: 'missingModel', message: /no model "third"/ });
    });

    it('waits out Retry-After', async () => {
      const times: number[] = [];
      fake.reply(
        () => (times.push(performance.now()), { status: 429, headers: { 'retry-after': '0.2' } }),
        () => (times.push(performance.now()), 'Fine.'),
      );
      await chat();
      assert.equal(textOf(events), 'Fine.');
      assert.ok(times[1] - times[0] >= 190);
    });

    it('gives up at once on a long Retry-After', async () => {
      fake.reply({ status: 429, headers: { 'retry-after': new Date(Date.now() + 600_000).toUTCString() } });
      await assert.rejects(chat(), { fault: 'busy', message: /limiting requests/ });
      assert.equal(fake.chats.length, 1);
    });

    it('tries a failing server three times', async () => {
      fake.reply({ status: 500 }, { status: 529 }, { status: 503, error: 'out of memory' });
      await assert.rejects(chat(), { fault: 'busy', message: /HTTP 503: out of memory/ });
      assert.equal(fake.chats.length, 3);
    });

    it('tells an overlong prompt from other refusals', async () => {
      fake.reply({ status: 400, error: "This model's maximum context length is 4096 tokens." }, { status: 400 });
      await assert.rejects(chat(), { fault: 'overflow' });
      await assert.rejects(chat(), { fault: 'rejected' });
      assert.equal(fake.chats.length, 2);
    });

    it('retries an overload that comes in the stream before any text', async () => {
      fake.reply({ end: 'error', error: 'Overloaded', code: 'overloaded_error' }, 'Fine.');
      await chat();
      assert.equal(textOf(events), 'Fine.');
    });

    for (const end of ['error', 'close', 'reset'] as const) {
      it(`keeps the text of a stream that ends in "${end}", and does not ask again`, async () => {
        fake.reply({ text: 'So far', end });
        await assert.rejects(chat(), { fault: 'broken', message: /broke off.*Ask again/ });
        assert.deepEqual([textOf(events), fake.chats.length], ['So far', 1]);
      });
    }

    it('hangs up on a server that never answers', async () => {
      fake.reply({ silent: true });
      await assert.rejects(chat({ retryPolicy: { firstEvent: 300 } }), { fault: 'timeout', message: /did not answer/ });
      await Promise.all(fake.chats.map(({ closed }) => closed));
    });

    it('hangs up on a stream that falls silent', async () => {
      fake.reply({ text: ['So far'], end: 'hang' });
      await assert.rejects(chat({ retryPolicy: { betweenEvents: 50 } }), { fault: 'timeout', message: /fell silent/ });
      await fake.chats[0].closed;
    });

    for (const [when, reply] of Object.entries({
      'before the headers': { silent: true },
      'in the stream': { text: 'So far', end: 'hang' as const },
    })) {
      it(`ends the request on Stop ${when}`, async () => {
        fake.reply(reply);
        const controller = new AbortController();
        const chatting = assert.rejects(chat({ stop: controller.signal }), { name: 'AbortError' });
        const { closed } = await fake.chat(1);
        while ('text' in reply && events.length === 0) await new Promise(setImmediate);
        controller.abort();
        await Promise.all([chatting, closed]);
      });
    }

    it('follows no redirect', async () => {
      const other = await kept<FakeServer>(FAKES[provider]());
      fake.reply(({ path }) => ({ status: 307, headers: { location: new URL(path, other.url).href } }));
      await assert.rejects(chat(), { fault: 'rejected', message: /redirects to/ });
      assert.equal(other.requests.length, 0);
    });

    it('says that nothing listens', async () => {
      await fake.close();
      const message = provider === 'ollama' ? /not running.*ollama serve/ : /cannot be reached \(ECONNREFUSED\)/;
      await assert.rejects(chat(), { fault: 'unreachable', message });
    });
  });
}
