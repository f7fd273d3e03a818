import assert from 'node:assert/strict';
import path from 'node:path';
import { ensureEditor } from '../../scripts/editor.js';
import { run } from '../../scripts/programs.js';
import { START_TIMEOUT } from '../editor/harness';
import { installedExtension } from '../editor/harness-extension';
import { makeFolder } from '../support/workspace';

describe('the installed extension', () => {
  it("carries a CLI that parses, embeds and searches on the editor's own Node", () => {
    const [node] = ensureEditor();
    const cli = path.join(installedExtension(), 'dist/cli.js');
    const cwd = makeFolder({
      'a.py': 'def invoice_total(goods):\n    return sum(goods)\n',
      'b.go': 'package b\n\nfunc Paint() {}\n',
    });
    const json = (...args: string[]) => JSON.parse(run(node, [cli, ...args, '--json'], { cwd }));
    assert.equal(json('index').embedded, 2);
    assert.equal(json('search', 'billing amount').results[0].symbol.name, 'invoice_total');
  }).timeout(START_TIMEOUT);
});
