import assert from 'node:assert/strict';
import { emptyAnswer } from '../../src/answering/answer';
import { isWorse } from '../../src/chats/replacement';

const sources = [{ path: 'a.py', startLine: 1, endLine: 1, text: 'a = 1' }];
const answer = (fields) => ({ ...emptyAnswer(), sources, ...fields });

const WORST_FIRST = [
  answer({ mode: 'model', text: ' ' }),
  answer({ complete: true, text: 'Nothing in the indexed files matches.', sources: [] }),
  answer({ complete: true, text: 'Quoted from your files' }),
  answer({ mode: 'model', text: 'It' }),
  answer({ mode: 'model', text: 'It is set in the first line of' }),
  answer({ mode: 'model', complete: true, text: 'Yes.' }),
];

describe('an answer in the place of another', () => {
  it('is worse only if it ranks lower', () => {
    for (const [rank, attempt] of WORST_FIRST.entries()) {
      assert.deepEqual(
        WORST_FIRST.map((earlier) => isWorse(attempt, earlier)),
        WORST_FIRST.map((_, earlierRank) => rank < earlierRank),
      );
    }
  });

  it('may be shorter if it is whole', () => {
    const [short, long] = ['Yes.', 'Yes, it is.'].map((text) => answer({ mode: 'model', complete: true, text }));
    assert.equal(isWorse(short, long), false);
  });
});
