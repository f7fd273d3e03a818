import assert from 'node:assert/strict';
import { isUnparsed, languageNamed, languageOf } from '../../src/chunking/languages';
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
      'Expert.MQ5': 'mql5 code',
      'Account.cls': 'cls code',
      'schema.prisma': 'prisma code',
      'main.bicep': 'bicep code',
      'api.thrift': 'thrift code',
      'ios/Fastfile': 'ruby code',
      'config.h.in': 'c code',
      'go.mod': 'go-module data',
      'App.vbproj': 'xml data',
      'notes.org': 'org prose',
      'man/tool.1': 'roff prose',
      'meeting.vtt': 'webvtt prose',
      'README.es': 'text prose',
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
      '#!/usr/bin/awk -f\n': 'awk code',
      '#!/opt/unheard-of\n': 'text code',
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

  it("knows Linguist's names, with the extensions that a language shares", () => {
    assert.deepEqual(
      ['Bicep', 'mq5', 'apex', 'cls'].map((word) => languageNamed(word).join()),
      ['bicep', 'mql5', 'apex,cls,trigger', 'cls'],
    );
  });

  it('tells which code it cannot parse', () => {
    const ids = ['mql5', 'cls', 'perl', 'python', 'sql', 'notebook', 'markdown', 'org', 'go-module', 'text'];
    assert.deepEqual(ids.filter(isUnparsed), ['mql5', 'cls', 'perl']);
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
