import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { LAYERS } from '../../eslint.config.js';
import { root } from '../../scripts/project.js';

describe('the layer rule', () => {
  // The linted files exist only here, so there are no types for them.
  const eslint = new ESLint({ cwd: root, overrideConfig: typescript.configs.disableTypeChecked });

  function check(file: string, code: string, expected?: RegExp) {
    it(`${expected ? 'rejects' : 'allows'} in ${file}: ${code}`, async () => {
      const [{ messages }] = await eslint.lintText(code, { filePath: path.join(root, 'src', file) });
      assert.match(messages.map(({ message }) => message).join('\n'), expected ?? /^$/);
    });
  }

  check('retrieval/x.ts', `import '../store/x';`);
  check('store/x.ts', `import '../retrieval/x';`, /Imports point down/);
  check('indexing/x.ts', `import '../retrieval/x';`, /Imports point down/);
  check('chunking/formats/x.ts', `export * from '../../engine/x';`, /Imports point down/);
  check('cli/x.ts', `await import('../mcp/x');`);
  check('mcp/x.ts', `await import('../cli/x');`, /Imports point down/);
  check('extension/x.ts', `import 'vscode';`);
  check('answering/x.ts', `import 'vscode';`, /Only src\/extension/);
  check('retrieval/x.ts', `await import('@lancedb/lancedb');`, /Only src\/store/);
  check('answering/x.ts', `export type { Index } from '../engine/index';`);
  check('answering/x.ts', `export { openIndex } from '../engine/open';`, /types only/);
  check('chunking/x.ts', `import 'fs/promises';`, /does no I\/O/);

  it('has a row for every folder of src', () => {
    const unplaced = fs.readdirSync(path.join(root, 'src')).filter((name) => !LAYERS.flat().includes(name));
    assert.deepEqual(unplaced, []);
  });
});
