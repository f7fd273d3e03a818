import type { Document } from './workspace';

type Part = NonNullable<Document['parts']>[number];
export type Section = Omit<Part, 'startLine' | 'endLine' | 'rowOffset'> & {
  text: string;
  /** In a sheet, the row that the first line stands for. */
  firstRow?: number;
};

/** One text of the pages, slides, sheets or cells that are not blank, with an empty line between them. */
export function joinParts(sections: Section[]): Required<Omit<Document, 'scan'>> {
  const texts: string[] = [];
  const parts: Part[] = [];
  let startLine = 1;
  for (const { text: raw, firstRow, ...part } of sections) {
    const text = raw.replace(/\r\n?/g, '\n').trimEnd();
    if (text === '') continue;
    const endLine = startLine + text.split('\n').length - 1;
    texts.push(text);
    parts.push({ startLine, endLine, ...part, ...(firstRow !== undefined && { rowOffset: firstRow - startLine }) });
    startLine = endLine + 2;
  }
  return { text: texts.join('\n\n'), parts };
}
