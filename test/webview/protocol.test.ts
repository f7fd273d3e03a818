import assert from 'node:assert/strict';
import { emptyAnswer } from '../../src/answering/answer';
import { advance } from '../../src/webview/conversation';
import { panelMessage } from '../../src/webview/protocol';

describe('messages from the panel', () => {
  it('refuses unknown kinds and wrong fields', () => {
    for (const message of [
      null,
      { type: 'runCommand', command: 'workbench.action.quit' },
      { type: 'ask', question: { text: 1 } },
      { type: 'openSource', turnId: 't', source: '../../etc/passwd' },
    ]) {
      assert.equal(panelMessage.safeParse(message).success, false, JSON.stringify(message));
    }
  });

  it('drops a path that is smuggled in beside a source number', () => {
    const message = { type: 'openSource', turnId: 't', source: 1 };
    assert.deepEqual(panelMessage.parse({ ...message, path: '.env' }), message);
  });
});

describe('a conversation', () => {
  const start = {
    chatId: 'c',
    turns: [{ id: 't', question: { text: 'Why?' }, answer: emptyAnswer() }],
    running: { turnId: 't', status: 'Searching' },
  };
  const after = (...events) => events.map((event) => ({ type: 'event', turnId: 't', event })).reduce(advance, start);

  it('grows the running answer and follows its status', () => {
    const { turns, running } = after(
      { type: 'status', text: 'Waiting' },
      { type: 'text', text: 'a' },
      { type: 'text', text: 'b' },
    );
    assert.deepEqual([turns[0].answer.text, running.status], ['ab', 'Waiting']);
  });

  it('ignores events once the answer is done', () => {
    const { turns, running } = after(
      { type: 'done', answer: { ...emptyAnswer(), text: 'a' } },
      { type: 'text', text: 'b' },
    );
    assert.deepEqual([turns[0].answer.text, running], ['a', undefined]);
  });
});
