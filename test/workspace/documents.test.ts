import assert from 'node:assert/strict';
import { unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { docx, listItem, paragraph, pdf, table } from './document-files';
import { read } from './folders';

async function checkSkipped(name, content, reason) {
  const reading = await read(name, content);
  assert.match(reading.reason ?? reading.outcome, reason);
  assert.equal(reading.passing, undefined);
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
