import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { run } from '../../scripts/programs.js';
import { dist, modules } from '../../scripts/project.js';
import { makeFolder } from '../support/workspace';

const API_TYPES = fs.readFileSync(path.join(modules, '@types/vscode/index.d.ts'), 'utf8');
const API_NAMES = API_TYPES.match(/(?<=^\texport (?:class|enum|namespace) )\w+/gm);

/** Stands in for the editor's API, and reports the files that the process has loaded. */
const PROBE = `
  const Module = require('node:module');
  const load = Module._load;
  Module._load = (name, ...rest) => (name === 'vscode' ? anyApi : load(name, ...rest));
  const anything = new Proxy(function () {}, { get: (_, key) => (key === 'prototype' ? {} : anything) });
  const anyApi = Object.fromEntries(${JSON.stringify(API_NAMES)}.map((name) => [name, anything]));
  process.on('exit', () => require('node:fs').writeFileSync(__filename + '.json', JSON.stringify(Object.keys(require.cache))));
`;

function filesLoadedBy(bundle: string, ...args: string[]) {
  const probe = path.join(makeFolder({ 'probe.cjs': PROBE }), 'probe.cjs');
  run(process.execPath, ['--require', probe, path.join(dist, bundle), ...args]);
  const loaded = JSON.parse(fs.readFileSync(`${probe}.json`, 'utf8')).filter((file) => file !== probe);
  return loaded.map((file) => path.relative(dist, file));
}

describe('the bundles', () => {
  it('start the CLI without any large package', () => {
    assert.deepEqual(filesLoadedBy('cli.js', '--help'), ['cli.js', 'commands.js']);
  });

  it('run the CLI from saved bytecode, and from source where V8 rejects that', () => {
    const report = `process.on('exit', () => console.log([...require.cache[process.argv[1]].exports.scripts.values()][0].cachedDataRejected))`;
    const probe = path.join(makeFolder({ 'probe.cjs': report }), 'probe.cjs');
    const outputWith = (...flags) => run(process.execPath, [...flags, '-r', probe, path.join(dist, 'cli.js'), '-V']);
    assert.match(outputWith(), /^\d+\.\d+\.\d+\nfalse/);
    assert.match(outputWith('--no-lazy'), /^\d+\.\d+\.\d+\ntrue/);
  });

  it('load the extension without any large package', () => {
    assert.deepEqual(filesLoadedBy('extension.cjs'), ['extension.cjs']);
  });

  it('come with the licences of what is bundled and of what is copied', () => {
    const notices = fs.readFileSync(path.join(dist, 'THIRD_PARTY_NOTICES.txt'), 'utf8');
    for (const name of [
      'commander',
      'preact',
      'flatbuffers',
      'tree-sitter-scala',
      'onnxruntime-node',
      'all-MiniLM-L6-v2',
    ]) {
      assert.match(
        notices,
        new RegExp(`^=+\\n${name} .*\\n(?:(?!={80}).*\\n)*?.*(Permission is hereby|Apache License)`, 'm'),
      );
    }
  });
});
