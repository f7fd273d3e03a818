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

/** Nothing for a file that is read as it stands. The lines of any other are not those that a text editor shows. */
export function extractedFormatOf(path: string): ExtractedFormat | undefined {
  return FORMATS.find(([, ending]) => ending.test(path))?.[0];
}

export const mayBeScan = (path: string) => ['pdf', 'image'].includes(extractedFormatOf(path) ?? '');

export const isSpreadsheet = (path: string) => ['xlsx', 'ods'].includes(extractedFormatOf(path) ?? '');

/** A spreadsheet's text is CSV, in which a line that starts like this names the next sheet. No row starts so. */
export const SHEET_HEADING = '# Sheet: ';
