import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { faultsOfVsix, requiredFiles } from '../../scripts/check-vsix.js';
import { withoutLocalLinks } from '../../scripts/pages.js';
import { dist } from '../../scripts/project.js';
import { onnxFolder, TARGETS } from '../../scripts/targets.js';

const WEIGHTS = 'extension/dist/model/onnx/model_quantized.onnx';
const addonOf = (target: string) =>
  fs.readFileSync(path.join(dist, 'node_modules', onnxFolder(target), 'onnxruntime_binding.node'));

/** A package with the real weights, in which ONNX Runtime's small addon stands for each native file. */
function faults(target: string, changes = {}) {
  const contentOf = (name: string) => (/\.(node|dll|dylib|so\.1)$/.test(name) ? addonOf(target) : strToU8('content'));
  const files = {
    ...Object.fromEntries(requiredFiles(target).map((name) => [name, contentOf(name)])),
    [WEIGHTS]: fs.readFileSync(path.join(dist, 'model/onnx/model_quantized.onnx')),
    'extension.vsixmanifest': strToU8(`<Identity TargetPlatform="${target}"/>`),
    ...changes,
  };
  const present = Object.entries(files).filter(([, content]) => content);
  return faultsOfVsix(zipSync(Object.fromEntries(present), { level: 0 }), target);
}

describe('the check of a .vsix', () => {
  for (const target of Object.keys(TARGETS)) {
    it(`finds the native files of the other platforms in one for ${target}, whatever their names`, () => {
      const others = Object.keys(TARGETS).filter((other) => other !== target);
      const strays = Object.fromEntries(others.map((other, place) => [`stray${place}`, addonOf(other)]));
      const expected = others.map((other, place) => `stray${place} is for ${other}.`);
      assert.deepEqual(faults(target, strays), expected);
    });
  }

  it('names each link and picture that would lead nowhere', () => {
    const readme =
      '[Manual](docs/README.md), [Ollama](https://ollama.com)\n\n![A map](docs/map.png)\n\n_A caption._\n\nEnd\n';
    const manual = '# The `map`, drawn\n[a](#the-map-drawn) [b](README.md#gone) [c](../src/a.ts) ![d](map.png)';
    const pages = { 'extension/docs/README.md': strToU8(manual), 'extension/docs/map.png': strToU8('picture') };
    const deadWith = (text) =>
      faults('linux-x64', { ...pages, 'extension/readme.md': strToU8(text) }).map(
        (fault) => /to (\S+),/.exec(fault)[1],
      );
    assert.deepEqual(deadWith(readme), ['docs/README.md', 'docs/map.png', 'README.md#gone', '../src/a.ts']);
    assert.equal(withoutLocalLinks(readme), 'Manual, [Ollama](https://ollama.com)\n\nEnd\n');
  });

  it('names what is missing, damaged or mislabelled', () => {
    const changes = {
      'extension/dist/grammars/zig.wasm': undefined,
      'extension/dist/THIRD_PARTY_NOTICES.txt': undefined,
      'extension/dist/vendor/lancedb.linux-x64-gnu.node': strToU8('cut short'),
      'extension.vsixmanifest': strToU8('<Identity/>'),
      [WEIGHTS]: strToU8('other weights'),
    };
    assert.deepEqual(faults('linux-x64', changes), [
      'extension/dist/grammars/zig.wasm is missing.',
      'extension/dist/THIRD_PARTY_NOTICES.txt is missing.',
      'extension/dist/vendor/lancedb.linux-x64-gnu.node is for an unknown platform.',
      'The manifest does not name linux-x64.',
      'The weights have the wrong checksum.',
    ]);
  });
});
