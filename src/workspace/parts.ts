import type { Document } from './workspace';

type Part = NonNullable<Document['parts']>[number];
export type Section = Omit<Part, 'startLine' | 'endLine'> & { text: string };

/** One text of the pages or cells that are not blank, with an empty line between them. */
export function joinParts(sections: Section[]): Required<Document> {
  const texts: string[] = [];
  const parts: Part[] = [];
  let startLine = 1;
  for (const { text: raw, ...part } of sections) {
    const text = raw.replace(/\r\n?/g, '\n').trimEnd();
    if (text === '') continue;
    const endLine = startLine + text.split('\n').length - 1;
    texts.push(text);
    parts.push({ startLine, endLine, ...part });
    startLine = endLine + 2;
  }
  return { text: texts.join('\n\n'), parts };
}
