import assert from 'node:assert/strict';
import { cloudHostOf, remoteHostOf, serverUrl } from '../../src/llm/address';
import type { ChatModel } from '../../src/llm/chat-model';
import { destinationOf } from '../../src/llm/destination';
import type { Models, ModelSettings } from '../../src/llm/models';
import { fakeAnthropic } from '../support/fake-anthropic';
import { closeFakes, kept, modelsFor } from '../support/fake-models';
import { fakeOllama } from '../support/fake-ollama';
import { fakeOpenAi } from '../support/fake-openai';

const { signal } = new AbortController();
const open = (models: Models, options = {}) => models.open(models.choices()[0], { signal, ...options });

async function say(models: Models) {
  let text = '';
  const request = { messages: [{ role: 'user' as const, content: 'Hello?' }], maxTokens: 50 };
  for await (const event of (await open(models)).chat(request, signal)) if (event.type === 'text') text += event.text;
  return text;
}

describe('addresses', () => {
  const rows = [
    ['ollama', 'box', 'http://box:11434'],
    ['ollama', ':8000', 'http://127.0.0.1:8000'],
    ['ollama', '0.0.0.0', 'http://127.0.0.1:11434'],
    ['ollama', 'box:80', 'http://box'],
    ['ollama', '[::1]', 'http://[::1]:11434'],
    ['ollama', ' https://box/ollama/api/ ', 'https://box/ollama'],
    ['openai', 'localhost:1234', 'http://localhost:1234/v1'],
    ['openai', 'llm.example/api/v1/chat/completions', 'https://llm.example/api/v1'],
    ['openai', 'llm.example:81?api-version=1', 'http://llm.example:81/v1?api-version=1'],
    ['openai', 'https://llm.example/d/embeddings/?api-version=1', 'https://llm.example/d?api-version=1'],
    ['openai', '', 'https://api.openai.com/v1'],
    ['anthropic', 'https://llm.example/v1', 'https://llm.example'],
  ] as const;
  for (const [provider, given, url] of rows) {
    it(`reads "${given}" for ${provider}`, () => assert.equal(serverUrl(provider, given), url));
  }

  it('refuses what is no address, without repeating a password', () => {
    assert.throws(() => serverUrl('ollama', 'ftp://box'), /not a server's address/);
    assert.throws(() => serverUrl('ollama', 'two words'), /not a server's address/);
    assert.throws(
      () => serverUrl('openai', 'https://me:hunter2@box'),
      ({ message }) => !message.includes('hunter2'),
    );
  });

  it('takes only loopback for this machine', () => {
    const hosts = ['localhost', '127.0.0.2', '[::1]', '127.0.0.1.example', 'localhost.example', '192.0.2.1'];
    assert.deepEqual(
      hosts.filter((host) => remoteHostOf(`http://${host}`)),
      hosts.slice(3),
    );
  });

  it('knows cloud models by name', () => {
    assert.deepEqual(['a:cloud', 'a:120b-CLOUD', 'cloud', 'wordcloud:7b'].filter(cloudHostOf), [
      'a:cloud',
      'a:120b-CLOUD',
    ]);
  });
});

describe('models', () => {
  afterEach(closeFakes);

  describe('of Ollama', () => {
    it('picks a local chat model', async () => {
      const relayed = { name: 'mine', remoteHost: 'https://ollama.com:443' };
      const { url } = await kept(fakeOllama(['nomic-embed-text', 'big:cloud', relayed, 'coder:1.5b-base', 'llama:8b']));
      assert.equal((await open(modelsFor({ provider: 'auto', url }))).name, 'llama:8b');
    });

    it('says what to pull when only cloud and embedding models are there', async () => {
      const { url } = await kept(fakeOllama(['all-minilm', 'big:cloud']));
      const models = modelsFor({ provider: 'auto', url }, { consent: async () => true });
      await assert.rejects(open(models), { fault: 'missingModel', message: /ollama pull/ });
    });

    it('refuses an embedding model', async () => {
      const { url } = await kept(fakeOllama([{ name: 'vectors', capabilities: ['embedding'] }]));
      await assert.rejects(open(modelsFor({ provider: 'ollama', url, model: 'vectors' })), /cannot chat/);
    });

    const windows = [
      [{ window: 131072 }, 8192],
      [{ window: 2048 }, 2048],
      [{ numCtx: 12000 }, 12000],
      [{ window: 262144, numCtx: 262144 }, 32768],
      [{ capabilities: ['completion', 'thinking'] }, 16384],
    ] as const;
    for (const [facts, window] of windows) {
      it(`sends num_ctx ${window} for ${JSON.stringify(facts)}`, async () => {
        const ollama = await kept(fakeOllama([{ name: 'm', ...(facts as object) }]));
        await say(modelsFor({ provider: 'auto', url: ollama.url }));
        assert.deepEqual(ollama.chats[0].body.options, { num_ctx: window, num_predict: 50 });
        assert.equal(ollama.chats[0].body.truncate, false);
      });
    }

    it("sends the user's own window", async () => {
      const ollama = await kept(fakeOllama());
      await say(modelsFor({ provider: 'auto', url: ollama.url, contextWindow: 5000 }));
      assert.equal(ollama.chats[0].body.options.num_ctx, 5000);
    });

    it('pulls with progress', async () => {
      const { url } = await kept(fakeOllama([]));
      const models = modelsFor({ provider: 'auto', url });
      const pull = async (name: string) => {
        const bytes = [];
        for await (const { completed, total } of models.pull(url, name, signal)) bytes.push(`${completed}/${total}`);
        return bytes;
      };
      assert.deepEqual(await pull('new'), ['0/0', '0/1000', '500/1000', '1000/1000', '1000/1000']);
      assert.equal((await open(models)).name, 'new:latest');
      await assert.rejects(pull('unknown'), /no model "unknown" to pull/);
    });

    it('says when the address is that of another kind of server', async () => {
      const { url } = await kept(fakeOpenAi());
      await assert.rejects(open(modelsFor({ provider: 'ollama', url })), /Check the address and the provider/);
    });
  });

  describe('of a compatible server', () => {
    it('learns the window, or assumes a small one', async () => {
      const { url } = await kept(fakeOpenAi([{ id: 'told', max_model_len: 20000 }, 'untold']));
      const windowOf = async (model: string) => (await open(modelsFor({ provider: 'openai', url, model }))).window;
      assert.deepEqual([await windowOf('told'), await windowOf('untold')], [20000, 4096]);
    });

    it('needs no key', async () => {
      const [openai, anthropic] = [await kept(fakeOpenAi()), await kept(fakeAnthropic())];
      await say(modelsFor({ provider: 'openai', url: openai.url }));
      await say(modelsFor({ provider: 'anthropic', url: anthropic.url }));
      assert.equal(openai.chats[0].headers.authorization, undefined);
      assert.equal(anthropic.chats[0].headers.authorization, undefined);
    });

    it('adapts to the parameters that the server takes', async () => {
      const openai = await kept(fakeOpenAi());
      openai.reply(({ body }) => {
        if (body.max_tokens) return { status: 400, error: "Use 'max_completion_tokens' instead." };
        return body.stream_options ? { status: 422, error: 'Unknown field stream_options' } : 'Fine.';
      });
      assert.equal(await say(modelsFor({ provider: 'openai', url: openai.url })), 'Fine.');
      assert.equal(openai.chats[2].body.max_completion_tokens, 50);
    });

    it('does not retry a spent quota', async () => {
      const openai = await kept(fakeOpenAi());
      openai.reply({ status: 429, code: 'insufficient_quota' });
      await assert.rejects(say(modelsFor({ provider: 'openai', url: openai.url })), /quota is used up/);
      assert.equal(openai.chats.length, 1);
    });
  });

  it('give way to Stop although a read never ends', async () => {
    const stop = new AbortController();
    const editorModel = async (name: string): Promise<ChatModel> => ({
      provider: 'vscode',
      name,
      remoteHost: undefined,
      describe: async () => ({ window: 8000, tools: false }),
      async *chat() {
        yield { type: 'text', text: 'So far' };
        await new Promise(() => setImmediate(() => stop.abort()));
      },
    });
    const model = await open(modelsFor({ provider: 'vscode', model: 'm' }, { editorModel }));
    const events = model.chat({ messages: [], maxTokens: 50 }, stop.signal)[Symbol.asyncIterator]();
    assert.equal((await events.next()).value.text, 'So far');
    await assert.rejects(events.next(), { name: 'AbortError' });
  });

  describe('that keep failing', () => {
    it('are left alone, while others of the server are not', async () => {
      const ollama = await kept(fakeOllama(['big', 'small']));
      ollama.reply(({ body }) => (body.model === 'big' ? { status: 500 } : 'Fine.'));
      const settings: ModelSettings = { provider: 'ollama', url: ollama.url, model: 'big' };
      const models = modelsFor(settings, {}, { retries: 0 });
      for (let failure = 0; failure < 3; failure++) await assert.rejects(say(models), /HTTP 500/);
      const requests = ollama.requests.length;
      await assert.rejects(say(models), /left alone/);
      assert.equal(ollama.requests.length, requests);
      settings.model = 'small';
      assert.equal(await say(models), 'Fine.');
    });

    it('are tried again after their rest', async () => {
      const ollama = await kept(fakeOllama());
      ollama.reply({ status: 500 }, 'Fine.');
      const models = modelsFor(
        { provider: 'auto', url: ollama.url },
        {},
        { retries: 0, failuresBeforeRest: 1, rest: 50 },
      );
      await assert.rejects(say(models));
      const refusals: Error[] = [];
      while (!(await say(models).catch((error) => void refusals.push(error)))) await new Promise(setImmediate);
      assert.ok(refusals.every(({ message }) => /left alone/.test(message)));
      assert.equal(ollama.chats.length, 2);
    });
  });

  describe('off this machine', () => {
    for (const model of [{ name: 'big:cloud' }, { name: 'alias', remoteHost: 'https://ollama.com:443' }]) {
      it(`get no prompt without consent: ${model.name}`, async () => {
        const ollama = await kept(fakeOllama([model]));
        const settings: ModelSettings = { provider: 'ollama', url: ollama.url, model: model.name };
        const asked: string[] = [];
        let allowed = false;
        const models = modelsFor(settings, { consent: async (host) => (asked.push(host), allowed) });
        await assert.rejects(say(models), { fault: 'forbidden', message: /Nothing was sent to ollama\.com/ });
        assert.deepEqual([asked, ollama.chats.length], [['ollama.com'], 0]);

        allowed = true;
        await assert.rejects(open(models, { localOnly: true }), { fault: 'forbidden' });
        assert.equal((await open(models)).remoteHost, 'ollama.com');
        await say(models);
        settings.localOnly = true;
        await assert.rejects(say(models), /localOnly forbids/);
        assert.equal(ollama.chats.length, 1);
        assert.equal(
          (await destinationOf({ provider: 'ollama', url: ollama.url, model: model.name })).remoteHost,
          'ollama.com',
        );
      });
    }

    it("are known through Ollama's OpenAI-compatible address too", async () => {
      const ollama = await kept(fakeOllama([{ name: 'alias', remoteHost: 'https://ollama.com:443' }, 'small']));
      const server = { provider: 'openai', url: `${ollama.url}/v1` } as const;
      const hostOf = async (model: string) => (await destinationOf({ ...server, model })).remoteHost;
      assert.deepEqual([await hostOf('alias'), await hostOf('small')], ['ollama.com', undefined]);
      assert.equal((await open(modelsFor(server))).name, 'small');
    });

    it('are not even listed without consent', async () => {
      const real = globalThis.fetch;
      let fetched = 0;
      globalThis.fetch = async () => (fetched++, Response.json({}));
      try {
        for (const provider of ['ollama', 'openai', 'anthropic'] as const) {
          const server = { provider, url: 'https://llm.invalid' };
          await assert.rejects(modelsFor(server).list(server, signal), /Nothing was sent to llm\.invalid/);
          const strict = modelsFor({ ...server, localOnly: true }, { consent: () => assert.fail('asked') });
          await assert.rejects(open(strict), /localOnly forbids requests to llm\.invalid/);
        }
        await assert.rejects(open(modelsFor({ provider: 'openai' }, { consent: async () => true })), { fault: 'key' });
      } finally {
        globalThis.fetch = real;
      }
      assert.equal(fetched, 0);
    });

    it("include the editor's own", async () => {
      const editorModel = async (name: string): Promise<ChatModel> => ({
        provider: 'vscode',
        name,
        remoteHost: 'copilot',
        describe: async () => ({ window: 8000, tools: false }),
        async *chat() {
          yield { type: 'text', text: 'Hello.' };
          yield { type: 'end', reason: 'stop' };
        },
      });
      const settings = { provider: 'vscode', model: 'm' } as const;
      await assert.rejects(say(modelsFor(settings, { editorModel })), { fault: 'forbidden' });
      assert.equal(await say(modelsFor(settings, { editorModel, consent: async () => true })), 'Hello.');
    });
  });
});
