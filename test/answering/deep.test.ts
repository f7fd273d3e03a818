import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { combineIndexes } from '../../src/engine/combined';
import { closeFakes } from '../support/fake-models';
import { indexOf, makeFolder, writeFiles } from '../support/workspace';
import { idOf, PROJECT, TOKEN } from './project';
import { setUp } from './set-up';

const QUESTION = { text: 'where are redirects followed?', deep: true };
const WITH_TOOLS = [{ name: 'able', capabilities: ['completion', 'tools'] }];
const GOOD = ({ prompt }) => `By \`fetchOnce\` ${idOf(prompt, 'src/redirects.ts')}.`;

describe('deep mode', () => {
  let index;
  before(async () => (index = await indexOf(PROJECT, { keywordsOnly: true })));
  after(() => index.close());
  afterEach(closeFakes);

  const toolCalls = [
    { name: 'definition', arguments: { name: 'issueInvoice' } },
    { name: 'references', arguments: { name: 'followRedirects' } },
    { name: 'read', arguments: { path: 'src/deploy.ts', startLine: 1, endLine: 2 } },
  ];
  const lines = 'I need more.\n1. definition: `issueInvoice`\n- references: followRedirects()\nread: src/deploy.ts:1-2';
  for (const [how, installed, calls] of [
    ['tool calls', WITH_TOOLS, { toolCalls }],
    ['plain lines', ['plain'], lines],
  ] as const) {
    it(`plans, looks things up by ${how}, and answers from them`, async () => {
      const { ollama, ask } = await setUp(index, [...installed]);
      ollama.reply('search: water tomatoes', calls, 'ENOUGH', GOOD);
      const { steps, sources, citations, complete, trace } = await ask(QUESTION);
      assert.deepEqual(
        steps.map((step) => step.split(' “')[0]),
        [
          'Searched for',
          'Looked up the definition of',
          'Looked up the uses of',
          'Read',
          'Judged the sources to be enough.',
        ],
      );
      assert.equal(new Set(sources.map(({ path }) => path)).size, 5);
      assert.deepEqual([complete, citations[0].check, trace.tokens?.input], [true, 'matched', 400]);
      assert.equal(Boolean(ollama.chats[1].body.tools), how === 'tool calls');
      assert.ok(ollama.chats.every(({ prompt }) => !prompt.includes(TOKEN)));
    });
  }

  it('turns to plain prompts when the server refuses tools', async () => {
    const { ollama, ask } = await setUp(index, WITH_TOOLS);
    ollama.reply('', { status: 400, error: 'tools are not supported' }, 'search: tomatoes', 'ENOUGH', GOOD);
    assert.match((await ask(QUESTION)).steps[0], /tomatoes”: 1 passage/);
  });

  it('reads only indexed files', async () => {
    const { ollama, ask } = await setUp(index);
    const outside = path.join(makeFolder({ 'note.txt': 'open-sesame' }), 'note.txt');
    ollama.reply('', `read: .env\nread: ${outside}\nread: ${path.relative(index.root, outside)}`, 'ENOUGH', GOOD);
    const { steps } = await ask(QUESTION);
    assert.equal(steps.filter((step) => step.endsWith('no passages.')).length, 3);
    assert.ok(ollama.chats.every(({ prompt }) => !prompt.includes('open-sesame')));
  });

  for (const prefix of ['', 'api/']) {
    it(`drops a file from the map of "${prefix}" once it is ignored`, async () => {
      const own = await indexOf(PROJECT, { keywordsOnly: true });
      try {
        const { ollama, ask } = await setUp(combineIndexes(async () => [{ prefix, index: own }]));
        ollama.reply(() => (writeFiles(own.root, { '.gitignore': 'billing/' }), ''), 'ENOUGH', GOOD);
        await ask({ text: 'what does this project do?', deep: true });
        const [first, ...later] = ollama.chats.map(({ prompt }) => prompt);
        assert.match(first, /invoice\.ts: issueInvoice/);
        assert.match(later[0], /redirects\.ts: followRedirects/);
        assert.doesNotMatch(later.join(), /invoice/i);
      } finally {
        await own.close();
      }
    });
  }

  it('is bounded when the model never has enough', async () => {
    const { ollama, ask } = await setUp(index);
    let count = 0;
    ollama.reply(() => Array.from({ length: 9 }, () => `search: word${count++}`).join('\n'));
    const { steps, trace } = await ask(QUESTION);
    assert.deepEqual(
      trace.requests.map(({ purpose }) => purpose),
      ['plan', 'judge', 'judge', 'judge', 'answer', 'revise'],
    );
    assert.equal(steps.filter((step) => step.startsWith('Searched')).length, 16);
  });

  it('revises once when citations do not match', async () => {
    const { ollama, ask } = await setUp(index);
    ollama.reply('', 'ENOUGH', 'By `ghostCall` [1].', GOOD);
    const { text, said } = await ask(QUESTION);
    assert.match(ollama.chats[3].body.messages.at(-1).content, /Not found in the cited sources: ghostCall/);
    assert.deepEqual([text, said], ['By `fetchOnce` [1].', '']);
  });

  it('revises a sentence that the code contradicts', async () => {
    const { ollama, ask } = await setUp(index);
    ollama.reply('', 'ENOUGH', '`fetchOnce` calls `followRedirects` [1].', GOOD);
    const { text } = await ask(QUESTION);
    const request = ollama.chats[3].body.messages.at(-1).content;
    assert.match(request, /It is `followRedirects` that calls `fetchOnce`\. See src\/redirects\.ts:3\./);
    assert.equal(text, 'By `fetchOnce` [1].');
  });

  for (const revision of ['No citation now.', 'By `otherGhost` [1].', { status: 400 }]) {
    it(`keeps the draft when the revision is ${JSON.stringify(revision)}`, async () => {
      const { ollama, ask } = await setUp(index);
      ollama.reply('', 'ENOUGH', 'By `ghostCall` [1].', revision);
      const { text, complete, citations } = await ask(QUESTION);
      assert.deepEqual([text, complete, citations[0].check], ['By `ghostCall` [1].', true, 'unmatched']);
    });
  }

  it('stops between its steps', async () => {
    const { ollama, ask } = await setUp(index);
    ollama.reply('search: tomatoes', { silent: true });
    const stop = new AbortController();
    const asking = ask(QUESTION, { signal: stop.signal });
    const { closed } = await ollama.chat(2);
    stop.abort();
    const [{ said, steps }] = await Promise.all([asking, closed]);
    assert.deepEqual([said, steps.length, ollama.chats.length], ['Stopped.', 1, 2]);
  });

  it('is cached until a file that it looked up changes', async () => {
    const { ollama, ask } = await setUp(index);
    ollama.reply('', 'read: docs/gardening.md', 'ENOUGH', GOOD);
    await ask(QUESTION);
    assert.ok((await ask(QUESTION)).trace.cached);
    fs.writeFileSync(path.join(index.root, 'docs/gardening.md'), '# Tomatoes\n\nNever water them.\n');
    assert.ok(!(await ask(QUESTION)).trace.cached);
  });
});
