import assert from 'node:assert/strict';
import { emptyAnswer } from '../../src/answering/answer';
import { prefixesFor, withoutRootName } from '../../src/engine/combined';
import { findMentions, typedSymbols } from '../../src/extension/chat/mentions';
import { nameTargets } from '../../src/extension/chat/name-targets';
import { nextQuestions } from '../../src/extension/chat/next-questions';
import { signatureOf } from '../../src/extension/hover/signature';
import { QUESTIONS } from '../../src/webview/slash-commands';
import { setUp } from '../answering/set-up';
import { SHOP } from '../graph/shop';
import { closeFakes } from '../support/fake-models';
import { indexOf } from '../support/workspace';

const FILES = {
  ...SHOP,
  'web/cache.py': 'LIMIT = 3\n',
  'hooks.py':
    'HOOKS = []\n\ndef run_hooks(app):\n    """Calls\n    :attr:`hooks` in turn.\n    :param app: it\n    """\n',
  'pool.go': `package pool

// Take gives a free one.
// It never waits.
//
// More.
func (p *Pool) Take(
	tag string, // why {
) (interface{}, error) {
	return nil, nil
}
`,
  'Store.java':
    'class Store {\n  /**\n   * Saves it.\n   * @param a it\n   */\n  @Override\n  void save(int a) {}\n}\n',
};

