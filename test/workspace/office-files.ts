import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';

/** A file that LibreOffice wrote. `scripts/office-fixtures.js` has its content. */
export const fixture = (name) => fs.readFileSync(path.join(import.meta.dirname, 'fixtures', name));

export const fixtures = (...names) => Object.fromEntries(names.map((name) => [name, fixture(name)]));

/** A fixture in which entries are replaced by a text, changed by a function, or removed by `null`. */
export function edited(name, changes) {
  const entries = unzipSync(fixture(name));
  for (const [entry, change] of Object.entries<string | null | ((xml: string) => string)>(changes)) {
    if (change === null) delete entries[entry];
    else entries[entry] = strToU8(typeof change === 'string' ? change : change(strFromU8(entries[entry])));
  }
  return Buffer.from(zipSync(entries, { level: 1 }));
}

const escaped = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

export const shape = (id, label, parent = '1') =>
  `<mxCell id="${id}" value="${escaped(label)}" style="html=1" vertex="1" parent="${parent}"><mxGeometry/></mxCell>`;

export const model = (...cells) =>
  `<mxGraphModel><root><mxCell id="0"/><mxCell id="1" parent="0"/>${cells.join('')}</root></mxGraphModel>`;

/** As draw.io compresses a page. */
export const packed = (xml) => zlib.deflateRawSync(encodeURIComponent(xml)).toString('base64');

export const drawio = (pages: Record<string, string>) =>
  `<mxfile>${Object.entries(pages)
    .map(([name, content]) => `<diagram name="${name}">${content}</diagram>`)
    .join('\n')}</mxfile>`;

export const asSvg = (xml) => `<svg xmlns="http://www.w3.org/2000/svg" content="${escaped(xml)}"><g/></svg>`;

export function asPng(xml) {
  const data = Buffer.from(`mxfile\0${encodeURIComponent(xml)}`);
  const length = Buffer.alloc(4);
  length.writeUInt32BE(data.length);
  const png = fixture('letter.png');
  const afterHeader = 33;
  const chunk = Buffer.concat([length, Buffer.from('tEXt'), data, Buffer.alloc(4)]);
  return Buffer.concat([png.subarray(0, afterHeader), chunk, png.subarray(afterHeader)]);
}
