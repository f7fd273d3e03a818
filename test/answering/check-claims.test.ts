import assert from 'node:assert/strict';
import { applyEvent } from '../../src/answering/answer';
import { markOf } from '../../src/answering/citations/findings';
import { withNumbers, withPlaces } from '../../src/answering/citations/retell';
import { chatSchema } from '../../src/chats/chat-schema';
import { closeFakes } from '../support/fake-models';
import { indexOf } from '../support/workspace';
import { idOf, PROJECT, TOKEN } from './project';
import { setUp } from './set-up';

const LOOP = 'while (response.location) response = fetchOnce(response.location);';

describe('Check Claims', () => {
  let index;
  before(async () => (index = await indexOf(PROJECT, { keywordsOnly: true })));
  after(() => index?.close());
  afterEach(closeFakes);

  async function review(written, replies, question = 'where are redirects followed?') {
    const { ollama, ask, assistant } = await setUp(index);
    ollama.reply(written, ...replies);
    let { answer } = (await ask(question)).turn;
    for await (const event of assistant.checkClaims(answer)) answer = applyEvent(answer, event);
    return { answer, ollama };
  }

  for (const [reply, expected] of [
    [`LINE: ${LOOP}\nVERDICT: supported`, 'supported 3'],
    [`**Line:** \`${LOOP.replaceAll(' = ', '=')}\`\n**Verdict:** Contradicted.`, 'contradicted 3'],
    ['LINE: none\nVERDICT: not shown', 'notShown'],
    ['LINE: if (hops > 20) throw new Error();\nVERDICT: contradicted', 'unchecked'],
    ['LINE: response\nVERDICT: supported', 'unchecked'],
    [`LINE: ${LOOP}\nVERDICT: supported, contradicted or not shown`, 'unchecked'],
  ]) {
    it(`reads ${JSON.stringify(reply)} as ${expected}`, async () => {
      const [citation] = (await review('It keeps going [1].', [reply])).answer.citations;
      assert.equal(
        markOf(citation) + (citation.startLine === citation.endLine ? ` ${citation.startLine}` : ''),
        expected,
      );
      assert.equal(citation.check, 'unchecked');
    });
  }

  it('asks only about what the rules left, and its verdicts survive in a stored chat', async () => {
    const written = '`followRedirects` calls `fetchOnce` [1]. It uses `ghost` [1]. It waits [1]. It logs [9].';
    const { answer, ollama } = await review(written, [`LINE: ${LOOP}\nVERDICT: contradicted`]);
    assert.deepEqual(answer.citations.map(markOf), ['confirmed', 'unmatched', 'contradicted', 'invalid']);
    assert.deepEqual(
      [ollama.chats.length, answer.trace.requests.map(({ purpose }) => purpose)],
      [2, ['answer', 'verify']],
    );
    assert.match(ollama.chats[1].prompt, /It waits\.$/);
    const chat = JSON.parse(
      JSON.stringify({ id: '', title: '', updated: '', turns: [{ id: '', question: { text: '' }, answer }] }),
    );
    assert.deepEqual(chatSchema.parse(chat), chat);
  });

  it('keeps the verdicts so far when the model fails, and says so', async () => {
    const { answer } = await review('It keeps going [1]. It waits [1].', [
      `LINE: ${LOOP}\nVERDICT: supported`,
      { status: 400 },
    ]);
    assert.deepEqual(answer.citations.map(markOf), ['supported', 'unchecked']);
    assert.match(answer.warnings.at(-1).text, /^Check Claims: not all sentences were judged/);
  });

  it('masks what it sends', async () => {
    const written = ({ prompt }) => `It logs in ${idOf(prompt, 'src/deploy.ts')}.`;
    const { ollama } = await review(written, ['VERDICT: not shown'], 'what deploys the site?');
    assert.match(ollama.chats[1].prompt, /deployWith = login/);
    assert.ok(!ollama.chats[1].prompt.includes(TOKEN));
  });
});

describe('an earlier answer in the history', () => {
  it('cites by the new numbers, or else by lines that we would read as a citation', () => {
    const cited = (start, path) => ({
      source: 1,
      check: 'matched' as const,
      start,
      end: start + 3,
      path,
      startLine: 4,
      endLine: 6,
    });
    const citations = [
      cited(2, 'a.py'),
      cited(9, 'b.py'),
      { source: 9, check: 'invalid' as const, start: 12, end: 15 },
    ];
    const told = withPlaces({ text: 'A [1], B [2][9].', citations });
    const sources = ['c.py', 'a.py'].map((path) => ({ path, startLine: 1, endLine: 9, text: '' }));
    assert.equal(withNumbers(told, sources), 'A [2], B [b.py:4-6].');
  });
});
