// Has LibreOffice write the files in test/workspace/fixtures. They are committed, so that the tests do not need it.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { findOnPath, main, run } from './programs.js';
import { root } from './project.js';

const FIXTURES = path.join(root, 'test/workspace/fixtures');

const NAMESPACES = Object.entries({
  ...{ office: 'office', style: 'style', text: 'text', table: 'table', draw: 'drawing', number: 'datastyle' },
  ...{ presentation: 'presentation', svg: 'svg-compatible', fo: 'xsl-fo-compatible' },
}).map(([prefix, name]) => `xmlns:${prefix}="urn:oasis:names:tc:opendocument:xmlns:${name}:1.0"`);

/** A whole document as one XML file, which LibreOffice reads as "flat" OpenDocument. */
const flat = (type, body, { styles = '', automatic = '', masters = '' } = {}) => `<?xml version="1.0" encoding="UTF-8"?>
<office:document ${NAMESPACES.join(' ')} xmlns:of="urn:oasis:names:tc:opendocument:xmlns:of:1.2" xmlns:dc="http://purl.org/dc/elements/1.1/"
 office:version="1.3" office:mimetype="application/vnd.oasis.opendocument.${type}">
<office:styles>${styles}</office:styles><office:automatic-styles>${automatic}</office:automatic-styles>
<office:master-styles>${masters}</office:master-styles>
<office:body><office:${type.replace('graphics', 'drawing')}>${body}</office:${type.replace('graphics', 'drawing')}></office:body></office:document>`;

const p = (text, style) => `<text:p${style ? ` text:style-name="${style}"` : ''}>${text}</text:p>`;
const heading = (level, text) =>
  `<text:h text:style-name="Heading_20_${level}" text:outline-level="${level}">${text}</text:h>`;
const item = (...content) => `<text:list-item>${content.join('')}</text:list-item>`;
const cell = (text) =>
  text.startsWith('<table:') ? text : `<table:table-cell office:value-type="string">${p(text)}</table:table-cell>`;
const row = (...cells) => `<table:table-row>${cells.map(cell).join('')}</table:table-row>`;
const emptyRows = (count) =>
  `<table:table-row table:number-rows-repeated="${count}"><table:table-cell/></table:table-row>`;
const table = (name, columns, ...rows) =>
  `<table:table table:name="${name}"><table:table-column table:number-columns-repeated="${columns}"/>${rows.join('')}</table:table>`;
const number = (value, more = '') => `<table:table-cell office:value-type="float" office:value="${value}" ${more}/>`;
const box = (y, height = 2) => `svg:x="1cm" svg:y="${y}cm" svg:width="16cm" svg:height="${height}cm"`;
const frame = (y, role, ...content) =>
  `<draw:frame ${box(y)} ${role && `presentation:class="${role}" presentation:style-name="placeholder"`}><draw:text-box>${content.join('')}</draw:text-box></draw:frame>`;
const picture = (png, place) =>
  `<draw:frame ${place}><draw:image><office:binary-data>${png.toString('base64')}</office:binary-data></draw:image></draw:frame>`;
const pageOfSize = (width, height) => ({
  automatic: `<style:page-layout style:name="small"><style:page-layout-properties fo:page-width="${width}cm" fo:page-height="${height}cm" fo:margin="0.5cm"/></style:page-layout>`,
  masters: '<style:master-page style:name="Standard" style:page-layout-name="small"/>',
});

const DOT = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);
const change =
  '<office:change-info><dc:creator>A</dc:creator><dc:date>2024-01-01T00:00:00</dc:date></office:change-info>';

const handbook = flat(
  'text',
  [
    `<text:tracked-changes><text:changed-region text:id="c1"><text:deletion>${change}${p('never ')}</text:deletion></text:changed-region></text:tracked-changes>`,
    heading(1, 'Handbook'),
    p(
      `Backups <text:change text:change-id="c1"/>run at night.<text:note text:note-class="footnote"><text:note-citation>1</text:note-citation><text:note-body>${p('Except on Sundays.')}</text:note-body></text:note><office:annotation>${p('Is that so?')}</office:annotation>`,
    ),
    p(
      `Café, Привет, 日本語 and {braces}.${picture(DOT, 'text:anchor-type="as-char" svg:width="1cm" svg:height="1cm"')}`,
    ),
    heading(2, 'Restoring'),
    `<text:list text:style-name="steps">${item(p('Stop the wombat'), `<text:list>${item(p('gently'))}</text:list>`)}${item(p('Copy the files'))}</text:list>`,
    table('Ports', 2, row('Service', 'Port'), row('ledger', '8443')),
    p('The end.'),
  ].join(''),
  {
    styles: [1, 2]
      .map(
        (level) =>
          `<style:style style:name="Heading_20_${level}" style:display-name="Heading ${level}" style:family="paragraph" style:default-outline-level="${level}"/>`,
      )
      .join(''),
    automatic:
      '<text:list-style style:name="steps"><text:list-level-style-number text:level="1" style:num-format="1" style:num-suffix="."/><text:list-level-style-bullet text:level="2" text:bullet-char="•"/></text:list-style>',
  },
);

