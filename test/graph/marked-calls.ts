import assert from 'node:assert/strict';
import { indexOf } from '../support/workspace';

const MARK = /(?:#|\/\/|--) calls (.*)$/;

const nameOf = ({ callee, certainty, kind }) =>
  `${certainty === 'possible' ? '?' : ''}${kind === 'value' ? '&' : ''}${callee}`;

/**
 * Checks each line that ends in a comment such as `# calls Pool.get, ?Cache.get, &handler` or `# calls nothing`.
 * `?` is a possible call and `&` a function that is passed on. `name@file` also says where the callee is defined.
 * Every such call must be among the callers of its callee, too.
 */
export function checkCalls(title, files) {
  it(title, async () => {
    const index = await indexOf(files, { keywordsOnly: true });
    try {
      const [found, expected] = [{}, {}];
      for (const [path, text] of Object.entries(files)) {
        for (const [row, code] of text.split('\n').entries()) {
          const marked = MARK.exec(code)?.[1];
          if (!marked) continue;
          const place = `${path}:${row + 1}`;
          const { calls, symbols } = await index.callees(place);
          assert.equal(symbols.length, 1, `${place} is in a function`);
          const onLine = calls.filter(({ line }) => line === row + 1);
          const names = onLine.map((call) => nameOf(call) + (marked.includes('@') ? `@${call.definition.path}` : ''));
          const key = `${place} ${code.replace(MARK, '').trim()}`;
          found[key] = names.sort().join(', ') || 'nothing';
          expected[key] = marked.split(', ').sort().join(', ');
          for (const call of onLine) {
            const callers = await index.callers(`${call.definition.path}:${call.definition.line}`);
            const back = callers.calls.filter((each) => each.path === path && each.line === call.line);
            if (!back.some(({ certainty }) => certainty === call.certainty))
              found[key] += ` (not a caller of ${call.callee})`;
          }
        }
      }
      assert.notDeepEqual(expected, {});
      assert.deepEqual(found, expected);
    } finally {
      await index.close();
    }
  });
}
