import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { defaultIndexDirectory } from '../../src/store/directory';
import { makeFolder } from '../support/workspace';
import { START_TIMEOUT, startEditor, type Editor } from './harness';
import { callTool, foundIn, statusIs } from './workbench';

describe('an index of the released format, in the editor', function () {
  this.timeout(START_TIMEOUT);
  let editor: Editor;
  after(() => editor?.stop());

  it('is searched, and gains the code graph without a new table', async () => {
    const stored = makeFolder(
      unzipSync(fs.readFileSync(path.join(import.meta.dirname, '../faults/fixtures/format-1.zip'))),
    );
    editor = await startEditor({ open: false });
    const index = path.join(editor.home, 'cache/codecite/indexes', path.basename(defaultIndexDirectory(editor.folder)));
    fs.cpSync(path.join(stored, 'project'), editor.folder, { recursive: true });
    fs.cpSync(path.join(stored, 'index'), index, { recursive: true });
    const tables = () => fs.readdirSync(index).filter((name) => name.endsWith('.lance'));
    const before = tables();

    await editor.reload('.');
    await foundIn(editor, 'follow_redirects', ['src/redirects.py']);
    await statusIs(editor, /Ready: 2 files/);
    assert.match(
      await callTool(editor, { symbol: 'follow_redirects' }, 'codecite_callers'),
      /^No call of it was found[^\n]*$/,
    );
    assert.deepEqual([tables(), fs.readdirSync(path.dirname(index))], [before, [path.basename(index)]]);
  });
});
