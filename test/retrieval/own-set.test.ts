import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '../..');

describe('the labelled set on this repository', () => {
  it('names only files that exist', () => {
    const { queries } = JSON.parse(fs.readFileSync(path.join(root, 'bench/ranking/own-set.json'), 'utf8'));
    const gone = queries.flatMap(({ files }) => files).filter((file) => !fs.existsSync(path.join(root, 'src', file)));
    assert.deepEqual(gone, [], 'Correct these paths in bench/ranking/own-set.json.');
  });
});
