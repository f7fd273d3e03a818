import assert from 'node:assert/strict';
import { tokensAtMost } from '../../src/answering/prompt/prompt-size';
import { closeFakes } from '../support/fake-models';
import { indexOf, writeFiles } from '../support/workspace';
import { idOf, PROJECT, TOKEN } from './project';
import { setUp } from './set-up';

const VAGUE = 'What makes it cheaper when somebody has one of those vouchers?';
const pathsOf = ({ sources }) => sources.map(({ path }) => path);

describe('search advice', () => {
  let index;
  // Keywords alone find nothing for the vague question, so what is found is due to the advice.
  before(async () => (index = await indexOf(PROJECT, { keywordsOnly: true })));
  after(() => index.close());
  afterEach(closeFakes);

  async function advised(advice) {
    const parts = await setUp(index);
    parts.ollama.advise(advice);
    parts.ollama.reply('So [1].');
    return parts;
  }

  for (const reply of ['SEARCH: applyDiscount coupon', 'Sure!\n1. **Search:** `applyDiscount` "coupon"\nREAD: 99']) {
    it(`searches for what the model names in ${JSON.stringify(reply)}`, async () => {
      const { ask, ollama } = await advised(reply);
      const answer = await ask(VAGUE);
      assert.deepEqual(answer.steps, ['On the model\'s advice, searched for "applyDiscount coupon".']);
      assert.deepEqual([pathsOf(answer)[0], answer.said], ['src/billing/invoice.ts', '']);
      assert.deepEqual(
        answer.trace.requests.map(({ purpose }) => purpose),
        ['search advice', 'answer'],
      );
      assert.ok(ollama.adviceRequests[0].body.options.num_predict <= 200);
    });
  }

  it('reads the candidate that the model picks, for a question in another language', async () => {
    const { ask } = await advised(({ prompt }) => `READ: ${/(\d+)\. src\/main\.ts/.exec(prompt)?.[1]}`);
    const answer = await ask('Wo werden die Weiterleitungen verfolgt?');
    assert.deepEqual(pathsOf(answer).slice(0, 2), ['src/main.ts', 'src/redirects.ts']);
  });

  it('sends names but no text of files, masked, and little of a long question', async () => {
    const { ask, ollama } = await advised('');
    await ask(`${VAGUE} I have ${TOKEN}. ${'It is a mystery to me. '.repeat(900)}`);
    const [{ prompt }] = ollama.adviceRequests;
    assert.match(prompt, /src\/redirects\.ts: followRedirects/);
    assert.ok(!prompt.includes(TOKEN) && !prompt.includes('response.location') && tokensAtMost(prompt) < 2000);
  });

  it('is cached, and still shown', async () => {
    const { ask, ollama } = await advised('SEARCH: applyDiscount');
    const [first, second] = [await ask(VAGUE), await ask(VAGUE)];
    assert.deepEqual([second.steps, second.trace.requests, ollama.adviceRequests.length], [first.steps, [], 1]);
  });

  it('is not asked for a sure question, with an attachment, or when it is switched off', async () => {
    const { ask, ollama, settings } = await advised('SEARCH: applyDiscount');
    await ask('where are redirects followed?');
    await ask({ text: VAGUE, attachments: [{ kind: 'file', path: 'src/main.ts' }] });
    settings.searchAdvice = false;
    await ask(VAGUE);
    assert.equal(ollama.adviceRequests.length, 0);
  });

  for (const [name, reply] of Object.entries({
    'an error': { status: 400, error: 'no' },
    'a broken stream': { text: 'SEARCH: tomatoes', end: 'reset' },
    'an answer in its place': 'They are followed in a loop [1].',
  })) {
    it(`leaves the plain result after ${name}`, async () => {
      const { ask, ollama, settings } = await advised(reply);
      const answer = await ask('Wo werden die Weiterleitungen verfolgt?');
      settings.searchAdvice = false;
      const plain = await ask('Wo werden die Weiterleitungen verfolgt?');
      assert.deepEqual([answer.complete, answer.steps, ollama.adviceRequests.length], [true, [], 1]);
      assert.deepEqual([answer.sources, answer.said], [plain.sources, plain.said]);
    });
  }

  for (const followUp of [
    'Und wer ruft das auf?',
    '誰がそれを呼び出しますか？',
    '谁调用它？',
    '¿Quién la llama?',
    'Кто её вызывает?',
  ]) {
    it(`keeps the subject through ${followUp}`, async () => {
      const { ask, ollama } = await advised('');
      ollama.reply(({ prompt }) => `In \`followRedirects\` ${idOf(prompt, 'src/redirects.ts')}.`, 'So [1].');
      const first = await ask('where are redirects followed?');
      const second = await ask('Warum eigentlich?', { history: [first.turn] });
      const third = await ask(followUp, { history: [first.turn, second.turn] });
      assert.ok(pathsOf(third).includes('src/main.ts'));
      assert.match(ollama.adviceRequests.at(-1).prompt, /Earlier question: where are redirects followed/);
    });
  }

  it('names no file that is ignored by now', async () => {
    const { ask, ollama } = await advised('');
    writeFiles(index.root, { '.gitignore': 'main.ts\n' });
    await ask('Wo werden die Weiterleitungen verfolgt?');
    assert.doesNotMatch(ollama.adviceRequests[0].prompt, /main\.ts/);
  });
});
