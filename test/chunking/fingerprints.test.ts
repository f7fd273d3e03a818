import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { readingRulesOf } from '../../src/indexing/reading-rules';
import { chunk } from './chunk';
import { SAMPLES } from './samples';

const STORED = new URL('./fingerprints.json', import.meta.url);
const UPDATE = 'UPDATE_FINGERPRINTS=1 npm test -- test/chunking/fingerprints.test.ts';

/** By path: the number of the reading rules, and a digest of the chunks, definitions and facts. */
async function currentFingerprints() {
  const fingerprints = {};
  for (const { path, text } of SAMPLES) {
    const file = await chunk(path, text);
    const digest = createHash('sha256').update(JSON.stringify(file)).digest('hex').slice(0, 16);
    fingerprints[path] = `${readingRulesOf(path, file.language)} ${digest}`;
  }
  return fingerprints;
}

describe('the reading rules', () => {
  it('are raised when a sample is read differently, so that stored indexes are read again', async () => {
    const current = await currentFingerprints();
    if (process.env.UPDATE_FINGERPRINTS) fs.writeFileSync(STORED, `${JSON.stringify(current, null, 2)}\n`);
    const stored = JSON.parse(fs.readFileSync(STORED, 'utf8'));
    const changed = Object.keys(current).filter((path) => current[path] !== stored[path]);
    const unraised = changed.filter((path) => parseInt(current[path]) <= parseInt(stored[path]));
    assert.deepEqual(
      unraised,
      [],
      `${unraised.join(', ')} would now be stored differently. Raise the number in src/indexing/reading-rules.ts, ` +
        `unless it was raised since the last release. Then run: ${UPDATE}`,
    );
    assert.deepEqual(current, stored, `The stored fingerprints are out of date. Run: ${UPDATE}`);
  });
});
