import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { languageOf, revisionOf } from '../../src/chunking/languages';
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

const storedFingerprints = () => JSON.parse(fs.readFileSync(STORED, 'utf8'));

/** The languages that have a grammar and a sample, but no stored fingerprint yet. */
function newlyParsedLanguages() {
  const stored = storedFingerprints();
  const known = SAMPLES.filter(({ path }) => path in stored).map(({ language }) => language);
  const added = SAMPLES.filter(({ path, language }) => languageOf(path).grammar && !known.includes(language));
  return added.map(({ language }) => language);
}

describe('the reading rules', () => {
  it('are raised when a sample is read differently, so that stored indexes are read again', async () => {
    const current = await currentFingerprints();
    const unrevised = newlyParsedLanguages().filter((language) => revisionOf(language) === 0);
    assert.deepEqual(
      unrevised,
      [],
      `Stored indexes hold ${unrevised.join(', ')} as plain text. Add "revision: 1" to the row in src/chunking/languages.ts.`,
    );
    if (process.env.UPDATE_FINGERPRINTS) fs.writeFileSync(STORED, `${JSON.stringify(current, null, 2)}\n`);
    const stored = storedFingerprints();
    const changed = Object.keys(current).filter((path) => current[path] !== stored[path]);
    const unraised = changed.filter((path) => parseInt(current[path]) <= parseInt(stored[path]));
    assert.deepEqual(
      unraised,
      [],
      `${unraised.join(', ')} would now be stored differently. Raise the language's revision in ` +
        `src/chunking/languages.ts, or a number in src/indexing/reading-rules.ts, ` +
        `unless it was raised since the last release. Then run: ${UPDATE}`,
    );
    assert.deepEqual(current, stored, `The stored fingerprints are out of date. Run: ${UPDATE}`);
  });
});
