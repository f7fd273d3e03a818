import type { Document } from '../workspace';
import { keepOnly, named, readXml, textOf, type XmlElement } from '../xml';
import { readArchive, relatedFile, relationshipsOf, xmlOf, type Archive } from './archive';
import { readCellFormats } from './cell-formats';
import { MAX_COLUMNS, Sheets } from './sheets';

interface Workbook {
  strings: string[];
  showNumber: ReturnType<typeof readCellFormats>;
}

const holdsText = (name: string) => name === 'x:t' || name === 'x:v' || name === 'x:f';

/** The sheets of an Excel workbook as CSV. A formula gives the value that was saved with it. */
export const readXlsx = (bytes: Buffer): Document => readArchive(bytes, 'XLSX', readWorkbook);

function readWorkbook(archive: Archive): Document {
  const main = relatedFile(archive, '', 'officeDocument') ?? 'xl/workbook.xml';
  const related = (type: string) => xmlOf(archive, relatedFile(archive, main, type));
  const nodes = readXml(xmlOf(archive, main), keepOnly('x:sheet', 'x:workbookPr'));
  const listed = named(nodes, 'x:sheet');
  if (listed.length === 0) throw new Error('it holds no workbook');
  const countsFrom1904 = /^(1|true)$/.test(named(nodes, 'x:workbookPr')[0]?.attributes.date1904 ?? '');
  const workbook = {
    strings: readStrings(related('sharedStrings')),
    showNumber: readCellFormats(related('styles'), countsFrom1904),
  };
  const files = new Map(relationshipsOf(archive, main).map(({ id, target }) => [id, target]));
  const sheets = new Sheets();
  for (const { attributes } of listed) {
    const id = attributes['r:id'];
    // A module of macros is listed as a sheet without a file.
    if (!id) continue;
    if (!files.has(id)) throw new Error('one of its sheets is missing');
    sheets.start(attributes.name);
    readRows(xmlOf(archive, files.get(id)), workbook, sheets);
  }
  return sheets.document();
}

/** Excel writes a character that XML cannot hold as `_x000D_`. */
const unescaped = (text: string) =>
  text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** Without `x:rPh`, which repeats a Japanese text as it is pronounced. */
const contentOf = ({ name, children }: XmlElement) => (name === 'x:rPh' ? [] : children);

function readStrings(xml: string): string[] {
  const strings: string[] = [];
  readXml(
    xml,
    (element) => {
      if (element.name !== 'x:si') return contentOf(element);
      strings.push(unescaped(textOf(element.children)));
      return [];
    },
    holdsText,
  );
  return strings;
}

/** A row or a cell that does not say where it is follows the one before. */
function readRows(xml: string, workbook: Workbook, sheets: Sheets): void {
  let row = 0;
  let column = -1;
  let cells: string[] = [];
  readXml(
    xml,
    (element) => {
      const { name, attributes } = element;
      if (name === 'x:c') {
        column = columnOf(attributes.r) ?? column + 1;
        if (column >= MAX_COLUMNS) throw new Error('a cell lies outside its sheet');
        const text = cellText(element, workbook);
        if (text) cells[column] = text;
      } else if (name === 'x:row') {
        row = /^[1-9]\d{0,8}$/.test(attributes.r ?? '') ? Number(attributes.r) : row + 1;
        sheets.add(row, cells);
        [column, cells] = [-1, []];
      } else {
        return name === 'x:f' ? [element] : contentOf(element);
      }
      return [];
    },
    holdsText,
  );
}

/** From 0, for an address such as `AB12`. */
function columnOf(address = ''): number | undefined {
  const letters = /^[A-Z]+/.exec(address)?.[0];
  return letters ? [...letters].reduce((column, letter) => column * 26 + parseInt(letter, 36) - 9, 0) - 1 : undefined;
}

function cellText({ attributes: { t: type = 'n', s: style }, children }: XmlElement, workbook: Workbook): string {
  const value = textOf(children);
  if (value === '') {
    // Programs that write formulas often leave the calculating to Excel. A text that came out empty was calculated.
    const formula = type === 'str' ? '' : textOf(named(children, 'x:f')[0]?.children ?? []);
    return formula && `=${formula}`;
  }
  if (type === 's') return workbook.strings[Number(value)] ?? '';
  if (type === 'b') return /^(1|true)$/.test(value) ? 'TRUE' : 'FALSE';
  if (type === 'n' && Number.isFinite(Number(value))) return workbook.showNumber(Number(value), Number(style ?? 0));
  return unescaped(value);
}
