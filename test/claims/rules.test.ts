import assert from 'node:assert/strict';
import fc from 'fast-check';
import { checkCitations, clausesOfAnswer, requestFor, resultsOf } from '../../src/answering/citations/check-citations';
import { explanationOf, markOf } from '../../src/answering/citations/findings';
import { verifyText } from '../../src/answering/citations/verify-text';
import { combineIndexes } from '../../src/engine/combined';
import { indexOf } from '../support/workspace';
import { PROJECT } from './project';

const [OPEN, SEND, ERRORS] = ['net/session.py:18-22', 'net/session.py:24-35', 'net/session.py:4-9'];
const [GO, JAVA, RUBY] = ['web/server.go:7-11', 'app/Cache.java:1-10', 'app/join.rb:2-5'];
const [RUST, ROUTER] = ['app/media.rs:1-11', 'app/router.rb:2-9'];

/** A sentence, what it cites, its mark with its lines if they matter, and what the explanation must say. */
const ROWS: Record<string, [string, string, string, RegExp?][]> = {
  members: [
    ['It starts with `Pool.drain()`', OPEN, 'matched 21-21'],
    ['It empties the pool with `Session.drain()`', OPEN, 'unmatched', /`drain` belongs to `Pool`/],
    ['`Pool.send` signs the request', SEND, 'unmatched', /belongs to `Session`/],
    ['`CoreSession.send` calls `sign`', SEND, 'unmatched', /`CoreSession` is nowhere in the project/],
    ['`follow` is in it', OPEN, 'unmatched', /defined at net\/session\.py:37/],
  ],
  calls: [
    ['`Session.send` calls `sign`', SEND, 'confirmed 27-27'],
    ['`sign` is called by `send`', SEND, 'confirmed 27-27'],
    ['`open` calls `transmit`', OPEN, 'confirmed 22-22', /through `send`/],
    ['`follow` calls `send`', SEND, 'contradicted 33-33', /It is `send` that calls `follow`/],
    ['`send` never calls `sign`', SEND, 'contradicted'],
    ['`send` does not call `follow` for a plain reply', SEND, 'unchecked'],
    ['Session.send calls it when allow_redirects is set', SEND, 'unchecked 32-33'],
  ],
  'order and conditions': [
    ['`send` runs `sign`, then `transmit`', SEND, 'confirmed'],
    ['`send` runs `sign` after `transmit`', SEND, 'contradicted', /`sign` comes before `transmit`/],
    ['`send` calls `follow` when `allow_redirects` is set', SEND, 'confirmed 32-33'],
    ['`send` calls `follow` unless `allow_redirects` is set', SEND, 'contradicted 32-32'],
    ['`send` calls `follow` when the moon is full', SEND, 'matched'],
    ['`load` calls `validate` when `strict` is true', JAVA, 'confirmed'],
    ['`load` calls `validate` when `strict` is false', JAVA, 'contradicted'],
    ['`route!` calls `match` before `warm`', ROUTER, 'contradicted', /`warm` comes before/],
    ['`join` calls `squeeze` when `compact` is set', RUBY, 'contradicted'],
    ['`send` keeps the `Set-Cookie` header', SEND, 'contradicted 34-34'],
  ],
  'types, results and places': [
    ['`Timeout` is a subclass of `IOError`', ERRORS, 'confirmed 4-8'],
    ['`NetError` extends `Timeout`', ERRORS, 'contradicted'],
    ['`Cache` extends `Store`', JAVA, 'confirmed 1-1'],
    ['`send` raises `Timeout`', SEND, 'confirmed 31-31'],
    ['`send` raises `SocketTimeout`', SEND, 'contradicted', /caught here/],
    ['`next` throws `ReadOnly`', 'app/Cursor.java:1-4', 'contradicted 2-2', /It is `remove` that raises/],
    ['`Timeout` is re-raised as `SocketTimeout`', SEND, 'contradicted'],
    ['`load` returns an `Entry`', JAVA, 'confirmed'],
    ['`load` returns a `Key`', JAVA, 'contradicted', /The result is `Entry`/],
    ['`MAX_HOPS` is defined in `net/limits.py`', SEND, 'confirmed'],
    ['`MAX_HOPS` is defined in `net/session.py`', SEND, 'contradicted', /net\/limits\.py:1/],
  ],
  values: [
    ['`open` listens on port 8080', OPEN, 'confirmed 18-18'],
    ['`open` listens on port 8000', OPEN, 'contradicted', /Line 18 has `def open\(self, port=8080/],
    ['`secure` defaults to `False`', OPEN, 'contradicted'],
    ['`open` calls `connect` with `redirect=False`', OPEN, 'confirmed 22-22'],
    ['`open` calls `connect` with `redirect=True`', OPEN, 'contradicted'],
    ['`send` allows 20 hops', SEND, 'confirmed'],
    ['`MAX_HOPS` is 30', SEND, 'contradicted', /net\/limits\.py:1 has `MAX_HOPS = 20`/],
    ['`Reject` answers with status 408', GO, 'confirmed'],
    ['`Reject` answers with status 503', GO, 'contradicted'],
    ['`Reject` has a body limit of 2 MB', GO, 'confirmed'],
    ['`backoff` starts with 1024 bytes', RUST, 'contradicted'],
    ['`join` puts "; " between the parts', RUBY, 'contradicted'],
  ],
  'no false alarm': [
    ['`Session` signs each request with `sign`', 'net/session.py:27', 'matched 27-27'],
    ['With `secure=False`, `open` skips the handshake', OPEN, 'matched'],
    ['`open` takes a port such as 9000 or `my_port`', OPEN, 'matched'],
    ['`send` gives up with "no reply after 45 seconds"', SEND, 'matched'],
    ['`send` takes a `dict`, as in NumPy', SEND, 'matched'],
    ['`is_json` returns `true` for `application/json`', RUST, 'unchecked'],
    ['With `backoff` the third retry waits 1024 ms', RUST, 'unchecked'],
    ['`route!` calls `match`', ROUTER, 'confirmed 4-4'],
    ['`join` sets `Cache-Control`', RUBY, 'matched 4-4'],
  ],
};

describe('the rules for claims', () => {
  let index;
  before(async () => (index = await indexOf(PROJECT, { keywordsOnly: true })));
  after(() => index?.close());

  for (const [group, rows] of Object.entries(ROWS)) {
    for (const [sentence, place, expected, explanation] of rows) {
      it(`${group}: ${sentence}`, async () => {
        const [citation] = (await verifyText(`${sentence} [${place}].`, index)).citations;
        const lines = expected.includes(' ') ? ` ${citation.startLine}-${citation.endLine}` : '';
        assert.equal(markOf(citation) + lines, expected, explanationOf(citation));
        if (explanation) assert.match(explanationOf(citation), explanation);
      });
    }
  }

  const check = async (text, sources, judge = index) => {
    const clauses = clausesOfAnswer(text, sources);
    return resultsOf(clauses, sources, await judge.judge(requestFor(clauses, sources))).citations;
  };
  const part = async (startLine, endLine) => ({
    ...(await index.read('net/session.py', { startLine, endLine })),
    within: 'Session.send',
  });

  it('links to the part of a function that shows the claim, whichever part is cited', async () => {
    const [citation] = await check('`send` calls `follow` [1].', [await part(24, 24), await part(32, 33)]);
    assert.deepEqual(
      [citation.source, citation.verdict, citation.shownIn],
      [1, 'confirmed', { source: 2, startLine: 33, endLine: 33 }],
    );
  });

  it('judges an unsaved edit by its own text', async () => {
    const edited = { path: 'net/limits.py', startLine: 1, endLine: 1, text: 'MAX_HOPS = 30' };
    const citations = await check('`MAX_HOPS` is 30 [1]. `MAX_HOPS` is 20 [1].', [edited]);
    assert.deepEqual(citations.map(markOf), ['confirmed', 'contradicted']);
  });

  it('asks the right root of several, and names its files as the user does', async () => {
    const combined = combineIndexes(async () => [
      { prefix: 'a/', index },
      { prefix: 'b/', index },
    ]);
    const source = { ...(await part(24, 35)), path: 'b/net/session.py' };
    const [named, wrong] = await check('It is in `b/net/session.py` [1]. `MAX_HOPS` is 30 [1].', [source], combined);
    assert.deepEqual([named.check, wrong.instead.path], ['matched', 'b/net/limits.py']);
  });

  it('judges any sentence, and links within its source', async () => {
    const source = await part(24, 35);
    const pieces = `calls|returns|is|when|unless|before|, then|not|defaults to|such as|5|true|"|'|(|)|\\|\`send\`|\`a$(b\`|\`x=[\`|\`+\`|\`f(1, *)\`|⟦0⟧|\`follow\`|\`$a?\``;
    const texts = fc.array(fc.constantFrom(...pieces.split('|')), { maxLength: 12, size: 'max' });
    const property = fc.property(texts, (words) => {
      const [{ startLine = 0, endLine = 0 }] = checkCitations(`${words.join(' ')} [1].`, [source]).citations;
      assert.ok(24 <= startLine && startLine <= endLine && endLine <= 35);
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});
