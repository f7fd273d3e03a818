import assert from 'node:assert/strict';
import { chooseDefinitions, isInert, preferBodies } from '../../src/extension/hover/candidates';

const at = (path, container = [], more = {}) => ({ path, container, line: 1, name: 'close', ...more });

function check(definitions, path, before, expected) {
  const chosen = preferBodies(chooseDefinitions(definitions, { path, line: 9, before }));
  assert.deepEqual(
    chosen.map((definition) => definition.path),
    expected,
  );
}

describe('what a hovered name means without a language server', () => {
  it('stays within its language', () => check([at('a.py'), at('b.ts')], 'c.vue', '', ['b.ts']));

  it('follows a written owner', () => check([at('a.rs', ['A']), at('b.rs', ['B'])], 'c.rs', 'x = B::', ['b.rs']));

  it("takes the file's own top level for a bare name, but not for a member", () => {
    check([at('a.py'), at('b.py')], 'b.py', 'x = ', ['b.py']);
    check([at('a.py'), at('b.py')], 'b.py', 'open().', ['a.py', 'b.py']);
  });

  it('takes a bare name for a method only in languages that have an implicit this', () => {
    const both = (extension) => [at(`a.${extension}`, ['A'], { kind: 'method' }), at(`b.${extension}`)];
    check(both('py'), 'c.py', 'x = ', ['b.py']);
    check(both('py'), 'c.py', 'x = y.', ['a.py', 'b.py']);
    check(both('cpp'), 'c.cpp', 'x = ', ['a.cpp', 'b.cpp']);
  });

  it('counts a prototype and its body as one', () => {
    check([at('a.h', [], { declarationOnly: true }), at('a.c')], 'main.c', '', ['a.c']);
  });

  it('tells strings and comments from code', () => {
    for (const before of ['f("', "f('a', '", 'f() // ', 'f()  # see ', '/* ']) assert.ok(isInert(before), before);
    for (const before of ['f("http://x", ', 'f("\\"", ', "fn f<'a>(x: &'a ", '/* a */ ', 'this.#', '#define A ']) {
      assert.ok(!isInert(before), before);
    }
  });
});
