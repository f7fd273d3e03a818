import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { faultsOfVsix, requiredFiles } from '../../scripts/check-vsix.js';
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
