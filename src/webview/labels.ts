import type { Attachment } from '../answering/answer';
import { partName, type LineRange, type Part } from '../text/passage';

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

export function splitPath(path: string): { name: string; folder: string } {
  const slash = path.lastIndexOf('/');
  return { name: path.slice(slash + 1), folder: path.slice(0, Math.max(0, slash)) };
}

export function lineSpan({ startLine, endLine }: LineRange): string {
  return startLine === endLine ? `${startLine}` : `${startLine}–${endLine}`;
}

/** The lines of a document with pages, slides, sheets or cells are those of its extracted text, which mean nothing to a reader. */
export function placeInFile(place: LineRange & Part): string {
  return partName(place) ?? `${place.startLine === place.endLine ? 'line' : 'lines'} ${lineSpan(place)}`;
}

export function attachmentName(attachment: Attachment): string {
  const { name } = splitPath(attachment.path);
  return attachment.kind === 'selection' ? (attachment.symbol ?? `${name}:${lineSpan(attachment)}`) : name;
}
