import assert from 'node:assert/strict';
import fc from 'fast-check';
import { createChunker } from '../../src/chunking/chunker';
import { createParser } from '../../src/chunking/syntax/parser';
import { chunk, loadWasm, outlineOf, repeated } from './chunk';
import { SAMPLES } from './samples';

describe('limits of chunking', () => {
  it('gives no chunks for an empty or blank file', async () => {
    for (const path of ['a.ts', 'a.md', 'a.csv']) assert.deepEqual((await chunk(path, ' \n\n')).chunks, []);
  });

  it('cuts an overlong line into parts, never within a character', async () => {
    const { chunks } = await chunk('a.txt', `a${'😀'.repeat(3000)}`);
    assert.ok(chunks.length > 3);
    assert.ok(chunks.every(({ text }) => text.length <= 1500 && text.isWellFormed()));
  });

  const tooMuch = [
    ['a.js', `const a = [${'1, '.repeat(40_000)}];`, /a line has more than 100,000 characters/],
    ['a.js', 'function a() {\n'.repeat(3000) + '}\n'.repeat(3000), /nests more than 1000 levels/],
    ['a.html', '<div>\n'.repeat(3000), /nests more than 1000 levels/],
    ['a.py', `# ${'a '.repeat(500)}\n`.repeat(8000), /more than 8,000,000 characters/],
  ];
  for (const [path, text, reason] of tooMuch) {
    it(`cuts ${path} as text where ${reason.source}`, async () => {
      const file = await chunk(path, text);
      assert.match(file.fallback, reason);
      assert.deepEqual(file.definitions, []);
    });
  }

  it('does not overflow the stack on deep expressions', async () => {
    const file = await chunk('a.js', `const a = ${'[\n'.repeat(20_000)}${']\n'.repeat(20_000)};`);
    assert.ok(file.chunks.length > 50);
  });

  it('gives up a slow parse, and parses the next text afresh', async () => {
    const withTree = createParser(loadWasm, -1);
    await assert.rejects(
      withTree(
        'python',
        repeated(2000, (n) => `a${n} = 1`),
        () => {},
      ),
      /parsing took more than/,
    );
    assert.equal(
      await withTree('python', 'b', (root) => root.toString()),
      '(module (expression_statement (identifier)))',
    );
  });

  it('loads a grammar again after a failure', async () => {
    let failures = 1;
    const chunker = createChunker((name) =>
      name === 'go' && failures-- ? Promise.reject(new Error('busy')) : loadWasm(name),
    );
    const input = { path: 'a.go', text: 'func F() {}' };
    await assert.rejects(chunker(input), /busy/);
    assert.deepEqual(outlineOf(await chunker(input)), ['function F 1-1']);
  });
});

describe('any text, damaged or not', () => {
  const MARKUP =
    '---\ntitle: a\n---\n# A\n\nB\n===\n\n```\nc\n```\n| d |\n|---|\n<h1>e</h1>\n<pre>\n[f]\n"g",h\n== I\n----\nj::\n\n  k: {\n';
  const FORMATS = ['md', 'rst', 'adoc', 'html', 'txt', 'csv', 'json', 'yaml', 'toml'];
  const noise = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 8 }),
    fc.constantFrom(
      '\n',
      '\n\n',
      '\r',
      '\0',
      '\u2028',
      '\ud83d',
      '"',
      '"""',
      '/*',
      '{',
      '}',
      '(',
      '#',
      '\\',
      'x '.repeat(1300),
    ),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(40), noise), { maxLength: 10 });

  for (const { path, text } of [...SAMPLES, ...FORMATS.map((type) => ({ path: `a.${type}`, text: MARKUP }))]) {
    it(`is covered and quoted exactly as ${path}`, () =>
      fc.assert(
        fc.asyncProperty(fc.nat(8), edits, async (copies, changes) => {
          let damaged = `${text}\n`.repeat(copies);
          for (const [position, removed, inserted] of changes) {
            const at = position % (damaged.length + 1);
            damaged = damaged.slice(0, at) + inserted + damaged.slice(at + removed);
          }
          await chunk(path, damaged);
        }),
        { seed: 6, numRuns: Number(process.env.CHUNKING_RUNS ?? 25) },
      ));
  }
});
