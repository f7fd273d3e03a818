import assert from 'node:assert/strict';
import { linesUsing } from '../../src/chunking/references';
import { chunk, outlineOf, repeated } from './chunk';

const PARAGRAPH = repeated(5, () => 'Some words that fill one line of a paragraph in a manual.');
const trails = ({ chunks }) => chunks.map(({ scope }) => scope.join(' > '));
const holdsWhole = ({ chunks }, block) =>
  assert.ok(
    chunks.some(({ text }) => text.includes(block)),
    'the block is in one chunk',
  );
const LISTING = repeated(60, (n) => `# a comment on step ${n}\nrun(${n})`, '\n\n');

describe('Markdown', () => {
  it('keeps the heading trail and defines sections', async () => {
    const text = `# Guide\n\n## The \`run\` [command](a.md)<a name="x"></a>\n\n${PARAGRAPH}\n\n### Flags {#flags}\n\n${PARAGRAPH}\n\nLimits\n------\n\n${PARAGRAPH}\n`;
    const file = await chunk('a.md', text);
    assert.deepEqual(trails(file), ['Guide > The run command', 'Guide > The run command > Flags', 'Guide > Limits']);
    assert.deepEqual(outlineOf(file), [
      'section Guide 1-26',
      'section Guide.The run command 3-17',
      'section Guide.The run command.Flags 11-17',
      'section Guide.Limits 19-26',
    ]);
  });

  it('keeps fences and tables whole, and finds no headings in fences or comments', async () => {
    const fence = `\`\`\`sh\n${LISTING}\n\`\`\``;
    const table = `| a | b |\n|---|---|\n${repeated(100, (n) => `| row ${n} | value ${n} |`)}`;
    const file = await chunk(
      'a.mdx',
      `# Title\n\n<Tabs>\n${fence}\n</Tabs>\n\n<!--\n# Old\n-->\n\n${table}\n\n${PARAGRAPH}`,
    );
    holdsWhole(file, fence);
    holdsWhole(file, table);
    assert.deepEqual(
      file.definitions.map(({ name }) => name),
      ['Title'],
    );
  });

  it('splits a table that is too large to quote', async () => {
    const { chunks } = await chunk('a.md', `| a |\n|---|\n${repeated(2000, (n) => `| row ${n} |`)}`);
    assert.ok(chunks.every(({ text }) => text.length <= 1500));
  });

  it('takes the title of front matter as the outermost heading', async () => {
    const file = await chunk('a.md', `---\ntitle: "Set up"\ntags: a\n---\n\n${PARAGRAPH}\n\n## Linux\n\n${PARAGRAPH}`);
    assert.deepEqual(trails(file), ['Set up', 'Set up > Linux']);
  });
});

describe('other prose', () => {
  it('reads reStructuredText', async () => {
    const code = `.. code-block:: sh\n\n${LISTING.replace(/^(?=.)/gm, '   ')}`;
    const file = await chunk(
      'a.rst',
      `=====\nGuide\n=====\n\n${PARAGRAPH}\n\n.. _use:\n\nUse \`\`run\`\`\n===========\n\n${code}\n\nFlags\n-----\n\n${PARAGRAPH}\n\nEnd\n===\n\n${PARAGRAPH}`,
    );
    assert.deepEqual(trails(file), ['Guide', 'Guide > Use run', 'Guide > Use run > Flags', 'Guide > End']);
    assert.match(file.chunks[1].text, /^\.\. _use:/);
    holdsWhole(file, code);
  });

  it('reads AsciiDoc', async () => {
    const code = `[source,sh]\n----\n${LISTING}\n----`;
    const file = await chunk(
      'a.adoc',
      `= Guide\n\n${PARAGRAPH}\n\n[[use]]\n== Use\n\n${code}\n\n=== Flags\n\n${PARAGRAPH}`,
    );
    assert.deepEqual(trails(file), ['Guide', 'Guide > Use', 'Guide > Use > Flags']);
    holdsWhole(file, code);
  });

  it('cuts text, and code without a grammar, at paragraphs', async () => {
    for (const path of ['NOTES', 'a.pl']) {
      const { chunks } = await chunk(
        path,
        repeated(12, () => PARAGRAPH, '\n\n'),
      );
      assert.deepEqual(
        chunks.map(({ startLine }) => startLine),
        [1, 25, 49],
      );
    }
  });

  it('indexes HTML without its tags and boilerplate', async () => {
    const file = await chunk(
      'a.html',
      `<html><head><title>Manual</title><style>p { color: red }</style></head>
<body><header>Logo</header><nav><h2>Menu</h2></nav>
<main><header><h1>Fish &amp; <em>chips</em></h1></header>
<p>Fry <b>tw</b>ice.<script>track()</script></p><p>Serve.</p></main>
<div role="navigation">Next</div><footer>Imprint</footer></body></html>`,
    );
    assert.deepEqual(
      file.chunks
        .map(({ searchText }) => searchText)
        .filter(Boolean)
        .join('\n'),
      'Manual\nFish & chips\nFry twice.\nServe.',
    );
    assert.deepEqual(outlineOf(file), ['section Fish & chips 3-5']);
  });

  it('indexes the scripts and handlers of a page, and tells them from its text', async () => {
    const { chunks } = await chunk(
      'a.html',
      `<p>Press save.</p>\n<b onclick="save('&lt;')">Go</b>\n<script>\n// Calls save.\nif (a < b) save();\n</script>\n<p>save</p>`,
    );
    assert.equal(chunks[0].searchText, "Press save.\nsave('&lt;')\nGo\n// Calls save.\nif (a < b) save();\nsave");
    assert.deepEqual(linesUsing(chunks[0], 'save'), [2, 5]);
  });

  it('indexes HTML that waits to be shown', async () => {
    const { chunks } = await chunk('a.html', '<div hidden>Second tab</div><template><p>Dialog</p></template>');
    assert.equal(chunks[0].searchText, 'Second tab\nDialog');
  });

  it('gives each part of a one-line HTML page its own words', async () => {
    const words = repeated(900, (n) => `word${n}`, ' ');
    const { chunks } = await chunk('a.html', `<div><p>${words}</p></div>`);
    assert.ok(chunks.length > 3);
    assert.equal(chunks.map(({ searchText }) => searchText).join(' '), words);
  });
});

