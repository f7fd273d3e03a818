import assert from 'node:assert/strict';
import type { ChatEvent } from '../../src/llm/chat-model';
import type { ModelSettings } from '../../src/llm/models';
import { closeFakes, kept, modelsFor } from '../support/fake-models';
import { sendJson, startFake } from '../support/fake-server';

const { signal } = new AbortController();
const event = (type: string, rest = {}) => `event: ${type}\ndata: ${JSON.stringify({ type, ...rest })}\n\n`;
const choice = (rest: object) => `data: ${JSON.stringify({ choices: [rest] })}\n\n`;
const TAGS = { models: [{ name: 'small:latest' }, { name: 'renamed:latest', remote_host: 'https://ollama.com' }] };

/** The least that each protocol needs for a reply. */
const BARE = {
  ollama: {
    chatPath: '/api/chat',
    chunk: (content: string) => `${JSON.stringify({ message: { content } })}\n`,
    closing: () => '{"done":true}\n',
  },
  openai: {
    chatPath: '/v1/chat/completions',
    chunk: (content: string) => choice({ delta: { content } }),
    closing: () => choice({ finish_reason: 'stop' }),
  },
  anthropic: {
    chatPath: '/v1/messages',
    opening: () => event('message_start', { message: {} }),
    chunk: (text: string) => event('content_block_delta', { delta: { type: 'text_delta', text } }),
    closing: () => event('message_delta', { delta: { stop_reason: 'end_turn' } }) + event('message_stop'),
  },
};

describe('a gateway that describes no model and counts no tokens', () => {
  afterEach(closeFakes);

  async function open(provider: keyof typeof BARE, model: string, closing = BARE[provider].closing) {
    const fake = await kept(
      startFake({
        contentType: 'text/plain',
        errorBody: () => ({}),
        refuse: () => undefined,
        opening: () => '',
        streamError: () => '',
        route: ({ path }, response) => path === '/api/tags' && sendJson(response, TAGS),
        ...BARE[provider],
        closing,
      }),
    );
    fake.reply('Hello.');
    const models = modelsFor({ provider, url: fake.url, model } satisfies ModelSettings);
    return models.open(models.choices()[0], { signal });
  }

  async function eventsOf(opening: ReturnType<typeof open>) {
    const events: ChatEvent[] = [];
    const request = { messages: [{ role: 'user' as const, content: 'Hello?' }], maxTokens: 9 };
    for await (const event of (await opening).chat(request, signal)) events.push(event);
    return events;
  }

  for (const provider of ['ollama', 'openai', 'anthropic'] as const) {
    it(`answers as ${provider}`, async () => {
      assert.deepEqual(await eventsOf(open(provider, 'small')), [
        { type: 'text', text: 'Hello.' },
        { type: 'end', reason: 'stop', usage: undefined },
      ]);
    });

    it(`needs consent as ${provider} for a model that Ollama's list calls remote`, () =>
      assert.rejects(open(provider, 'Renamed'), { fault: 'forbidden', message: /ollama\.com/ }));
  }

  it('may end with [DONE] and no finish_reason', async () => {
    const lastEvent = async (closing: string) => (await eventsOf(open('openai', 'small', () => closing))).at(-1);
    const usedUp = `data: ${JSON.stringify({ choices: [], usage: { prompt_tokens: 1, completion_tokens: 9 } })}\n\n`;
    assert.equal((await lastEvent('data: [DONE]\n\n')).reason, 'stop');
    assert.equal((await lastEvent(`${usedUp}data:[DONE]\r\n\r\n`)).reason, 'length');
    await assert.rejects(lastEvent(choice({ delta: { content: '\ndata: [DONE]' } })), { fault: 'broken' });
  });

  it('uses no Ollama model that is not listed', () => assert.rejects(open('ollama', 'other'), /ollama pull other/));

  it('asks for a name where there is no list', () => assert.rejects(open('openai', ''), /name the model/));
});
