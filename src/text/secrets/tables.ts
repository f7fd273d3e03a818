// Values that only a heading, any distance above them, shows to be secrets.
import { isSpreadsheet, SHEET_HEADING } from '../extracted';
import { kindOfHeading, type NameKind } from './names';
import { spansOf, type Span } from './span';
import { isNamedLikeCode, isSecretInCode, isSecretText } from './values';

type Columns = (NameKind | undefined)[];

const DELIMITED_FILE = /\.(?:csv|tsv|psv|tab)$/i;
const DELIMITERS = [',', '\t', ';', '|'];
const POSSIBLE_HEADER_LINES = /^(?=.{0,4000}?(?:pass|pw|secret|token|key|credential|kennwort)).{1,8000}$/gim;
const MARKDOWN_RULE = /\r?\n[ \t]*\|?(?:[ :]*-+[ :]*\|)+[ :-]*\r?(?=\n)/y;
const INSERT = /\binsert\s+into\s+\S+?\s*\(([^()]{1,4000})\)\s*values\s*/gi;
const COPY = /^COPY \S+ \(([^()\n]+)\) FROM stdin;$/gm;
const SQL_PART = /\s*(?:N?'((?:[^'\\]|''|\\.)*)'|"([^"]*)"|([(),])|[^\s(),;'"]+)/dy;

export function secretColumnsIn(text: string, path = ''): Span[] {
  return [
    ...(isSpreadsheet(path) ? sheetSecretsIn(text) : delimitedSecretsIn(text, DELIMITED_FILE.test(path))),
    ...sqlInsertSecretsIn(text),
    ...sqlCopySecretsIn(text),
    ...kubernetesSecretsIn(text),
  ];
}

/** The rows from an offset on, each as its cells without their quotes. A quoted cell may hold line breaks. */
function* rowsOf(text: string, from: number, delimiter: string): Generator<{ cells: Span[]; end: number }> {
  const cell = new RegExp(
    String.raw` *(?:"((?:[^"]|""){0,20000})"|((?:\\\||[^${delimiter}\n])*?))[ \r]*([${delimiter}\n]|$)`,
    'dy',
  );
  cell.lastIndex = from;
  let cells: Span[] = [];
  for (let match = cell.exec(text); match; match = cell.exec(text)) {
    const [start, end] = match.indices?.[1] ?? match.indices?.[2] ?? [0, 0];
    cells.push({ start, end });
    if (match[3] === delimiter) continue;
    yield { cells, end: cell.lastIndex };
    if (cell.lastIndex === text.length) return;
    cells = [];
  }
}

function secretCells(text: string, cells: Span[], columns: Columns): Span[] {
  return cells.filter(
    ({ start, end }, column) => columns[column] && isSecretText(text.slice(start, end), columns[column]),
  );
}

/** Each sheet is a CSV file of its own. One sheet often holds several tables, each below an empty row. */
function sheetSecretsIn(text: string): Span[] {
  let offset = 0;
  return text.split(new RegExp(`(?<=\n)(?=${SHEET_HEADING})`)).flatMap((sheet) => {
    const from = offset;
    offset += sheet.length;
    const spans = delimitedSecretsIn(sheet, true, [',']);
    for (const { 0: table, index } of sheet.matchAll(/(?<=\n\n)[^\n][^]*?(?=\n\n|$)/g)) {
      for (const { start, end } of delimitedSecretsIn(table, true, [',']))
        spans.push({ start: index + start, end: index + end });
    }
    return spans.map(({ start, end }) => ({ start: from + start, end: from + end }));
  });
}

/** The secrets in CSV and similar formats, as a whole file or inside one, and in Markdown tables. */
function delimitedSecretsIn(text: string, isWholeFile: boolean, delimiters = DELIMITERS): Span[] {
  const spans: Span[] = [];
  let done = 0;
  for (const { 0: line, index } of text.matchAll(POSSIBLE_HEADER_LINES)) {
    if (index < done) continue;
    const [delimiter = ','] = delimiters.toSorted((a, b) => line.split(b).length - line.split(a).length);
    const [header] = rowsOf(line, 0, delimiter);
    const headings = header?.cells.map(({ start, end }) => line.slice(start, end)) ?? [];
    const columns = headings.map(kindOfHeading);
    if (!header || !columns.some(Boolean)) continue;
    MARKDOWN_RULE.lastIndex = index + line.length;
    const isMarkdown = MARKDOWN_RULE.test(text);
    const isFileHeader = isWholeFile && startsTable(text, index, delimiter);
    if (!isMarkdown && !isFileHeader) {
      if (isWholeFile || line.startsWith('|')) spans.push(...secretsBesideNames(line, header.cells, columns, index));
      if (!isPlainHeader(line, headings) || (isWholeFile && headings.length === 2 && !columns[1])) continue;
    }
    for (const { cells, end } of rowsOf(text, text.indexOf('\n', index) + 1 || text.length, delimiter)) {
      if (!isFileHeader && (isMarkdown ? cells.length < 2 : cells.length !== headings.length)) break;
      // In a file's column of passwords, even `$ecret` and `true` are passwords.
      if (isFileHeader) spans.push(...cells.filter((_, column) => columns[column] === 'password'));
      spans.push(...secretCells(text, cells, columns));
      done = end;
    }
  }
  return spans;
}

