import assert from 'node:assert/strict';
import { strToU8, unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { startParsers } from '../../src/indexing/parsers';
import { DIST, makeFolder } from '../support/workspace';
import { docx, listItem, paragraph, pdf, table, WORD } from './document-files';
import { read } from './folders';

async function checkSkipped(name, content, reason) {
  const reading = await read(name, content);
  assert.match(reading.reason ?? reading.outcome, reason);
  assert.equal(reading.isTransient, undefined);
}

describe('documents', () => {
  describe('a notebook', () => {
    const notebook = JSON.stringify({
      metadata: { kernelspec: { language: 'R' } },
      cells: [
        { cell_type: 'markdown', source: ['# Café\r\n', '![plot](data:image/png;base64,iVBORw0K)'] },
        { cell_type: 'code', source: [] },
        { cell_type: 'code', source: 'x <- 1\n', outputs: [{ text: 'printed' }] },
        { cell_type: 'code', source: ['SELECT 1'], metadata: { vscode: { languageId: 'sql' } } },
      ],
    });
    const expected = {
      text: '# Café\n![plot](data:image/png;base64,…)\n\nx <- 1\n\nSELECT 1',
      parts: [
        { startLine: 1, endLine: 2, cell: 1, language: 'markdown' },
        { startLine: 4, endLine: 4, cell: 3, language: 'r' },
        { startLine: 6, endLine: 6, cell: 4, language: 'sql' },
      ],
    };

    it('gives its cells and their languages without outputs, in any encoding', async () => {
      for (const encoding of ['utf8', 'utf16le', 'windows1252']) {
        assert.deepEqual(
          (await read('a.IPYNB', iconv.encode(notebook, encoding, { addBOM: true }))).document,
          expected,
        );
      }
    });

    it('may be larger than a text file', async () => {
      const large = notebook.replace('printed', 'x'.repeat(11 * 2 ** 20));
      assert.deepEqual((await read('a.ipynb', large)).document, expected);
    });

    it('is read in format 3 too', async () => {
      const cells = [
        { cell_type: 'heading', level: 2, source: ['Old'] },
        { cell_type: 'code', input: ['a = 1'] },
      ];
      const { document } = await read('a.ipynb', JSON.stringify({ worksheets: [{ cells }] }));
      assert.equal(document.text, '## Old\n\na = 1');
      assert.deepEqual(
        document.parts.map((part) => part.language),
        ['markdown', 'python'],
      );
    });

    it('is skipped when broken', async () => {
      await checkSkipped('a.ipynb', notebook.slice(0, 50), /broken notebook: not valid JSON/);
      await checkSkipped('a.ipynb', `<<<<<<< HEAD\n${notebook}`, /merge conflict/);
      await checkSkipped('a.ipynb', '{"cells": 1}', /not in Jupyter's format/);
      await checkSkipped('a.ipynb', '{}', /no list of cells/);
    });
  });

  describe('a PDF', () => {
    const hello = [[700, 'Hello']];

    it('gives lines and paragraphs by page, and counts blank pages', async () => {
      const first = [
        [700, 'Café rules'],
        [660, 'One line,'],
        [646, 'and the next.'],
      ];
      assert.deepEqual((await read('a.PDF', pdf([first, [], hello]))).document, {
        text: 'Café rules\n\nOne line,\nand the next.\n\nHello',
        parts: [
          { startLine: 1, endLine: 4, page: 1 },
          { startLine: 6, endLine: 6, page: 3 },
        ],
      });
    });

    const textOf = async (pages, options?) => (await read('a.pdf', pdf(pages, '', options))).document.text;
    const page = (...lines) => lines.map((line, at) => [700 - 14 * at, line]);

    for (const [what, lines, expected] of [
      [
        'a broken word',
        ['the manip-', 'ulation, of DER en-', 'coding', 'is OP-', 'TIONAL'],
        'the manipulation,\nof DER encoding\nis OPTIONAL',
      ],
      ['a compound that is used elsewhere', ['e-mail or e-', 'mail'], 'e-mail or e-mail'],
      ['a compound of two words', ['well known, well-', 'known'], 'well known, well-known'],
      ['a longer compound', ['state-', 'of-the-art up-to-', 'date'], 'state-of-the-art\nup-to-date'],
      ['a word of two words', ['data base database data-', 'base'], 'data base database database'],
      ['names', ['Anglo-', 'Saxon HTTP-', 'based'], 'Anglo-Saxon\nHTTP-based'],
      ['no word at a dash or a number', ['so -', 'and ISO-', '9001'], 'so -\nand ISO-\n9001'],
    ]) {
      it(`joins ${what} at the end of a line`, async () => assert.equal(await textOf([page(...lines)]), expected));
    }

    it('joins a word across columns and pages', async () => {
      const pages = [
        [
          [100, 'a col-'],
          [700, 'umn and a lan-'],
          [50, '7'],
        ],
        page('tern here'),
      ];
      assert.equal(await textOf(pages), 'a column\n\nand a lantern\n\n7\n\nhere');
    });

    for (const [what, commands, expected] of [
      ...[1.5, 3, 9].map((gap) => [`${gap} points`, `${gap} Tc (REPORT OF A WAY 24) Tj`, 'REPORT OF A WAY 24']),
      ['moves, with kerning', '[(W) -50 (A) -200 (T) -200 (E) -200 (R) -550 (U) -200 (S) -200 (E)] TJ', 'WATER USE'],
      ['placing each', '(B) Tj 11 0 Td (A) Tj 11 0 Td (K) Tj 11 0 Td (E) Tj 15 0 Td (A) Tj', 'BAKE A'],
      ['typed spaces', '(N e w  r u l e s) Tj', 'New rules'],
      ['3 points within a line', '(it is ) Tj 3 Tc (never ) Tj 0 Tc (so at all) Tj', 'it is never so at all'],
    ]) {
      it(`closes up letters that are spaced by ${what}`, async () =>
        assert.equal(await textOf([page({ commands })]), expected));
    }

    it('leaves single letters apart that are no word', async () => {
      const row = { commands: '(Y) Tj 40 0 Td (N) Tj 40 0 Td (Y) Tj 40 0 Td (N) Tj' };
      const lines = ['A B C D E', 'x y z w', '1 2 3 4', 'if I am a CEO I go'];
      assert.equal(await textOf([page(...lines, row)]), [...lines, 'Y N Y N'].join('\n'));
    });

    it('gives what is filled into a form, but no password', async () => {
      const field = (y, entries) => `/Subtype /Widget /Rect [150 ${y - 4} 300 ${y + 8}] ${entries}`;
      const annotations = [
        field(700, '/FT /Tx /T (a) /V (Ada Quill)'),
        field(686, '/FT /Ch /T (b) /V (OSL) /Opt [[(OSL) (Oslo)]]'),
        field(672, '/FT /Tx /T (c) /Ff 8192 /V (hush)'),
        field(600, '/FT /Tx /T (d) /TU (Remarks) /V (none)'),
        field(500, '/FT /Btn /T (Agreed) /V /Yes /AP << /N << /Yes 5 0 R >> >>'),
        field(400, '/FT /Btn /T (News) /V /Off /AP << /N << /Yes 5 0 R >> >>'),
      ];
      assert.equal(
        await textOf([page('Name:', 'Port:', 'Password:')], { annotations }),
        'Name: Ada Quill\nPort: Oslo\nPassword:\nRemarks: none\nAgreed: [x] Yes',
      );
    });

    for (const [ordering, map, encoding, text] of [
      ['Japan1', 'UniJIS-UCS2-H', 'utf16be', '東京の倉庫'],
      ['Japan1', '90ms-RKSJ-H', 'shiftjis', '東京の倉庫'],
      ['GB1', 'GBK-EUC-H', 'gbk', '仓库关闭'],
      ['CNS1', 'ETen-B5-H', 'big5', '倉庫關閉'],
      ['Korea1', 'UniKS-UCS2-H', 'utf16be', '창고'],
    ]) {
      it(`gives text in a standard font with the map ${map}`, async () => {
        const system = `/CIDSystemInfo << /Registry (Adobe) /Ordering (${ordering}) /Supplement 2 >>`;
        const glyphs = `/Type /Font /Subtype /CIDFontType0 /BaseFont /Song ${system} /FontDescriptor << /FontName /Song /Flags 6 >>`;
        const font = `/Subtype /Type0 /BaseFont /Song /Encoding /${map} /DescendantFonts [<< ${glyphs} >>]`;
        const commands = `<${iconv.encode(text, encoding).toString('hex')}> Tj`;
        assert.equal(await textOf([page({ commands })], { font }), text);
      });
    }

    it('is skipped when it takes too much memory, and the next file is read', async () => {
      // Each pair of bytes unpacks to 128 spaces.
      const packed = Buffer.alloc(4 * 2 ** 20, Buffer.from([129, 32]));
      const root = makeFolder({ 'a.pdf': pdf([[]], '', { packed }), 'b.pdf': pdf([hello]) });
      const parsers = startParsers({ root, assets: DIST, options: {}, memoryBytes: 192 * 2 ** 20 }, 1, false);
      const [large, next] = await Promise.all([parsers.run('a.pdf'), parsers.run('b.pdf')]).finally(() =>
        parsers.close(),
      );
      assert.equal(large.reason, 'too large: reading it takes over the limit of 192 MB of memory');
      assert.equal(next.document.text, 'Hello');
    });

    it('is skipped when it has no text', () => checkSkipped('a.pdf', pdf([[], []]), /^scanned/));

    it('is skipped when it needs a password', () => {
      const hash = `<${'ab'.repeat(32)}>`;
      const lock = `/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O ${hash} /U ${hash} >> /ID [${hash} ${hash}]`;
      return checkSkipped('a.pdf', pdf([hello], lock), /^encrypted/);
    });

    it('is skipped when broken', async () => {
      await checkSkipped('a.pdf', pdf([hello]).subarray(0, 80), /^broken PDF/);
      await checkSkipped('a.pdf', '<html>Not found</html>', /^broken PDF/);
      await checkSkipped('a.pdf', 'version https://git-lfs.github.com/spec/v1\n', /git lfs pull/);
    });

    it('is skipped past the page limit', () => checkSkipped('a.pdf', pdf(Array(5001).fill([])), /5001 pages/));
  });

  describe('a DOCX', () => {
    it('gives headings, lists, tables and code as Markdown', async () => {
      const file = docx(
        paragraph('Handbook', 'Title'),
        paragraph('Überblick', 'berschrift1'),
        paragraph('Use max_retries &lt; 3 &amp; *wait*.'),
        paragraph('# of users'),
        paragraph('Steps', 'Heading2'),
        ...[listItem('Build', 0), listItem('twice', 1), listItem('Ship', 0)],
        table([
          ['Name', 'Type'],
          ['port', 'a|b'],
        ]),
        ...[paragraph('if a:', 'Code'), paragraph('  b()', 'Code')],
      );
      const blocks = [
        ...['# Handbook', '# Überblick', 'Use max_retries < 3 & *wait*.', '\\# of users', '## Steps'],
        '1. Build\n   - twice\n2. Ship',
        '| Name | Type |\n| --- | --- |\n| port | a\\|b |',
        '```\nif a:\n  b()\n```',
      ];
      assert.deepEqual((await read('a.docx', file)).document, { text: blocks.join('\n\n') });
    });

    it('is skipped when encrypted, or really a .doc', async () => {
      const container = (stream) =>
        Buffer.concat([Buffer.from('d0cf11e0a1b11ae1', 'hex'), Buffer.from(stream, 'utf16le')]);
      await checkSkipped('a.docx', container('EncryptedPackage'), /^encrypted/);
      await checkSkipped('a.docx', container('WordDocument'), /old \.doc format/);
    });

    it('keeps the text of a field, and a word with a soft hyphen whole', async () => {
      const field = '<w:fldSimple w:instr="IF 2 > 1"><w:r><w:t>rus 7</w:t></w:r></w:fldSimple>';
      const file = docx(`<w:p><w:r><w:t>wal</w:t><w:softHyphen/></w:r>${field}</w:p>`);
      assert.equal((await read('a.docx', file)).document.text, 'walrus 7');
    });

    const run = (text) => `<w:r><w:t>${text}</w:t></w:r>`;
    const math = (name, text) => `<m:${name}><m:r><m:t>${text}</m:t></m:r></m:${name}>`;
    const box = `<w:txbxContent>${paragraph('boxed')}</w:txbxContent>`;
    for (const [what, content, expected] of [
      ['breaks', `${run('a')}<w:br w:type="page"/>${run('b')}<w:cr/>${run('c')}<w:ptab/>${run('d')}`, 'a\nb\nc\td'],
      [
        'ruby',
        `<w:ruby><w:rt>${run('とうきょう')}</w:rt><w:rubyBase>${run('東京')}</w:rubyBase></w:ruby>${run('都')}`,
        '東京都 (とうきょう)',
      ],
      [
        'text within any wrapper',
        `<w:dir><w:bdo>${run('שלום')}</w:bdo></w:dir><w:customXml>${run('!')}</w:customXml>`,
        'שלום!',
      ],
      [
        'an equation',
        `<m:oMath><m:f>${math('num', 'cost+tax')}<m:den><m:sSup>${math('e', 'n')}${math('sup', '2')}</m:sSup></m:den></m:f></m:oMath>`,
        '(cost+tax)/(n^2)',
      ],
      ['a symbol', '<w:r><w:sym w:font="Symbol" w:char="F0B3"/></w:r>', '≥'],
      [
        'a text box once',
        `${run('a')}<mc:AlternateContent><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></mc:AlternateContent>`,
        'a\n\nboxed',
      ],
      [
        'changes as accepted',
        `<w:pPr><w:rPr><w:del/></w:rPr></w:pPr><w:moveFrom>${run('old')}</w:moveFrom><w:ins>${run('new')}</w:ins></w:p><w:p>${run('er')}`,
        'newer',
      ],
    ]) {
      it(`gives ${what}`, async () =>
        assert.equal((await read('a.docx', docx(`<w:p>${content}</w:p>`))).document.text, expected));
    }

    it('gives the notes that it cites, whatever its parts and prefixes are called', async () => {
      const link = (type, target) =>
        `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Type="a/${type}" Target="${target}"/></Relationships>`;
      const body = `<w:document ${WORD}><w:body><w:p>${run('Tide')}<w:footnoteReference w:id="5"/></w:p></w:body></w:document>`;
      const notes = [4, 5].map((id) => `<w:footnote w:id="${id}">${paragraph(`Note ${id}`)}</w:footnote>`);
      const parts = Object.entries({
        '_rels/.rels': link('officeDocument', '/word/document2.xml'),
        'word/_rels/document2.xml.rels': link('footnotes', 'Notes.xml'),
        'word/document2.xml': body.replace(/\bw(?=[:=])/g, 'ns0'),
        'word/Notes.xml': `<w:footnotes ${WORD}>${notes.join('')}</w:footnotes>`,
      });
      const file = zipSync(Object.fromEntries(parts.map(([name, xml]) => [name, strToU8(xml)])));
      assert.equal((await read('a.docx', file)).document.text, 'Tide[1]\n\n1. Note 5');
    });

    it('may hold UTF-16, under names with backslashes', async () => {
      const parts = Object.entries(unzipSync(docx(paragraph('Café', 'Title')))).map(([name, xml]) => [
        name.replace('/', '\\'),
        iconv.encode(Buffer.from(xml).toString(), 'utf16'),
      ]);
      assert.equal((await read('a.docx', zipSync(Object.fromEntries(parts)))).document.text, '# Café');
    });

    it('is skipped when broken', async () => {
      await checkSkipped('a.docx', docx(paragraph('a')).subarray(0, 200), /^broken DOCX/);
      await checkSkipped('a.docx', docx('<w:p><w:r>'), /^broken DOCX/);
    });

    it('is skipped when it unpacks to too much, whether or not it admits that', async () => {
      const file = docx(paragraph(' '.repeat(21 * 2 ** 20)));
      await checkSkipped('a.docx', file, /unpacks to over the limit/);
      const declaredSize = file.indexOf('PK\x01\x02', 0, 'latin1') + 24;
      file.writeUInt32LE(1000, declaredSize);
      await checkSkipped('a.docx', file, /^broken DOCX/);
    });
  });
});
