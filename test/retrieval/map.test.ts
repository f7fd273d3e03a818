import assert from 'node:assert/strict';
import { mapToMarkdown } from '../../src/answering/map-markdown';
import { combineIndexes } from '../../src/engine/combined';
import { runCli } from '../support/cli';
import { LAYERED } from '../support/layered-project';
import { indexOf, writeFiles } from '../support/workspace';

const namesOf = (map) => map.parts.map(({ name }) => name);
const arrowsOf = (map, all = false) => {
  const name = (id) => map.parts.find((part) => part.id === id).name;
  return map.dependencies
    .filter(({ isMain }) => all || isMain)
    .map(({ from, to }) => `${name(from)} > ${name(to)}`)
    .sort();
};

async function mapOf(files, part?) {
  const index = await indexOf(files, { keywordsOnly: true });
  return index.map(part).finally(() => index.close());
}

describe('the project map', () => {
  let index, map;
  before(async () => {
    index = await indexOf(LAYERED, { keywordsOnly: true });
    map = await index.map();
  });
  after(() => index.close());

  it('has a part for each folder of source, from the entry down', () => {
    assert.deepEqual(namesOf(map).slice(0, 2), ['shop/main.py', 'web/']);
    assert.deepEqual(namesOf(map).sort(), ['billing/', 'orders/', 'shop/main.py', 'storage/', 'text/', 'web/']);
    assert.deepEqual([map.entryPoints[0].name, map.entryPoints[0].reason], ['main', 'a program starts here']);
    assert.deepEqual(
      map.readingOrder.slice(0, 2).map(({ path }) => path),
      ['README.md', 'shop/main.py'],
    );
  });

  it('proves each arrow by a line of the using part that has the name', () => {
    assert.deepEqual(arrowsOf(map, true), [
      'billing/ > storage/',
      'orders/ > billing/',
      'orders/ > storage/',
      'shop/main.py > web/',
      'web/ > orders/',
      'web/ > text/',
    ]);
    for (const { from, proofs } of map.dependencies) {
      assert.ok(proofs.length > 0);
      for (const { path, line, name } of proofs) {
        assert.ok(path.startsWith(from));
        assert.ok(
          name.split('.').some((word) => LAYERED[path].split('\n')[line - 1].includes(word)),
          `${name} at ${path}:${line}`,
        );
      }
    }
  });

  it("gives a part's key symbols, comment, docs and tests", () => {
    const { symbols, description, docs, tests } = map.parts.find(({ name }) => name === 'orders/');
    assert.equal(symbols[0].symbol, 'Checkout');
    assert.equal(description.text, 'Turns a cart into a paid order.');
    assert.deepEqual([docs, tests], [['docs/orders.md'], ['tests/test_orders.py']]);
  });

  it('goes down to files, and to the definitions of one', async () => {
    assert.deepEqual(arrowsOf(await index.map('shop/orders')), ['checkout.py > cart.py']);
    const file = await index.map('./shop/orders/checkout.py');
    assert.deepEqual(
      file.levels.slice(1).map(({ name }) => name),
      ['orders/', 'checkout.py'],
    );
    assert.deepEqual(arrowsOf(file), ['Checkout.place > Checkout.record']);
  });

  it('groups a flat folder into a dozen parts that hold every file, without a cycle of main arrows', async () => {
    const file = (at) => `package flat\n\nfunc Step${at}() {\n\tStep${(at + 1) % 30}()\n\tStep${(at * 7) % 30}()\n}\n`;
    const flat = await indexOf(
      Object.fromEntries(
        Array.from({ length: 30 }, (_, at) => [`${'abcdefghijklmnopqrstuvwxyzäöüß'[at]}x.go`, file(at)]),
      ),
      { keywordsOnly: true },
    );
    try {
      const top = await flat.map();
      assert.equal(top.parts.length, 12);
      assert.equal(
        top.parts.reduce((count, { fileCount }) => count + fileCount, 0),
        30,
      );
      let arrows = top.dependencies.filter(({ isMain }) => isMain);
      assert.ok(arrows.length >= 10 && arrows.length <= 17 && arrows.length < top.dependencies.length);
      for (let round = 0; round < 12; round++)
        arrows = arrows.filter(({ from }, _, all) => all.some(({ to }) => to === from));
      assert.deepEqual(arrows, []);
      const group = top.parts.find(({ kind }) => kind === 'group');
      assert.deepEqual((await flat.map(group.id)).parts.map(({ id }) => id).sort(), group.files.toSorted());
    } finally {
      await flat.close();
    }
  });

  it('draws no arrow for a guess', async () => {
    const guessed = await mapOf({
      'a.py': 'def run(thing):\n    thing.reticulate_splines()\n',
      'b.py': 'class B:\n    def reticulate_splines(self): ...\n',
    });
    assert.deepEqual([guessed.parts.length, guessed.dependencies], [2, []]);
  });

  it('says so where there is no code', async () => {
    assert.match((await mapOf({ 'notes.md': '# Notes\n' })).notices[0], /No source code is indexed/);
  });

  it('follows edits and ignore rules, and changes only the fingerprint of the part that changed', async () => {
    const edited = await indexOf(LAYERED, { keywordsOnly: true });
    try {
      writeFiles(edited.root, {
        'shop/text/slug.py': `from shop.storage.rows import save\n${LAYERED['shop/text/slug.py']}`,
      });
      await edited.update();
      const after = await edited.map();
      assert.ok(arrowsOf(after, true).includes('text/ > storage/'));
      const changed = after.parts.filter(
        ({ fingerprint }) => !map.parts.some((part) => part.fingerprint === fingerprint),
      );
      assert.deepEqual(
        changed.map(({ name }) => name),
        ['text/'],
      );
      writeFiles(edited.root, { '.gitignore': 'billing/\ndocs/\n' });
      assert.doesNotMatch(JSON.stringify(await edited.map()), /billing|docs\//);
    } finally {
      await edited.close();
    }
  });

  it('has a box for each folder of a workspace', async () => {
    const both = combineIndexes(async () => ['one/', 'two/'].map((prefix) => ({ prefix, index })));
    assert.deepEqual(namesOf(await both.map()), ['one/', 'two/']);
    const inside = await both.map('two/shop/orders/');
    assert.deepEqual(
      inside.levels.map(({ id }) => id),
      ['', 'two/', 'two/shop/orders/'],
    );
    assert.equal(inside.dependencies[0].proofs[0].path, 'two/shop/orders/checkout.py');
  });

  it('keeps names and comments as text in Markdown and Mermaid', async () => {
    const odd = await mapOf({
      'a"]-->b`<i>.py': 'def one():\n    """Shows ![x](http://x.test/a.png) and <img src=x> here."""\n',
      'c.py': 'def two(): ...\n',
    });
    const markdown = mapToMarkdown(odd);
    assert.ok(markdown.includes('["a#34;#93;--#62;b#96;#60;i#62;.py"]'));
    assert.doesNotMatch(markdown, /!\[|(?<!\\)<img|http:/);
  });

  it('is printed by the CLI, which fails for an unknown part', async () => {
    const run = (...args) => runCli(['map', ...args, '--root', index.root, '--keywords-only']);
    const [markdown, json, unknown] = await Promise.all([run(), run('--json'), run('nowhere')]);
    assert.match(
      markdown.stdout,
      /```mermaid\nflowchart TD\n {2}p1\["shop\/main.py"\][^]*p1 --> p2[^]*## Reading order/,
    );
    assert.deepEqual(namesOf(json.json), namesOf(map));
    assert.deepEqual([unknown.code, /No source code is indexed at "nowhere"/.test(unknown.stdout)], [1, true]);
  });
});
