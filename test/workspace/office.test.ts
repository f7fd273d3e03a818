import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import { mask } from '../../src/text/mask';
import { makeFolder } from '../support/workspace';
import { pdf } from './document-files';
import { listed, named, read } from './folders';
import { asPng, asSvg, drawio, edited, fixture, model, packed, shape } from './office-files';

async function textOf(name, content = fixture(name) as Buffer | string) {
  const { document, reason } = await read(name, content);
  return document?.text ?? reason;
}

async function checkSkipped(name, content, reason) {
  const reading = await read(name, content);
  assert.match(reading.reason ?? reading.outcome, reason);
  assert.equal(reading.isTransient, undefined);
}

const SHEET = 'xl/worksheets/sheet1.xml';
/** The XLSX fixture, with these rows in its first sheet and no others. */
const xlsxWith = (rows, more = {}) =>
  edited('inventory.xlsx', {
    [SHEET]: (xml) => xml.replace(/<sheetData>.*<\/sheetData>/s, () => `<sheetData>${rows}</sheetData>`),
    'xl/worksheets/sheet3.xml': (xml) => xml.replace(/<sheetData>.*<\/sheetData>/s, ''),
    ...more,
  });
const odsWith = (rows) =>
  edited('inventory.ods', {
    'content.xml': (xml) =>
      xml.replace(/<table:table .*<\/table:table>/s, `<table:table table:name="Servers">${rows}</table:table>`),
  });

