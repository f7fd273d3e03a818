import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { mock } from 'node:test';
import MarkdownIt from 'markdown-it';
import { emptyAnswer, type Turn } from '../../src/answering/answer';
import { chatToMarkdown } from '../../src/chats/chat-export';
import { ChatStore } from '../../src/chats/chat-store';
import { checkCitations } from '../../src/answering/citations/check-citations';
import { FeedbackStore } from '../../src/chats/feedback-store';
import { makeFolder } from '../support/workspace';

const sources = [{ path: 'src/a.ts', startLine: 4, endLine: 5, text: '// Loads.\nfunction load() {}' }];

function turn(id: string, question = `Question ${id}`, text = 'It is `load` [1].'): Turn {
  const answer = { ...emptyAnswer(), mode: 'model' as const, complete: true, text, sources };
  return { id, question: { text: question }, answer: { ...answer, ...checkCitations(text, sources) } };
}

describe('saved chats', () => {
  let directory: string;
  let store: ChatStore;
  beforeEach(() => {
    directory = path.join(makeFolder(), 'not yet there');
    store = new ChatStore(directory);
  });

  it('are saved although the file is held open for a moment, as on Windows', async () => {
    const rename = mock.method(fs, 'rename');
    rename.mock.mockImplementationOnce((_from, _to, done) => done(Object.assign(new Error('held'), { code: 'EPERM' })));
    await store.saveTurn('a', turn('1')).finally(() => rename.mock.restore());
    assert.deepEqual([rename.mock.callCount(), (await store.load('a'))?.turns.length], [2, 1]);
  });

  it('are reopened, rated, renamed and deleted', async () => {
    assert.deepEqual(await store.list(), { chats: [], problems: [] });
    await store.saveTurn('a', turn('1', '  What\nloads?'));
    await store.saveTurn('a', turn('2'));
    await store.saveTurn('a', { ...turn('1'), rating: 'up' });
    const chat = await new ChatStore(directory).load('a');
    assert.equal(chat?.title, 'What loads?');
    assert.deepEqual(JSON.parse(JSON.stringify(chat?.turns)), [{ ...turn('1'), rating: 'up' }, turn('2')]);

    await store.rename('a', 'Loading');
    await assert.rejects(store.rename('a', ' '), /needs a title/);
    assert.deepEqual(
      (await store.list()).chats.map(({ title, turns }) => [title, turns]),
      [['Loading', 2]],
    );
    await store.delete('a');
    assert.deepEqual(fs.readdirSync(directory), []);
    await assert.rejects(store.rename('a', 'Gone'), /deleted/);
  });

  it('lose nothing when two windows write at once', async () => {
    const windows = [store, new ChatStore(directory)];
    const ids = ['0', '1', '2', '3', '4', '5', '6', '7'];
    await Promise.all(ids.flatMap((id) => ['shared', id].map((chat) => windows[+id % 2].saveTurn(chat, turn(id)))));
    assert.deepEqual((await store.load('shared'))?.turns.map(({ id }) => id).sort(), ids);
    assert.equal((await store.list()).chats.length, 9);
  });

  it('are written although a window died holding the lock', async () => {
    const lock = path.join(directory, 'a.json.lock');
    fs.mkdirSync(lock, { recursive: true });
    fs.utimesSync(lock, new Date(0), new Date(0));
    assert.equal((await store.saveTurn('a', turn('1'))).turns.length, 1);
  });

  for (const [content, problem] of [
    ['{"format":2,"threads":[]}', /newer Codecite/],
    ['{"format":1,"tur', /damaged/],
  ] as const) {
    it(`leave ${content} untouched, and list the others`, async () => {
      await store.saveTurn('good', turn('1'));
      fs.writeFileSync(path.join(directory, 'odd.json'), content);
      const { chats, problems } = await store.list();
      assert.deepEqual(
        chats.map(({ id }) => id),
        ['good'],
      );
      assert.match(problems.join(), problem);
      await assert.rejects(store.saveTurn('odd', turn('1')), problem);
      await assert.rejects(store.delete('odd'), problem);
      assert.equal(fs.readFileSync(path.join(directory, 'odd.json'), 'utf8'), content);
    });
  }

  it('take no path for an id', () => assert.rejects(store.load('../other'), /not the id of a chat/));

  it('are exported as Markdown in which text stays text', () => {
    const turns = [
      turn('1', 'Is <b>*it*</b> so?', 'It is `load` [1]. ![x](http://img.invalid/x) <img src=x> `a<b>`'),
      turn('2', 'Cut', 'Look:\n```ts\nload('),
      turn('3', 'Last'),
    ];
    const html = new MarkdownIt({ html: true }).render(chatToMarkdown({ id: 'a', title: 'T', updated: '', turns }));
    assert.match(html, /<h2>Is &lt;b&gt;\*it\*&lt;\/b&gt; so\?<\/h2>/);
    assert.match(html, /<li>\[1\] <code>src\/a\.ts:5<\/code> \(matched\)/);
    assert.match(html, /<code>a&lt;b&gt;<\/code>/);
    assert.match(html, /<h2>Last<\/h2>/);
    assert.doesNotMatch(html, /<img/);
  });
});

describe('feedback', () => {
  it('is exported as an evaluation set, in which only liked answers are labels', async () => {
    const store = new FeedbackStore(makeFolder());
    await store.record({ ...turn('1'), rating: 'down' });
    await store.record({ ...turn('1'), rating: 'up' });
    await store.record({ ...turn('2'), rating: 'down' });
    await store.record({ ...turn('3'), rating: 'up' });
    await store.record(turn('3'));
    const { queries, unlabelled } = await store.exportSet('mine');
    const spans = [{ path: 'src/a.ts', startLine: 5, endLine: 5 }];
    assert.deepEqual(queries, [{ query: 'Question 1', category: 'feedback', files: ['src/a.ts'], spans }]);
    assert.deepEqual(unlabelled, [{ query: 'Question 2', rating: 'down', cited: ['src/a.ts'] }]);
  });
});
