import assert from 'node:assert/strict';
import { isUnder, pagePathOf, siteAddress } from '../../src/sources/sites/address';
import { readHtml } from '../../src/sources/sites/html';

const URL = 'https://docs.example/guide/a.html';

describe('a page of a site', () => {
  it('keeps the main content, with its code and tables', () => {
    const { text, links } = readHtml(
      `<header>Logo</header><nav><a href="b.html#x">Next</a></nav><main><aside><ul><li><a href="c">C</a><li><a href="mailto:a">D</a></ul></aside>
       <h1>Limits</h1><p>Set <em>max_size</em> &lt; 9, <a href="/d" rel="nofollow">as said</a>.</p><script>track()</script>
       <pre><span>if a:</span><br>  b()</pre><table><tr><th>Name<th>Use<tr><td>a|b<td><p>Both</p></table></main><footer>Legal</footer>`,
      URL,
    );
    const expected = [
      '# Limits',
      'Set max_size < 9, as said.',
      '```\nif a:\n  b()\n```',
      '| Name | Use |\n| --- | --- |\n| a\\|b | Both |',
    ];
    assert.equal(text, expected.join('\n\n'));
    assert.deepEqual(links, ['https://docs.example/guide/b.html', 'https://docs.example/guide/c']);
  });

  it('finds the content of a page that does not mark it', () => {
    const prose =
      '<p>The importer reads each row, checks its columns, and stores what is sound for later use.</p>'.repeat(4);
    const { text, anchors } = readHtml(
      `<title>Importing</title><div class="sidebar"><a href="a">Pricing</a> <a href="b">Careers</a></div>
       <div class="content">${prose}<h2 id="errors">Errors</h2>${prose}</div><div class="footer">All rights reserved</div>`,
      URL,
    );
    assert.match(text, /^# Importing\n\nThe importer[^]*## Errors/);
    assert.doesNotMatch(text, /Careers|rights/);
    assert.deepEqual(anchors, [{ line: text.split('\n').indexOf('## Errors') + 1, id: 'errors' }]);
  });

  it("finds a heading's id wherever a generator puts it", () => {
    const { text, anchors } = readHtml(
      `<main><h1 id="own">A<a href="#own">#</a></h1><h2><span id="inner">B</span></h2><a name="before"></a><h2>C</h2>
       <section id="größe"><span id="old"></span><h2>D</h2><h3>E</h3></section><dl><dt id="m.f">m.f(<em>x</em>)</dt><dd>F</dd></dl></main>`,
      URL,
    );
    assert.deepEqual(
      anchors.map(({ line, id }) => `${text.split('\n')[line - 1]} ${id}`),
      ['# A own', '## B inner', '## C before', '## D gr%C3%B6%C3%9Fe', '##### m.f(x) m.f'],
    );
  });

  it('lies under an address only if its folder does', () => {
    const inside = ['/guide', '/guide/', '/guide/a/b.html'];
    const outside = [
      '/',
      '/guide-old/a',
      '/guide/../x',
      '/guide/..%2fx',
      ':8443/guide/a',
      '.evil.example/guide/a',
      '@evil.example/guide/',
    ];
    for (const site of ['/guide', '/guide/', '/guide/index.html']) {
      const found = [...inside, ...outside].filter((rest) =>
        isUnder(`https://docs.example${site}`, `https://docs.example${rest}`),
      );
      assert.deepEqual(found, inside);
    }
  });

  it('has a readable path that is its own', () => {
    const pathOf = (rest) => pagePathOf(`http://localhost:81${rest}`);
    assert.deepEqual(
      ['/a/', '/a/index.html', '/a/index.html.md'].map(pathOf),
      Array(3).fill('docs:localhost_81/a/index.md'),
    );
    assert.equal(new Set(['/w?p=1', '/w?p=2', '/a%20b', '/a_b', '/%ZZ', '/a/..%2f'].map(pathOf)).size, 6);
  });

  it('refuses an address that is none, or that holds a password', () => {
    assert.deepEqual(['docs.example/a#b', 'localhost:81'].map(siteAddress), [
      'https://docs.example/a',
      'http://localhost:81/',
    ]);
    for (const written of ['file:///etc', 'javascript:x', 'two words', ''])
      assert.throws(() => siteAddress(written), /no web address/);
    assert.throws(
      () => siteAddress('https://ann:pw@docs.example'),
      /^Error: The address holds a user name or password/,
    );
  });
});