describe('office files and diagrams', () => {
  for (const name of ['inventory.xlsx', 'inventory.ods']) {
    it(`gives each row of ${name} a line, from which its number follows`, async () => {
      const { text, parts } = (await read(name, fixture(name))).document;
      assert.deepEqual(text.split('\n'), [
        ...['# Sheet: Servers', 'Servers of the shop', '', 'Host,Password,Bought,Load'],
        ...['quokka,tulip-garden,2024-02-01,12.5%', '"numbat, ""the old one""",sunflower,,', ''],
        ...['# Sheet: Costs & fees', 'Item,Owner,Euros', 'Hosting,Zoë,0.1', 'Domains,Ada,0.2', '', 'Grand total,,0.3'],
      ]);
      assert.deepEqual(parts, [
        { startLine: 1, endLine: 6, sheet: 'Servers', rowOffset: -1 },
        { startLine: 8, endLine: 11, sheet: 'Costs & fees', rowOffset: -8 },
        { startLine: 13, endLine: 13, sheet: 'Costs & fees', rowOffset: 500 - 13 },
      ]);
    });
  }

  for (const name of ['roadmap.pptx', 'roadmap.odp']) {
    it(`gives the slides of ${name}, each with its title first and its notes last`, async () => {
      assert.deepEqual((await read(name, fixture(name))).document, {
        text: [
          ...['# Roadmap', 'What we build next', '# Migration', 'The platypus cluster moves in May'],
          ...['| Region | Week |\n| --- | --- |\n| North | 19 |', 'Speaker notes:\nMention the freeze.'],
        ].join('\n\n'),
        parts: [
          { startLine: 1, endLine: 3, slide: 1 },
          { startLine: 5, endLine: 14, slide: 3 },
        ],
      });
    });
  }

  for (const name of ['handbook.odt', 'handbook.rtf']) {
    it(`gives ${name} as Markdown, without its picture, comment and deleted word`, async () => {
      assert.deepEqual((await textOf(name)).split('\n\n'), [
        ...['# Handbook', 'Backups run at night.[1]', 'Café, Привет, 日本語 and {braces}.', '## Restoring'],
        ...[
          '1. Stop the wombat\n   - gently\n2. Copy the files',
          '| Service | Port |\n| --- | --- |\n| ledger | 8443 |',
        ],
        ...['The end.', '1. Except on Sundays.'],
      ]);
    });
  }

  it('numbers slides in the order of the presentation, not of their files', async () => {
    const reversed = (xml) => {
      const slides = xml.match(/<p:sldId [^>]*>/g);
      return xml.replace(/<p:sldId [^>]*>/g, () => slides.pop());
    };
    assert.match(await textOf('a.pptx', edited('roadmap.pptx', { 'ppt/presentation.xml': reversed })), /^# Migration/);
  });

  for (const [what, rows, expected] of [
    ['cells without addresses', '<row><c><v>1</v></c><c/><c t="b"><v>1</v></c></row>', '1,,TRUE'],
    ['a formula that was never calculated', '<row><c r="B1"><f>SUM(A1:A2)</f><v></v></c></row>', ',=SUM(A1:A2)'],
    [
      'a long number, and an error',
      '<row><c><v>123456789012345</v></c><c t="e"><v>#N/A</v></c></row>',
      '123456789012345,#N/A',
    ],
    [
      'inline text of several runs and lines, without its pronunciation',
      '<row><c t="inlineStr"><is><r><t>a_x000D_\n</t></r><r><t>東京</t></r><rPh><t>トウキョウ</t></rPh></is></c></row>',
      'a 東京',
    ],
    ["text like a sheet's heading", '<row><c t="str"><v># Sheet: x</v></c></row>', '"# Sheet: x"'],
  ]) {
    it(`reads ${what} in an XLSX`, async () =>
      assert.equal(await textOf('a.xlsx', xlsxWith(rows)), `# Sheet: Servers\n${expected}`));
  }

  it('counts dates from 1904 where the workbook does', async () => {
    const workbook = (xml) => xml.replace('<workbookPr', '<workbookPr date1904="1"');
    assert.match(await textOf('a.xlsx', edited('inventory.xlsx', { 'xl/workbook.xml': workbook })), /,2028-02-02,/);
  });

  for (const [what, rtf, expected] of [
    ["the document's code page", String.raw`\ansicpg1251 \'cf\'f0\'e8`, 'При'],
    [
      "a font's code page of two bytes",
      String.raw`{\fonttbl{\f1\fcharset128 Mincho;}}{\f1 \'93\'fa\'96\{} \'e9`,
      '日本 é',
    ],
    ['Unicode without its fallback', String.raw`\u-10179?\u-8704?{\uc2\u26085\'93\'fa}{\uc0\u233 x}`, '😀日éx'],
    ['past binary data with braces', String.raw`a{\pict\bin3 }}{}b`, 'ab'],
    ['the text of a link', String.raw`{\field{\*\fldinst HYPERLINK "x"}{\fldrslt here}}`, 'here'],
    ['a text box once', String.raw`{\shp{\*\shpinst{\sp{\sn a}{\sv 1}}{\shptxt Box\par}}{\shprslt Box}}`, 'Box'],
    ["TextEdit's line ends", 'one\\\ntwo', 'one\n\ntwo'],
  ]) {
    it(`reads ${what} in an RTF`, async () => assert.equal(await textOf('a.rtf', `{\\rtf1 ${rtf}}`), expected));
  }

  it('gives the labels of an SVG, and leaves out an icon', async () => {
    assert.equal(await textOf('drawing.svg'), 'Load balancer\nOrder queue');
    const svg = `<svg><style>.a{}</style><g><title>api-&gt;db</title><path d="M0 0"/></g>
      <text><tspan y="1">Or<tspan>der</tspan></tspan><tspan y="2">café</tspan></text>
      <switch><foreignObject><div>Long<br/>label</div></foreignObject><text>Long...</text></switch></svg>`;
    for (const encoding of ['utf8', 'utf16le']) {
      const text = await textOf('a.svg', iconv.encode(svg, encoding, { addBOM: true }));
      assert.equal(text, 'api->db\nOrder café\nLong label');
    }
    await checkSkipped('a.svg', '<svg><title>arrow</title><path d="M0 0"/></svg>', /^image without text/);
  });

  describe('a draw.io diagram', () => {
    const page = model(
      shape('zone', 'Cloud'),
      shape('api', '<b>Or</b>der<br>API &amp; café', 'zone'),
      '<object id="db" label="%name%" name="Ledger" placeholders="1"><mxCell vertex="1" parent="1"/></object>',
      '<mxCell id="e" value="writes" edge="1" source="api" target="db" parent="1"/>',
      shape('note', 'nightly', 'e'),
      '<mxCell edge="1" source="db" target="zone" style="endArrow=none" parent="1"/>',
    );
    const compressed = drawio({ 'Page-1': packed(model()), Orders: packed(page) });

    for (const [name, content] of [
      ['plain.drawio', drawio({ 'Page-1': model(), Orders: page })],
      ['compressed.drawio', compressed],
      ['a.drawio.svg', asSvg(compressed)],
      ['a.drawio.png', asPng(compressed)],
    ]) {
      it(`gives its shapes and arrows, as ${name}`, async () => {
        assert.deepEqual((await read(name, content)).document, {
          text: '# Orders\n\nCloud\nOrder API & café (in Cloud)\nLedger\n\nOrder API & café -> Ledger: writes nightly\nLedger -- Cloud',
          parts: [{ startLine: 1, endLine: 8, page: 2 }],
        });
      });
    }

    it('is skipped when damaged, or when it unpacks to too much', async () => {
      await checkSkipped('a.drawio', drawio({ a: packed(page).slice(0, 60) }), /^broken.*compressed data is damaged/);
      await checkSkipped('a.drawio', compressed.slice(0, -20), /^broken draw.io/);
      await checkSkipped('a.drawio', `<<<<<<< HEAD\n${compressed}`, /merge conflict/);
      await checkSkipped('a.drawio.png', fixture('letter.png'), /without its diagram/);
      const half = packed('x'.repeat(11 * 2 ** 20));
      await checkSkipped('a.drawio', drawio({ a: half, b: half }), /unpacks to over the limit of 20 MB/);
    });
  });

  describe('are skipped with a reason', () => {
    const container = (stream) =>
      Buffer.concat([Buffer.from('d0cf11e0a1b11ae1', 'hex'), Buffer.from(stream, 'utf16le')]);

    for (const name of [
      'inventory.xlsx',
      'inventory.ods',
      'roadmap.pptx',
      'roadmap.odp',
      'handbook.odt',
      'handbook.rtf',
    ]) {
      const format = name.split('.')[1].toUpperCase();
      it(`as ${format} that is cut short, or is something else`, async () => {
        await checkSkipped(name, fixture(name).subarray(0, 3000), new RegExp(`^broken ${format}: `));
        await checkSkipped(name, 'name,price\nfig,3\n', /^plain text or CSV under a \.\w+ name/);
        await checkSkipped(name, pdf([[]]), /^PDF under a/);
        await checkSkipped(name, fixture(format === 'ODS' ? 'inventory.xlsx' : 'inventory.ods'), /under a \.\w+ name/);
      });
    }

    it('when encrypted, or in an old format', async () => {
      await checkSkipped('a.xlsx', container('EncryptedPackage'), /^encrypted XLSX/);
      await checkSkipped('a.pptx', container('EncryptedPackage'), /^encrypted PPTX/);
      await checkSkipped('a.xlsx', container('Workbook'), /^old \.xls format/);
      await checkSkipped('a.pptx', container('PowerPoint Document'), /^old \.ppt format/);
      for (const name of ['handbook.odt', 'inventory.ods', 'roadmap.odp']) {
        const manifest = '<manifest:file-entry><manifest:encryption-data/></manifest:file-entry>';
        await checkSkipped(name, edited(name, { 'META-INF/manifest.xml': manifest }), /^encrypted OD/);
      }
    });

    it('when a part is missing or damaged', async () => {
      await checkSkipped('a.xlsx', edited('inventory.xlsx', { [SHEET]: null }), /sheets is missing/);
      await checkSkipped('a.xlsx', xlsxWith('<row><c r="ZZZZZZ1"><v>1</v></c></row>'), /outside its sheet/);
      await checkSkipped('a.pptx', edited('roadmap.pptx', { 'ppt/slides/slide2.xml': null }), /slide 2 is missing/);
      await checkSkipped('a.odt', edited('handbook.odt', { 'content.xml': (xml) => xml.slice(0, -90) }), /damaged/);
      await checkSkipped('a.svg', '<svg><text>cut', /^broken SVG/);
      await checkSkipped('a.rtf', `{\\rtf1 ${'{'.repeat(2000)}`, /nests more than/);
      await checkSkipped('a.rtf', '{\\rtf1{\\pict 89504e47}}', /^scanned RTF/);
    });

    it('when they unpack to too much', async () => {
      for (const name of ['inventory.xlsx', 'inventory.ods', 'roadmap.pptx', 'roadmap.odp', 'handbook.odt']) {
        const file = edited(name, { 'last.xml': ' '.repeat(51 * 2 ** 20) });
        await checkSkipped(name, file, /unpacks to over the limit of [25]0 MB/);
      }
    });

    it('when a small sheet repeats itself without end', async () => {
      const cell =
        '<table:table-cell table:number-columns-repeated="9999"><text:p>again and again</text:p></table:table-cell>';
      const repeated = odsWith(`<table:table-row table:number-rows-repeated="999999">${cell}</table:table-row>`);
      await checkSkipped('a.ods', repeated, /its text is over the limit/);
      const long = { 'xl/sharedStrings.xml': (xml) => xml.replace('Servers of the shop', 'x'.repeat(2 ** 20)) };
      await checkSkipped(
        'a.xlsx',
        xlsxWith(`<row>${'<c t="s"><v>0</v></c>'.repeat(9999)}</row>`, long),
        /its text is over/,
      );
    });
  });

  it('are listed, but not what an editor leaves beside an open one', async () => {
    const kept = ['a.drawio.png', 'a.ods', 'a.svg', 'a.xlsx'];
    const root = makeFolder(named(...kept, '~$a.xlsx', '.~lock.a.ods#', '.$a.drawio.bkp', 'a.xls', 'a.png'));
    assert.deepEqual(await listed(root), kept);
  });

  it('have the password columns of each sheet and each table masked, and no others', () => {
    const sheets = (secret) =>
      [
        `# Sheet: A\nLogins\nUser,Password\nada,${secret}\n\nToken owner,Note,Password\nbob,,${secret}`,
        '# Sheet: B\nFruit,Colour\nfig,purple',
        `# Sheet: C\nPassword,Host;Port;Path\n${secret},db`,
      ].join('\n\n');
    const { text } = mask(sheets('sunflower'), { path: 'a.xlsx' });
    assert.doesNotMatch(text, /sunflower/);
    assert.match(text, /ada,.*Fruit,Colour\nfig,purple.*,db$/s);
  });
});
