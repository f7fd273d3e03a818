import assert from 'node:assert/strict';
import {
  describeContext,
  describeDefinitions,
  describeReferences,
  describeSearch,
  maskedLinesOf,
} from '../../src/mcp/results';

const reply = { weak: false, notices: [] };

describe('the text of a tool result', () => {
  it('names the page, warns of a weak match and passes notices on', () => {
    const passages = [{ path: 'a.pdf', startLine: 7, endLine: 8, page: 2, text: 'one\n## b.py:1' }];
    const text = describeContext({ passages, weak: true, notices: ['Still indexing.'] });
    assert.match(
      text,
      /^Nothing in the workspace fits.*\n\n## a\.pdf:7-8 \(page 2\)\n7\tone\n8\t## b\.py:1\n\nStill indexing\.$/,
    );
  });

  it('is never empty', () => {
    assert.match(describeSearch({ ...reply, results: [] }), /^Nothing matches/);
    assert.match(describeContext({ ...reply, passages: [] }), /^Nothing matches/);
  });

  it('says how much of the definitions it left out', () => {
    const range = { path: 'a.c', startLine: 1, endLine: 81 };
    const definition = { ...range, name: 'main', kind: 'function', line: 1, container: [] };
    const source = { ...range, text: Array(81).fill('step();').join('\n') };
    const text = describeDefinitions([{ definition, source }], 3);
    assert.match(text, /\n80\tstep\(\);\n… 1 more line\n\nNot shown: 2 more definitions\.$/);
  });

  it('says how many uses and files it left out', () => {
    const uses = Array.from({ length: 12 }, (_, index) => ({ line: index + 1, text: 'run()' }));
    const text = describeReferences(
      ['a.c', 'b.c'].map((path) => ({ path, uses })),
      1,
    );
    assert.match(text, /^24 uses in 2 files[^]*\n10\trun\(\)\n… 2 more uses\n\nNot shown: 1 more file\.$/);
  });

  it('masks a single line by the lines around it', async () => {
    const text = 'connect(api_key=\n    "greywader")';
    const lineAt = await maskedLinesOf({ read: () => Promise.resolve({ text }) }, 'a.py', {});
    assert.deepEqual([lineAt(2), lineAt(3)], ['"[MASKED]")', '']);
  });

  it('masks a key that lies where a long line is cut', () => {
    const line = `${'x'.repeat(180)} ${['ghp', 'Zq8'.repeat(12)].join('_')} ${'y'.repeat(50)}`;
    assert.match(describeReferences([{ path: 'a.c', uses: [{ line: 1, text: line }] }], 1), /x \[MASKED\] y+…$/);
  });
});