describe('the index, as the chat and the hover use it', () => {
  let index, files;
  before(async () => {
    index = await indexOf(FILES, { keywordsOnly: true });
    files = await index.files();
  });
  after(async () => {
    await closeFakes();
    await index.close();
  });

  const offered = async (query, open?) =>
    (await findMentions(index, files, query, open)).map(({ symbol, path }) => symbol ?? path);

  it('completes symbols from their start, their middle or their container', async () => {
    assert.deepEqual(await offered('loadI'), ['load_item']);
    assert.deepEqual(await offered('item'), ['load_item']);
    assert.deepEqual(await offered('get'), ['Cache.get', 'Cart.get', 'test_get']);
    assert.deepEqual(await offered('Cache.'), ['cache.py', 'web/cache.py', 'Cache.get', 'Cache.flush']);
    assert.deepEqual(await offered("hidden_pl'("), [], 'an ignored file');
  });

  it('lists the open file first', async () => {
    assert.equal((await offered('', 'checkout.py'))[0], 'checkout.py');
    assert.equal((await offered('cache', 'web/cache.py'))[0], 'web/cache.py');
  });

  it('attaches a typed symbol that is defined once', async () => {
    assert.deepEqual(await typedSymbols(index, 'Compare @load_item() with @get and @property.', []), [
      { kind: 'selection', path: 'cart.py', startLine: 9, endLine: 10, symbol: 'load_item' },
    ]);
  });

  it('links the names that mean one thing', async () => {
    const text =
      '`Cart.get` in `cart.py:2` calls load_item(). See `get`, `ping`, `self.flush()`, web/cache.py, `hidden_plan`, `plan.py`, `nothing_here`.';
    const linked = async (...paths) => {
      const sources = await Promise.all(paths.map((path) => index.read(path)));
      const targets = await nameTargets({ ...emptyAnswer(), text, sources }, files, index);
      return targets.map(({ text, path, line = '' }) => `${text} ${path}:${line}`);
    };
    const sure = ['Cart.get cart.py:2', 'cart.py:2 cart.py:2', 'load_item() cart.py:9', 'web/cache.py web/cache.py:'];
    assert.deepEqual(await linked(), sure);
    assert.deepEqual(
      (await linked('cache.py')).filter((link) => !sure.includes(link)),
      ['get cache.py:2', 'self.flush() cache.py:5'],
    );
  });

  it('links a name that several have to the one that the cited lines use', async () => {
    const sources = [await index.read('checkout.py', { startLine: 8, endLine: 8 })];
    const answer = { ...emptyAnswer(), text: 'It calls `get` [1].', sources, citations: [{ source: 1 }] };
    const [{ path, line }] = await nameTargets(answer, files, index);
    assert.deepEqual([path, line], ['cart.py', 2]);
  });

  it('traces the calls from exactly the name that is given, and says when there are none', async () => {
    const { ask, settings } = await setUp(index);
    settings.provider = 'none';
    assert.match((await ask(QUESTIONS.flow('`checkout`'))).text, /calls from `checkout` onward[^]*load_item\(key\)/);
    assert.match((await ask(QUESTIONS.flow('`load_item`'))).said, /load_item calls nothing in this project/);
    assert.match((await ask(QUESTIONS.flow('`load_itme`'))).said, /nearest names: load_item/);
    assert.match((await ask(QUESTIONS.callers('`zebra_stripes`'))).said, /Search for it to find its name/);
  });

  it('takes "this file" for the attached one, whatever went before', async () => {
    const { ask, settings } = await setUp(index);
    settings.provider = 'none';
    const history = [(await ask('Who calls `load_item`?')).turn];
    const question = { text: 'What does this file do?', attachments: [{ kind: 'file', path: 'loop.py' }] };
    assert.deepEqual((await ask(question, { history })).sources, (await ask(question)).sources);
  });

  it('summarises a file by what it defines, unless the question asks for more', async () => {
    const { ask, settings } = await setUp(index);
    settings.provider = 'none';
    const about = async (text, path = 'cart.py') => (await ask({ text, attachments: [{ kind: 'file', path }] })).text;
    const contents = /What is in `cart.py`:\s+- `Cart`.*\n {2}- `Cart.get`.*Finds an item[^]*\n- `load_item`/;
    assert.match(await about('Summarize this file'), contents);
    assert.match(await about('What does @cart.py do?'), contents);
    assert.match(await about('Explain this file.', 'hooks.py'), /`HOOKS = \[\]`\n- `run_hooks`.*Calls/);
    assert.doesNotMatch(await about('Where does this file load an item?'), /What is in/);
  });

  it('keeps the topic while the same lines stay selected', async () => {
    const { ask, ollama } = await setUp(index);
    const attachments = [{ kind: 'selection', path: 'web/cache.py', startLine: 1, endLine: 1 }];
    ollama.reply('So [2].');
    const first = await ask({ text: 'Where is an item loaded?', attachments });
    ollama.reply('So [1].');
    const { sources } = await ask({ text: 'Why?', attachments }, { history: [first.turn] });
    assert.deepEqual([sources[0].path, sources[1].text], ['web/cache.py', 'def load_item(key):\n    return key']);
  });

  it('offers next questions from the graph, and none that was asked', async () => {
    const after = (text, subject) =>
      nextQuestions([{ question: { text }, answer: { ...emptyAnswer(), subject } }], [], index);
    assert.deepEqual(await after('who calls get?', 'Cart.get'), [
      'How does `load_item` work?',
      'How does `checkout` work?',
      'What would a change to `Cart.get` affect?',
    ]);
    assert.deepEqual(await after('what is get?', 'get'), []);
  });

  it('reads a signature and a doc comment', async () => {
    const read = async (name) => {
      const [definition] = await index.definitions(name);
      return signatureOf(
        definition,
        await index.read(definition.path, definition),
        await index.comments(definition.path),
      );
    };
    assert.deepEqual(await read('Cart.get'), { code: 'def get(self, key)', doc: 'Finds an item.' });
    assert.deepEqual(await read('load_item'), { code: 'def load_item(key)', doc: '' });
    assert.equal((await read('run_hooks')).doc, 'Calls `hooks` in turn.');
    assert.deepEqual(await read('LIMIT'), { code: 'LIMIT = 3', doc: '' });
    assert.deepEqual(await read('save'), { code: 'void save(int a)', doc: 'Saves it.' });
    assert.deepEqual(await read('Take'), {
      code: 'func (p *Pool) Take(\n\ttag string, // why {\n) (interface{}, error)',
      doc: 'Take gives a free one. It never waits.',
    });
  });

  it('is joined by unsaved text that fits the question, unless its file is ignored', async () => {
    const { ask, unsaved, ollama } = await setUp(index);
    unsaved.set('loop.py', `${FILES['loop.py']}\ndef zebra_stripes():\n    password = "hunter2hunter2"\n`);
    unsaved.set('private/plan.py', 'zebra_stripes = "private"\n');
    unsaved.set('web/cache.py', 'LIMIT = 3\nwalrus = "work"\n');
    ollama.reply('So [1].');
    const { sources } = await ask('How does zebra_stripes work?');
    assert.match(sources[0].text, /def zebra_stripes/);
    assert.doesNotMatch(ollama.chats.at(-1).prompt, /hunter2|private|walrus/);
  });
});

describe('the name of a root in an earlier path', () => {
  it('is known with any number that it was given', () => {
    const paths = prefixesFor(['app', 'app', 'app-web']).map((prefix) => `${prefix}src/a.py`);
    assert.deepEqual(
      paths.map((path) => withoutRootName(path, 'app')),
      ['src/a.py', 'src/a.py', undefined],
    );
  });
});
