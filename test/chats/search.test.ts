import assert from 'node:assert/strict';
import { emptyAnswer } from '../../src/answering/answer';
import { findInChat } from '../../src/chats/chat-search';

const turn = (text, answer) => ({ id: text, question: { text }, answer: { ...emptyAnswer(), text: answer } });
const CHAT = {
  id: 'c',
  title: 'Redirects',
  updated: '',
  turns: [
    turn('Redirects', 'Twenty hops.'),
    turn('And cookies?', `First line.\n${'x '.repeat(40)}the CookieJar (a+b)`),
  ],
};

describe('searching a chat', () => {
  it('finds words in any turn, order and case, and shows their line', () => {
    assert.deepEqual(findInChat(CHAT, 'HOPS twenty'), { excerpt: 'Twenty hops.' });
    assert.match(findInChat(CHAT, 'cookiejar (a+b) hops').excerpt, /^….{25,30}CookieJar \(a\+b\)$/);
    assert.deepEqual(findInChat(CHAT, 'redirect'), {});
    assert.deepEqual(findInChat(CHAT, ' '), {});
  });

  it('needs every word', () => assert.equal(findInChat(CHAT, 'hops proxy'), undefined));
});
