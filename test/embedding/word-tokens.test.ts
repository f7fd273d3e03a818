import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import path from 'node:path';
import fc from 'fast-check';
import { wordByWord } from '../../src/embedding/word-tokens';
import { DIST } from '../support/workspace';

describe('tokenizing word by word', () => {
  let tokenizer;

  before(async () => {
    const { AutoTokenizer } = createRequire(import.meta.url)(path.join(DIST, 'vendor/huggingface-transformers.js'));
    tokenizer = await AutoTokenizer.from_pretrained(path.join(DIST, 'model'), { local_files_only: true });
  });

  it("gives the tokenizer's own ids for any text", () => {
    const idsOf = wordByWord(tokenizer, 10_000);
    const piece = fc.oneof(
      fc.string({ unit: 'grapheme' }),
      fc.string(),
      fc.constantFrom(' ', '\n', 'getUser', '[SEP]', '数据'),
    );
    const text = fc.array(piece).map((pieces) => pieces.join(''));
    fc.assert(
      fc.property(text, (text) => assert.deepEqual(idsOf(text), tokenizer.encode(text))),
      { seed: 1 },
    );
  });

  it('cuts a long text and keeps its closing token', () => {
    assert.deepEqual(wordByWord(tokenizer, 5)('one two three four five'), tokenizer.encode('one two three'));
  });
});
