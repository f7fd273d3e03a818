import assert from 'node:assert/strict';
import { relocate } from '../../src/answering/citations/relocate';

const BODY = ['function load(name) {', '  check(name);', '  const data = read(name);', '  return parse(data);', '}'];
const SOURCE = { path: 'a.js', startLine: 3, endLine: 7, text: BODY.join('\n') };
const HEAD = ['// one', '// two'];
const filler = (count: number) => Array.from({ length: count }, (_, at) => `const value${at} = ${at};`);

describe('finding cited lines again', () => {
  const rows: [string, string[], number[], number[]?][] = [
    ['unchanged', [...HEAD, ...BODY], [5, 6], [5, 6]],
    ['moved far down', [...filler(900), ...BODY], [3, 7], [901, 905]],
    ['moved up, indented, with CRLF', BODY.map((line) => `\t${line}\r`), [5, 6], [3, 4]],
    ['with lines put between', [...HEAD, ...BODY.toSpliced(3, 0, ...filler(2))], [5, 6], [5, 8]],
    ['with one line edited', ['', ...HEAD, ...BODY.with(1, '  verify(name);')], [3, 7], [4, 8]],
    ['not at its like in another function', [...HEAD, 'function save(name) {', BODY[1], '}', ...BODY], [4, 4], [7, 7]],
    ['deleted from a function that stays', [...HEAD, ...BODY.toSpliced(2, 1)], [5, 5]],
    ['replaced', [...filler(6), '}'], [3, 7]],
    ['in an emptied file', [], [3, 7]],
  ];
  for (const [name, lines, [startLine, endLine], expected] of rows) {
    it(name, () => {
      const found = relocate(SOURCE, { startLine, endLine }, lines.join('\n'));
      assert.deepEqual(found && [found.startLine, found.endLine], expected);
    });
  }

  it('as a part of an overlong line', () => {
    const part = { path: 'a.js', startLine: 1, endLine: 1, text: 'middle part' };
    assert.deepEqual(relocate(part, part, 'new\nstart middle part end'), { startLine: 2, endLine: 2 });
  });
});
