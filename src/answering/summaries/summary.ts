import type { Checked } from '../answer';

/** What a model wrote of a part of the map, or of a whole level, with its citations checked. */
export interface Summary extends Checked {
  /** The id of the part, which is also that of the level inside it. */
  id: string;
  /** The fingerprint of the code that it was written from. */
  fingerprint: string;
  text: string;
  model: string;
}

export interface ShownSummary extends Summary {
  isStale: boolean;
}

/** Whether the check found fault with it. It is then shown with its marks, but nothing is built on it. */
export const failedCheck = ({ citations, unmatched }: Summary) =>
  unmatched.length > 0 || citations.some(({ check }) => check === 'unmatched' || check === 'invalid');

/** The text for a reader who does not have its numbered sources. With `cite`, each marker becomes a `path:line`. */
export function proseOf({ text, citations }: Summary, cite = false): string {
  let [prose, at] = ['', 0];
  for (const { start, end, path, startLine } of citations) {
    prose += text.slice(at, Math.max(at, start)).trimEnd() + (cite && path ? ` (${path}:${startLine})` : '');
    at = end;
  }
  return (prose + text.slice(at))
    .replace(/`|\*\*/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}
