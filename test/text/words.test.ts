import assert from 'node:assert/strict';
import { roleOf } from '../../src/text/file-role';
import { definitionTerm, splitIdentifier, termsOf } from '../../src/text/words';

describe('words', () => {
  for (const [identifier, parts] of Object.entries({
    parseHTTPDate: 'parse http date',
    parse_http_date: 'parse http date',
    MAX_RETRIES: 'max retries',
    userIDs: 'user ids',
    base64Encode: 'base 64 encode',
    получитьДанные: 'получить данные',
  })) {
    it(`splits ${identifier}`, () => assert.equal(splitIdentifier(identifier).join(' '), parts));
  }

  for (const [one, other] of [
    ['getUser', 'get_user'],
    ['redirects', 'redirected'],
    ['café', 'cafe\u0301'],
    ['Größe', 'größe'],
    ['ｃａｃｈｅ', 'cache'],
  ]) {
    it(`gives ${one} and ${other} the same terms`, () => assert.deepEqual(termsOf(one), termsOf(other)));
  }

  it('indexes unspaced scripts by characters and their pairs, apart from the Latin beside them', () => {
    assert.deepEqual(termsOf('用redis缓存'), ['用', ...termsOf('redis'), '缓', '存', '缓存']);
  });

  it('marks definitions with a term that has no spaces, operators too', () => {
    assert.deepEqual(['get_user', 'getUser', '< >'].map(definitionTerm), ['=getuser', '=getuser', '=<>']);
  });
});

describe('file roles', () => {
  for (const [path, category, role] of [
    ['src/contest/latest.py', 'code', 'source'],
    ['src/main/java/com/example/App.java', 'code', 'source'],
    ['src/history.ts', 'code', 'source'],
    ['pkg/tests/helpers.py', 'code', 'test'],
    ['router_test.go', 'code', 'test'],
    ['src/a.spec.ts', 'code', 'test'],
    ['Sources/ParserTests.swift', 'code', 'test'],
    ['examples/chat/main.go', 'code', 'example'],
    ['third_party/zlib/inflate.c', 'code', 'vendored'],
    ['api/user.pb.go', 'code', 'vendored'],
    ['docs/tests/writing.md', 'prose', 'docs'],
    ['CHANGELOG.md', 'prose', 'history'],
    ['package.json', 'data', 'data'],
  ]) {
    it(`takes ${path} for ${role}`, () => assert.equal(roleOf(path, category), role));
  }
});
