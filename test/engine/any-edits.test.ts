import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { contentOf, freshContentOf, sampleModule, usingIndex } from '../support/sample-project';
import { writeFiles } from '../support/workspace';

const folder = fc.constantFrom('a', 'a/b', "o'x");
const file = fc.tuple(folder, fc.constantFrom('m.py', 'n.py', 'r.md')).map((steps) => steps.join('/'));
const content = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.tuple(fc.nat(9), fc.integer({ min: 1, max: 3 })).map(([number, size]) => sampleModule(number, size)),
  },
  fc.constantFrom('', '\0\0binary\0', 'retry the socket'),
);
const edit = fc.oneof(
  { weight: 3, arbitrary: fc.record({ write: file, content }) },
  fc.record({ remove: fc.oneof(file, folder) }),
  fc.record({ from: file, to: file }),
  fc.record({ from: fc.constantFrom('a/b', "o'x"), to: fc.constantFrom('c', 'a/d') }),
  fc.record({ write: fc.constant('.gitignore'), content: fc.constantFrom('', 'b/', '*.md') }),
);

/** Makes the edit, if it can be made, and returns the paths that a file watcher would report. */
function apply(root, { write, content, remove, from, to }) {
  const at = (name) => path.join(root, name);
  if (write) writeFiles(root, { [write]: content });
  if (remove) fs.rmSync(at(remove), { recursive: true, force: true });
  if (from && from !== to && fs.existsSync(at(from))) {
    fs.rmSync(at(to), { recursive: true, force: true });
    fs.mkdirSync(path.dirname(at(to)), { recursive: true });
    fs.renameSync(at(from), at(to));
  }
  return [write, remove, from, to].filter(Boolean);
}

describe('after any edits, renames and deletions', function () {
  this.timeout(180_000);

  it('the index holds what a fresh build holds, and scores it the same', () => {
    const start = { 'a/m.py': sampleModule(1), 'a/b/n.py': sampleModule(2), "o'x/m.py": sampleModule(3) };
    const options = { keywordsOnly: true };
    const steps = fc.array(fc.tuple(edit, fc.boolean()), { minLength: 4, maxLength: 12 });
    const property = fc.asyncProperty(steps, (edits) =>
      usingIndex(start, options, async (index) => {
        const updates = [];
        for (const [edit, waits] of edits) {
          updates.push(index.update(apply(index.root, edit)));
          if (waits) await updates.at(-1);
        }
        await Promise.all(updates);
        await index.finished();
        assert.deepEqual(await contentOf(index), await freshContentOf(index.root, options));
      }),
    );
    return fc.assert(property, { seed: 6, numRuns: 8, endOnFailure: true });
  });
});