describe('data', () => {
  it('indexes each group of CSV or TSV records with the header', async () => {
    for (const [path, comma] of [
      ['a.csv', ','],
      ['a.tsv', '\t'],
    ]) {
      const { chunks } = await chunk(
        path,
        `id${comma}note\n${repeated(200, (n) => `${n}${comma}"two\n""quoted"" lines"`)}`,
      );
      assert.ok(chunks.length > 2);
      for (const { text, searchText } of chunks.slice(1)) {
        assert.match(text, /^\d/);
        assert.equal(searchText, `id${comma}note\n${text}`);
      }
    }
  });

  const service = (n) => ({ image: `registry/service-${n}`, ports: [8000 + n, 9000 + n] });
  const structured = {
    'a.json': JSON.stringify(
      { services: Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`web${n}`, service(n)])) },
      null,
      2,
    ),
    'a.yaml': `services:\n${repeated(60, (n) => `  web${n}:\n    image: service-${n}\n    ports:\n    - ${8000 + n}`)}`,
  };
  for (const [path, text] of Object.entries(structured)) {
    it(`cuts ${path} between entries, under their keys`, async () => {
      const { chunks, category } = await chunk(path, text);
      assert.equal(category, 'data');
      assert.ok(chunks.length > 2);
      for (const { text, scope } of chunks.slice(1)) {
        assert.match(text, /^ +"?web\d/);
        assert.deepEqual(scope, ['services']);
      }
    });
  }

  it('makes sections of TOML tables', async () => {
    const file = await chunk(
      'a.toml',
      '[project]\ntext = """\n[not.a.table]\n"""\n\n# Lint.\n[[tool.ruff]]\nfix = true',
    );
    assert.deepEqual(outlineOf(file), ['section project 1-4', 'section tool.ruff 6-8']);
  });
});

describe('extracted documents', () => {
  it('keeps the pages of a PDF apart', async () => {
    const parts = [
      { startLine: 1, endLine: 1, page: 1 },
      { startLine: 3, endLine: 4, page: 3 },
    ];
    const { chunks, category } = await chunk('a.pdf', 'One.\n\nThree.\nMore.', parts);
    assert.equal(category, 'prose');
    assert.deepEqual(
      chunks.map(({ text, page }) => [text, page]),
      [
        ['One.', 1],
        ['Three.\nMore.', 3],
      ],
    );
  });

  it('reads each cell of a notebook in its language, and loses no line between cells', async () => {
    const file = await chunk('a.ipynb', '# Load\nstray\n# Reads rows.\ndef load(): pass', [
      { startLine: 1, endLine: 1, cell: 1, language: 'markdown' },
      { startLine: 3, endLine: 4, cell: 2, language: 'python' },
    ]);
    assert.deepEqual(outlineOf(file), ['section Load 1-1', 'function load 3-4']);
    assert.deepEqual(
      file.chunks.map(({ cell }) => cell),
      [1, undefined, 2],
    );
  });

  it('reads the headings of a DOCX', async () => {
    assert.deepEqual(trails(await chunk('a.docx', `# Terms\n\n${PARAGRAPH}`)), ['Terms']);
  });
});
