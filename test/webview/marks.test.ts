import assert from 'node:assert/strict';
import { emptyAnswer } from '../../src/answering/answer';
import { summarizeChecks } from '../../src/webview/checks';
import { markAnswer, piecesOf, withoutMarks } from '../../src/webview/marks';

const spanOf = (text, part) => ({ start: text.indexOf(part), end: text.indexOf(part) + part.length });

/** Shows a chip as `<source>` and a flagged name as `~name~`. */
function drawn(fields, streaming = false) {
  const { markdown, chips } = markAnswer({ ...emptyAnswer(), ...fields }, streaming);
  return piecesOf(markdown)
    .map((piece) =>
      'chip' in piece ? `<${chips[piece.chip].source}>` : piece.unmatched ? `~${piece.text}~` : piece.text,
    )
    .join('');
}

describe('marks in an answer', () => {
  it('gives each source of a list its own chip', () => {
    const text = 'Both do it [1, 2].';
    const citations = [1, 2].map((source) => ({ ...spanOf(text, '[1, 2]'), source, check: 'unchecked' }));
    assert.equal(drawn({ text, citations }), 'Both do it <1><2>.');
  });

  it('finds chips while streaming, leaves code alone and holds back half a marker', () => {
    assert.equal(drawn({ text: 'It reads `items[0]` [1] and [2' }, true), 'It reads `items[0]` <1> and ');
  });

  it('flags a name inside its backticks, so that the code span still parses', () => {
    const text = 'Call `ghost` or `x` now.';
    const unmatched = ['`ghost`', 'x'].map((name) => ({ ...spanOf(text, name), name }));
    assert.equal(drawn({ text, unmatched }), 'Call `~ghost~` or `~x~` now.');
  });

  it('does not let a model forge a chip or a flag with our own brackets', () => {
    const text = 'True ⸠0⸡ ⸦really⸧ [1]';
    const citations = [{ ...spanOf(text, '[1]'), source: 1, check: 'matched' }];
    assert.equal(drawn({ text, citations }), 'True \uFFFD0\uFFFD \uFFFDreally\uFFFD <1>');
  });

  it('puts a marker back as text where no chip can stand', () => {
    const text = 'see `a.ts:3` and [2]';
    const citations = ['`a.ts:3`', '[2]'].map((part, n) => ({
      ...spanOf(text, part),
      source: n + 1,
      check: 'matched',
    }));
    const { markdown, chips } = markAnswer({ ...emptyAnswer(), text, citations }, false);
    assert.equal(withoutMarks(markdown, chips), 'see a.ts:3 and [2]');
  });
});

describe('the summary of the checks', () => {
  const summary = (mode, ...checks) =>
    summarizeChecks({ ...emptyAnswer(), mode, citations: checks.map((check) => ({ check })) })?.text;

  it('never counts an unchecked citation as found, and leads with a failure', () => {
    assert.equal(summary('model', 'matched', 'unchecked'), '2 citations: 1 with names found, 1 not checked');
    assert.equal(summary('model', 'unchecked'), '1 citation: 1 not checked');
    assert.equal(summary('model', 'matched', 'unmatched', 'invalid'), '2 of 3 citations failed the check');
  });

  it('says only what is wrong when an uncited sentence makes up a name', () => {
    const citations = [{ source: 1, check: 'matched', verdict: 'confirmed', start: 0, end: 3 } as const];
    const unmatched = [{ name: 'ghost', start: 5, end: 10 }];
    const answer = { ...emptyAnswer(), mode: 'model' as const, citations };
    assert.deepEqual(summarizeChecks(answer), { text: '1 citation: 1 confirmed', worst: 'confirmed' });
    assert.deepEqual(summarizeChecks({ ...answer, unmatched }), {
      text: '1 uncited name is in no source',
      worst: 'unmatched',
    });
  });

  it('claims nothing for quoted passages', () => {
    assert.equal(summary('quoted', 'matched'), undefined);
  });
});