/** Above a file's header there is nothing, or a blank line, a title or a comment. */
function startsTable(text: string, lineStart: number, delimiter: string): boolean {
  const above = lineStart === 0 ? '' : text.slice(text.lastIndexOf('\n', lineStart - 2) + 1, lineStart);
  return /^(?:#|sep=)/.test(above) || above.split(delimiter).filter((cell) => cell.trim()).length < 2;
}

/**
 * Whether a line is a header and not the arguments of a call, which have spaces between them or a comma at their end.
 */
function isPlainHeader(line: string, headings: string[]): boolean {
  return (
    headings.length > 1 && !/, /.test(line) && headings.every((heading) => /^\p{L}[\p{L}\d _.-]{0,40}$/u.test(heading))
  );
}

/** A row such as `| DB_PASSWORD | … |`. In a manual the next cell is a type or a sentence. */
function secretsBesideNames(line: string, cells: Span[], columns: Columns, offset: number): Span[] {
  const filled = cells.filter(({ start, end }) => start < end);
  const [name, value] = filled;
  const kind = name && columns[cells.indexOf(name)];
  if (!kind || !value) return [];
  const word = line.slice(value.start, value.end).replace(/^`|`$/g, '');
  const isSecret =
    !/\s/.test(word) &&
    (isSecretInCode(word, kind) || (filled.length === 2 && !isNamedLikeCode(word) && isSecretText(word, kind)));
  return isSecret ? [{ start: offset + value.start, end: offset + value.end }] : [];
}

function sqlInsertSecretsIn(text: string): Span[] {
  const spans: Span[] = [];
  for (const { 0: head, 1: names = '', index } of text.matchAll(INSERT)) {
    const columns = names.split(',').map(kindOfHeading);
    if (!columns.some(Boolean)) continue;
    let [depth, column] = [0, 0];
    SQL_PART.lastIndex = index + head.length;
    for (let part = SQL_PART.exec(text); part; part = SQL_PART.exec(text)) {
      const mark = part[3];
      if (depth === 0 && mark !== '(' && mark !== ',') break;
      if (mark === '(' && depth++ === 0) column = 0;
      if (mark === ')') depth--;
      if (mark === ',' && depth === 1) column++;
      const [start, end] = part.indices?.[1] ?? part.indices?.[2] ?? [0, 0];
      const kind = columns[column];
      if (kind && isSecretText(text.slice(start, end), kind)) spans.push({ start, end });
    }
  }
  return spans;
}

/** The secrets in the `COPY` blocks of a PostgreSQL dump. */
function sqlCopySecretsIn(text: string): Span[] {
  const spans: Span[] = [];
  for (const { 0: head, 1: names = '', index } of text.matchAll(COPY)) {
    const columns = names.split(',').map(kindOfHeading);
    if (!columns.some(Boolean)) continue;
    for (const { cells } of rowsOf(text, index + head.length + 1, '\t')) {
      if (cells.length !== columns.length) break;
      spans.push(...secretCells(text, cells, columns));
    }
  }
  return spans;
}

/** Every value in the `data` of a Kubernetes `Secret`, whatever its key. */
function kubernetesSecretsIn(text: string): Span[] {
  if (!/^kind: ["']?Secret\b/m.test(text)) return [];
  const documents = [...text.matchAll(/[^]+?(?:^---|^```|(?![^]))/gm)].filter(([yaml]) =>
    /^kind: ["']?Secret\b/m.test(yaml),
  );
  return documents.flatMap(({ 0: yaml, index }) =>
    [...yaml.matchAll(/^(?:data|stringData):[ \t]*\r?\n(?:(?:[ \t].*)?\r?(?:\n|$))+/gm)].flatMap((data) => {
      const indent = /\n( +)\S/.exec(data[0])?.[1] ?? ' ';
      const pattern = new RegExp(String.raw`^${indent}(?:[^\s#]+: +(?![|>])| +)["']?(?<secret>\S.*?)["']?\r?$`, 'dgm');
      const offset = index + data.index;
      const values = spansOf([{ pattern, accept: (value) => isSecretText(value, 'password') }], data[0]);
      return values.map(({ start, end }) => ({ start: offset + start, end: offset + end }));
    }),
  );
}
