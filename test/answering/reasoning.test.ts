import assert from 'node:assert/strict';
import { replyLimits } from '../../src/answering/prompt/prompt-size';
import { closeFakes } from '../support/fake-models';
import { indexOf } from '../support/workspace';
import { PROJECT } from './project';
import { setUp } from './set-up';

const QUESTION = 'where are redirects followed?';
const THINKER = { name: 'thinker', capabilities: ['completion', 'thinking'] };
const ONLY_THOUGHT = { reasoning: 'Let me see.', end: 'length' } as const;

describe("a reply's room and end", () => {
  let index;
  before(async () => (index = await indexOf(PROJECT, { keywordsOnly: true })));
  after(() => index.close());
  afterEach(closeFakes);

  it('is what the prompt leaves of the window, for a model that reasons', () => {
    const messages = [{ role: 'user' as const, content: 'abc'.repeat(1000) }];
    const limit = (model) => replyLimits({ tools: false, reasons: true, ...model }, { messages }).maxTokens;
    assert.equal(limit({ window: 16_384 }), 16_384 - 1108);
    assert.equal(limit({ window: 200_000 }), 32_000);
    assert.equal(limit({ window: 200_000, longestReply: 8192 }), 8192);
    assert.equal(limit({ window: 200_000, reasons: false }), 2048);
  });

  it('lets a model think for 10,000 tokens', async () => {
    const { ollama, ask } = await setUp(index, [THINKER]);
    ollama.reply(({ body }) => (body.options.num_predict > 10_000 ? 'In `fetchOnce` [1].' : ONLY_THOUGHT));
    assert.deepEqual([(await ask(QUESTION)).text, ollama.chats.length], ['In `fetchOnce` [1].', 1]);
  });

  it('has a model that only thought asked to think less', async () => {
    const { ollama, ask } = await setUp(index, [THINKER]);
    ollama.reply(({ body }) => (body.think === false ? 'In `fetchOnce` [1].' : ONLY_THOUGHT));
    const { text, complete, said } = await ask(QUESTION);
    assert.deepEqual([text, complete], ['In `fetchOnce` [1].', true]);
    assert.match(said, /asked again to think less/);
  });

  it('gives way to quotes after that one try', async () => {
    const { ollama, ask } = await setUp(index, [THINKER]);
    ollama.reply(ONLY_THOUGHT);
    const { mode, said } = await ask(QUESTION);
    assert.deepEqual([mode, ollama.chats.length], ['quoted', 2]);
    assert.match(said, /larger context window/);
  });

  for (const finish of ['abort', 'content_filter: RECITATION']) {
    it(`is incomplete after "${finish}", and not cached`, async () => {
      const { ollama, ask } = await setUp(index);
      ollama.reply({ text: 'In `fetchOnce` [1] and', finish }, 'Whole [1].');
      const { text, complete, said } = await ask(QUESTION);
      assert.deepEqual([text, complete], ['In `fetchOnce` [1] and', false]);
      assert.match(said, /The answer is incomplete/);
      assert.equal((await ask(QUESTION)).text, 'Whole [1].');
    });
  }
});