const inventory = flat(
  'spreadsheet',
  table(
    'Servers',
    4,
    row('Servers of the shop'),
    emptyRows(1),
    row('Host', 'Password', 'Bought', 'Load'),
    row(
      'quokka',
      'tulip-garden',
      '<table:table-cell table:style-name="date" office:value-type="date" office:date-value="2024-02-01"/>',
      '<table:table-cell table:style-name="percent" office:value-type="percentage" office:value="0.125"/>',
    ),
    row('numbat, "the old one"', 'sunflower'),
  ) +
    table('Empty', 1, emptyRows(1)) +
    table(
      'Costs &amp; fees',
      3,
      row('Item', 'Owner', 'Euros'),
      row('Hosting', 'Zoë', number(0.1)),
      row('Domains', 'Ada', number(0.2)),
      emptyRows(496),
      row('Grand total', '<table:table-cell/>', '<table:table-cell table:formula="of:=SUM([.C2:.C3])"/>'),
    ),
  {
    automatic: `<number:date-style style:name="N1"><number:day/><number:text>/</number:text><number:month/><number:text>/</number:text><number:year/></number:date-style>
<number:percentage-style style:name="N2"><number:number number:decimal-places="1" number:min-decimal-places="1" number:min-integer-digits="1"/><number:text>%</number:text></number:percentage-style>
<style:style style:name="date" style:family="table-cell" style:data-style-name="N1"/><style:style style:name="percent" style:family="table-cell" style:data-style-name="N2"/>`,
  },
);

const roadmap = flat(
  'presentation',
  [
    frame(5, '', p('What we build next')) + frame(1, 'title', p('Roadmap')),
    '',
    frame(1, 'title', p('Migration')) +
      `<draw:custom-shape ${box(4)}>${p('The platypus cluster moves in May')}<draw:enhanced-geometry draw:type="rectangle"/></draw:custom-shape>` +
      `<draw:frame ${box(8)}>${table('Regions', 2, row('Region', 'Week'), row('North', '19'))}</draw:frame>` +
      `<presentation:notes>${frame(15, 'notes', p('Mention the freeze.'))}</presentation:notes>`,
  ]
    .map((shapes) => `<draw:page>${shapes}</draw:page>`)
    .join(''),
  { automatic: '<style:style style:name="placeholder" style:family="presentation"/>' },
);

const drawing = flat(
  'graphics',
  `<draw:page>${frame(1, '', p('Load balancer'))}${frame(4, '', p('Order queue'))}</draw:page>`,
);

const letter = flat(
  'text',
  p('The echidna contract ends in March.') + p('Notice must be given in writing.'),
  pageOfSize(10, 3),
);

/** Its first page is typed, and its second only a picture. */
const partlyScanned = (png) =>
  flat(
    'text',
    p('This cover sheet was typed, and so it has a text layer of its own.') +
      p(picture(png, 'text:anchor-type="as-char" svg:width="9cm" svg:height="2.7cm"')),
    pageOfSize(10, 3.8),
  );

await main(() => {
  const soffice = findOnPath('soffice');
  if (!soffice) throw new Error("Install LibreOffice's Writer, Calc and Impress, and put soffice on the PATH.");
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'codecite-fixtures-'));
  const profile = `-env:UserInstallation=${pathToFileURL(path.join(scratch, 'profile'))}`;
  const convert = (name, xml, ...formats) => {
    const source = path.join(scratch, name);
    fs.writeFileSync(source, xml);
    for (const format of formats)
      run(soffice, [profile, '--headless', '--convert-to', format, '--outdir', FIXTURES, source]);
  };
  try {
    convert('handbook.fodt', handbook, 'odt', 'rtf');
    convert('inventory.fods', inventory, 'ods', 'xlsx');
    convert('roadmap.fodp', roadmap, 'odp', 'pptx');
    convert('drawing.fodg', drawing, 'svg');
    const size = { PixelWidth: { type: 'long', value: 1000 }, PixelHeight: { type: 'long', value: 300 } };
    convert('letter.fodt', letter, `png:writer_png_Export:${JSON.stringify(size)}`);
    convert('contract.fodt', partlyScanned(fs.readFileSync(path.join(FIXTURES, 'letter.png'))), 'pdf');
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
});
