import assert from 'node:assert/strict';
import { chunk, outlineOf, repeated } from './chunk';

const statements = (count, indent = '  ') =>
  repeated(count, (n) => `${indent}const value${n} = compute(${n}, options);`);
const firstLines = ({ chunks }) => chunks.map(({ text }) => text.split('\n')[0].trim());

describe('chunks of code', () => {
  it('merges small neighbours and keeps each whole, with its comment and decorator', async () => {
    const text = repeated(
      30,
      (n) => `# Step ${n}.\n@task\ndef step${n}():\n    prepare()\n\n    return run(${n})`,
      '\n\n',
    );
    const file = await chunk('a.py', text);
    assert.equal(file.chunks.length, 2);
    for (const line of firstLines(file)) assert.match(line, /^# Step/);
  });

  it('splits a long function between statements, apart from its neighbours', async () => {
    const neighbour = (name) => `function ${name}() {\n${statements(6)}\n}`;
    const long = `/** Long. */\nfunction long(\n  a,\n  b,\n) {\n${repeated(8, (n) => `  if (a > ${n}) {\n${statements(8, '    ')}\n  }`)}\n}`;
    const file = await chunk('a.js', [neighbour('before'), long, neighbour('after')].join('\n\n'));
    const [before, head, ...rest] = file.chunks;
    const after = rest.pop();
    assert.deepEqual([before.text, after.text], [neighbour('before'), neighbour('after')]);
    assert.match(head.text, /^\/\*\* Long[^]*if \(a > 0\)/);
    assert.ok(rest.length >= 2);
    for (const { text, scope } of rest) {
      assert.match(text, /^ {2}if /);
      assert.ok(text.length <= 1200);
      assert.deepEqual(scope, ['long']);
    }
  });

  it('never leaves closing brackets as a chunk', async () => {
    for (let count = 26; count < 40; count++) {
      const { chunks } = await chunk('a.ts', `namespace a {\nclass B {\n  c() {\n${statements(count)}\n  }\n}\n}`);
      for (const { text } of chunks) assert.match(text, /value/);
    }
  });

  it('gives methods the scope of their class or receiver', async () => {
    const java = await chunk('A.java', `class Outer {\n${repeated(60, (n) => `  void step${n}() { run(${n}); }`)}\n}`);
    assert.deepEqual(
      java.chunks.map(({ scope }) => scope),
      [['Outer'], ['Outer']],
    );
    const go = await chunk('a.go', 'package a\nfunc (c *Context) Next() {}\nfunc (c *Context) Abort() {}');
    assert.deepEqual(go.chunks[0].scope, ['Context']);
  });

  it('finds the definitions around a syntax error', async () => {
    const file = await chunk('a.py', 'def good():\n    pass\n\nx = = 1 +\n\nclass Later:\n    pass\n');
    assert.equal(file.fallback, undefined);
    assert.deepEqual(
      outlineOf(file).filter((each) => !each.includes(' x ')),
      ['function good 1-2', 'class Later 6-7'],
    );
  });

  it('keeps a C++ class whole across conditions and macros for keywords', async () => {
    const text = `class Json {
  LIB_PRIVATE_UNLESS_TESTED:
  Json()
#if DEBUG
    : a(1)
#endif
  {}
  void check() {
#if DEBUG
    LIB_TRY { run(); } LIB_CATCH(...) {}
#endif
  }
  // Counts.
  LIB_NON_NULL(2)
  int size();
};`;
    assert.deepEqual(outlineOf(await chunk('a.hpp', text)), [
      'class Json 1-16',
      'method Json.Json 3-7',
      'method Json.check 8-12',
      'method Json.size? 13-15',
    ]);
  });

  it('cuts the markup of a component at its blank lines', async () => {
    const markup = repeated(6, () => `<div>\n${repeated(20, (n) => `  <p>Item number ${n}</p>`)}\n</div>`, '\n\n');
    const [, ...rest] = firstLines(await chunk('A.svelte', `<script>\nlet a;\n</script>\n\n${markup}`));
    assert.deepEqual(new Set(rest), new Set(['<div>']));
  });
});

describe('summaries', () => {
  const cases = [
    [
      'tags',
      'a.js',
      '/**\n * Sends a {@link Reply}\n * at once.\n * @param body What to send.\n */\nfunction send() {}',
      'Sends a Reply at once.',
    ],
    [
      'a licence',
      'a.go',
      '// Copyright 2020 Someone.\n// Use is governed by a licence.\n\n// Package a routes.\npackage a',
      'Package a routes.',
    ],
    [
      'a licence in the same comment',
      'a.c',
      '/* Hash tables.\n *\n * Copyright (c) 2006 Someone\n */\nint a;',
      'Hash tables.',
    ],
    [
      'pragmas',
      'a.ts',
      '// eslint-disable-next-line\n// @ts-ignore\n// Retries twice.\nfunction retry() {}',
      'Retries twice.',
    ],
    [
      'remarks, where there is a doc string',
      'a.py',
      'def f():\n    """Merges settings.\n\n    :param a: one\n    """\n    # a remark\n    pass',
      'Merges settings.',
    ],
    ['code in comments', 'a.rs', 'fn f() {\n    // let a = 1;\n    // Wait for the lock.\n}', 'Wait for the lock.'],
    [
      'XML',
      'A.cs',
      '/// <summary>\n/// Pays a bill.\n/// </summary>\n/// <param name="a">One.</param>\nclass A {}',
      'Pays a bill.',
    ],
    ['the attribute', 'a.ex', 'defmodule A do\n  @moduledoc """\n  Keeps carts.\n  """\nend', 'Keeps carts.'],
    ['the marker', 'A.hs', 'module A where\n-- | Counts windows.\ncount = 1', 'Counts windows.'],
  ];
  for (const [what, path, text, summary] of cases) {
    it(`leaves out ${what}`, async () => assert.equal((await chunk(path, text)).chunks[0].summary, summary));
  }

  it('reads a long comment from its start, for the chunk that holds the name', async () => {
    const details = repeated(12, (n) => `/// Detail ${n} ${'of the binding '.repeat(12)}is here.\n///`);
    const { chunks } = await chunk('a.rs', `/// Binds a listener.\n///\n${details}\nfn bind() {}`);
    assert.ok(chunks.length > 1);
    assert.match(chunks.at(-1).text, /Detail 11[^]*fn bind/);
    assert.match(chunks.at(-1).summary, /^Binds a listener\./);
  });
});
