import assert from 'node:assert/strict';
import markdownIt from 'markdown-it';
import { asRowDetail } from '../../src/extension/literal';

describe("a row's detail", () => {
  it('starts no block of Markdown, and reads as before', () => {
    for (const line of ['# a comment', '> quoted', '- item', '* @param a', '1. first', '---', '```js', '![a](b.png)']) {
      assert.match(markdownIt().render(asRowDetail(line)), /^<p>[^<]+<\/p>\n$/, line);
      assert.equal(asRowDetail(line).replace(/[\u200b\ufeff]/g, ''), line);
    }
  });

  it('is unchanged where Markdown would see nothing', () => {
    for (const line of ['src/my_long_name.py:3', 'def _load(*args):', 'a = b - c # why'])
      assert.equal(asRowDetail(line), line);
  });
});
