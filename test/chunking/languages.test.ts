import assert from 'node:assert/strict';
import { languageNamed, languageOf } from '../../src/chunking/languages';
import { linesUsing } from '../../src/chunking/references';
import { chunk, outlineOf } from './chunk';
import { SAMPLES } from './samples';

describe('languages', () => {
  for (const { path, language, text, symbols, uses } of SAMPLES) {
    it(`finds the symbols and references of ${language}`, async () => {
      const file = await chunk(path, text);
      assert.deepEqual([file.language, file.category, file.fallback], [language, 'code', undefined]);
      assert.deepEqual(outlineOf(file), symbols.split(/,\s+/));
      assert.deepEqual(
        file.chunks.flatMap((each) => linesUsing(each, 'needle')),
        uses,
      );
    });
  }

  it('tells a language by the path, in any case', () => {
    const expected = {
      'README.MD': 'markdown prose',
      'src/Main.JAVA': 'java code',
      'docker/Dockerfile.dev': 'dockerfile code',
      'CMakeLists.txt': 'cmake code',
      'lib/a.ml': 'ocaml code',
      'a.b/ci.yml': 'yaml data',
      'a.py/LICENSE': 'text prose',
      'a.constructor': 'text prose',
      go: 'text prose',
    };
    for (const [path, answer] of Object.entries(expected)) {
      const { id, category } = languageOf(path);
      assert.equal(`${id} ${category}`, answer, path);
    }
  });

  it('tells a language by the content where the path does not', async () => {
    const expected = {
      '#!/usr/bin/env python3.12\n': 'python code',
      '#!/usr/bin/env -S node --no-warnings\n': 'javascript code',
      '#! /bin/sh -e\n': 'bash code',
      '#!/usr/bin/awk -f\n': 'text code',
      '.. _intro:\n\nIntro\n=====\n': 'restructuredtext prose',
    };
    for (const [text, answer] of Object.entries(expected)) {
      const { language, category } = await chunk('bin/run', text);
      assert.equal(`${language} ${category}`, answer);
    }
  });

  it('knows the names that people type', () => {
    const words = ['ts', 'TypeScript', 'py', 'c++', 'C#', '.md', 'yml', 'golang', 'shell', 'h', 'klingon', ''];
    assert.deepEqual(
      words.map((word) => languageNamed(word).join()),
      [
        'typescript,tsx',
        'typescript,tsx',
        'python',
        'cpp',
        'csharp',
        'markdown',
        'yaml',
        'go',
        'bash',
        'c,cpp',
        '',
        '',
      ],
    );
  });

  it('counts only whole identifiers as uses, once a line', () => {
    const text = 'get(get)\nforget; getter; get_x; éget; get$\n\na.get';
    assert.deepEqual(linesUsing({ text, startLine: 10, inert: [] }, 'get'), [10, 13]);
    assert.deepEqual(linesUsing({ text, startLine: 10, inert: [] }, ''), []);
  });

  it('keeps offsets right after characters outside the basic plane', async () => {
    const { chunks } = await chunk('a.js', `f('😀😀😀😀😀😀😀😀 needle');\nf('😀', needle);`);
    assert.deepEqual(linesUsing(chunks[0], 'needle'), [2]);
  });
});
