// How an XLSX cell's number is shown.
import { format, getFormatInfo } from 'numfmt';
import { keepOnly, named, readXml } from '../xml';

const DATE = 'yyyy-mm-dd';
const DATE_AND_TIME = `${DATE} hh:mm:ss`;
const DAYS_FROM_1900_TO_1904 = 1462;

/** The formats that a file names only by number, as ranges of numbers. Those from 27 to 36 and from 50 are East Asian. */
const BUILT_IN: [first: number, last: number, pattern: string][] = [
  [1, 1, '0'],
  [2, 2, '0.00'],
  [3, 3, '#,##0'],
  [4, 4, '#,##0.00'],
  [9, 9, '0%'],
  [10, 10, '0.00%'],
  [11, 11, '0.00E+00'],
  [14, 17, DATE],
  [18, 21, 'hh:mm:ss'],
  [22, 22, DATE_AND_TIME],
  [27, 31, DATE],
  [32, 35, 'hh:mm:ss'],
  [36, 36, DATE],
  [37, 38, '#,##0'],
  [39, 40, '#,##0.00'],
  [45, 47, '[h]:mm:ss'],
  [50, 58, DATE],
];

type Formatter = (value: number) => string;

/** With the 15 digits that Excel keeps, which hides the rounding errors of binary fractions. */
const plain: Formatter = (value) => String(Number(value.toPrecision(15)));

/** Dates are written in ISO 8601 whatever their format: a reader cannot tell what 01/02/2024 means. */
function formatterFor(pattern: string, daysToAdd: number): Formatter {
  const { type } = getFormatInfo(pattern);
  if (type === 'error' || pattern === '@' || /^general$/i.test(pattern)) return plain;
  const iso = type === 'date' ? DATE : type === 'datetime' ? DATE_AND_TIME : undefined;
  return (value) => {
    const shown = format(iso ?? pattern, iso ? value + daysToAdd : value, { throws: false, nbsp: false });
    return /^#+$/.test(shown) ? plain(value) : shown;
  };
}

/** Returns a function that writes a number as a cell of the given style shows it. */
export function readCellFormats(stylesXml: string, countsFrom1904: boolean): (value: number, style: number) => string {
  const kept = keepOnly('x:numFmts', 'x:numFmt', 'x:cellXfs', 'x:xf');
  const nodes = readXml(stylesXml, kept);
  const listed = (list: string, item: string) => named(named(nodes, list)[0]?.children ?? [], item);
  const own = new Map(
    listed('x:numFmts', 'x:numFmt').map(({ attributes }) => [Number(attributes.numFmtId), attributes.formatCode]),
  );
  const ids = listed('x:cellXfs', 'x:xf').map(({ attributes }) => Number(attributes.numFmtId));
  const formatters = new Map<number, Formatter>();
  return (value, style) => {
    const id = ids[style] ?? 0;
    let formatter = formatters.get(id);
    if (!formatter) {
      const pattern = own.get(id) ?? BUILT_IN.find(([first, last]) => first <= id && id <= last)?.[2];
      formatters.set(
        id,
        (formatter = pattern ? formatterFor(pattern, countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0) : plain),
      );
    }
    return formatter(value);
  };
}
