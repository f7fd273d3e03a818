/** The formats whose text is extracted, by the endings of their files. The first row that fits counts. */
const FORMATS = [
  ['drawio', /\.(drawio|dio)(\.(svg|png|xml))?$/i],
  ['notebook', /\.ipynb$/i],
  ['pdf', /\.pdf$/i],
  ['docx', /\.docx$/i],
  ['xlsx', /\.xls[xm]$/i],
  ['pptx', /\.ppt[xm]$/i],
  ['odt', /\.odt$/i],
  ['ods', /\.ods$/i],
  ['odp', /\.odp$/i],
  ['rtf', /\.rtf$/i],
  ['svg', /\.svg$/i],
  ['image', /\.(png|jpe?g|tiff?|bmp|webp|gif)$/i],
] as const;

export type ExtractedFormat = (typeof FORMATS)[number][0];

/**
 * The format of a file whose text is extracted, or undefined for a plain file. The lines of extracted text are not
 * those that a text editor shows.
 */
export function extractedFormatOf(path: string): ExtractedFormat | undefined {
  return FORMATS.find(([, ending]) => ending.test(path))?.[0];
}

export const mayBeScan = (path: string) => ['pdf', 'image'].includes(extractedFormatOf(path) ?? '');

export const isSpreadsheet = (path: string) => ['xlsx', 'ods'].includes(extractedFormatOf(path) ?? '');

/**
 * A spreadsheet's text is CSV, in which a line with this prefix names the next sheet. No row of data starts with it.
 */
export const SHEET_HEADING = '# Sheet: ';
