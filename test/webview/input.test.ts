import assert from 'node:assert/strict';
import { expandCommand } from '../../src/extension/chat/expand-command';
import { isImplied } from '../../src/webview/implied';
import { commandIn } from '../../src/webview/slash-commands';

describe('what goes along with a question', () => {
  it('is the open file when the question points at it', () => {
    for (const text of [
      'Summarize this file',
      'what does this module export?',
      'Any bugs in the current file?',
      'explain the open file',
      'What does this do?',
      "what is the file I'm looking at for",
      'what is going on here?',
      '/explain',
      '/deep who uses this class?',
    ]) {
      assert.equal(isImplied('file', text), true, text);
    }
  });

  it('is not the open file otherwise', () => {
    for (const text of [
      '',
      'What does this project do?',
      'how is this codebase organised?',
      'give me a tour of this code base',
      'how do I open file handles?',
      'where is an open file closed?',
      'Is this tested?',
      '/explain send',
      '/callers',
    ]) {
      assert.equal(isImplied('file', text), false, text);
    }
  });

  it('is the selection, unless a command names something else', () => {
    const texts = ['', 'why?', '/flow', '/deep why', '/callers send', '/clear'];
    assert.deepEqual(
      texts.map((text) => isImplied('selection', text)),
      [true, true, true, true, false, false],
    );
  });
});

describe('a slash command', () => {
  const expand = async (text, attachments = [], atCursor?) => {
    const expanded = await expandCommand(commandIn(text), { text, attachments }, async () => atCursor);
    return 'hint' in expanded ? expanded.hint : expanded.question.text + (expanded.question.deep ? ' (deep)' : '');
  };
  const lines = { kind: 'selection', path: 'a.py', startLine: 1, endLine: 2 };

  it('is short for a question', async () => {
    assert.equal(await expand('/flow Client.get()'), 'Trace the calls from `Client.get`.');
    assert.equal(await expand('/flow what happens on login?'), 'Trace the flow: what happens on login?');
    assert.equal(await expand(' /Callers  @send '), 'Who calls `send`?');
    assert.equal(await expand('/explain the retry logic'), 'Explain the retry logic.');
    assert.equal(await expand('/deep why\nso?'), 'why\nso? (deep)');
  });

  it('without a name is about what is attached, or about the cursor', async () => {
    assert.equal(await expand('/explain', [lines]), 'Explain the selected code.');
    assert.equal(await expand('/explain', [{ kind: 'file', path: 'a.py' }]), 'Explain this file.');
    assert.equal(await expand('/callers', [{ ...lines, symbol: 'Cart.get' }], 'main'), 'Who calls `Cart.get`?');
    assert.equal(await expand('/callers', [lines], 'main'), 'Who calls `main`?');
  });

  it('says what it lacks', async () => {
    assert.match(await expand('/flow'), /^Type a name after \/flow/);
    assert.equal(await expand('/deep'), 'Type a question after /deep.');
  });

  it('is not a path, an unknown word or a property of every object', () => {
    for (const text of ['/flow/start gives a 404', '/api is slow', '/constructor', 'see /clear'])
      assert.equal(commandIn(text), undefined, text);
  });
});
