// Rewrites the citations of earlier answers for a new prompt. Small models imitate the chat history, so it must cite in
// a form that we would accept.
import type { Passage } from '../../text/passage';
import type { Answer } from '../answer';
import { findMarkers } from './markers';
import { linkOf } from './source-list';

/**
 * Replaces each citation with `[path:lines]`, because its old number would point at one of the new sources. An invalid
 * citation is dropped.
 */
export function withPlaces({ text, citations }: Pick<Answer, 'text' | 'citations'>): string {
  let rewritten = '';
  let copiedUpTo = 0;
  for (const citation of citations) {
    const { startLine, endLine } = linkOf(citation);
    rewritten +=
      text.slice(copiedUpTo, citation.start) +
      (citation.path && startLine ? `[${citation.path}:${startLine}-${endLine}]` : '');
    copiedUpTo = citation.end;
  }
  return (rewritten + text.slice(copiedUpTo)).trim();
}

/** Replaces each `[path:lines]` with the number of a source that overlaps those lines, if there is one. */
export function withNumbers(text: string, sources: Passage[]): string {
  let rewritten = '';
  let copiedUpTo = 0;
  for (const marker of findMarkers(text)) {
    if (!('path' in marker) || text[marker.start] !== '[') continue;
    const { path, startLine, endLine } = marker;
    const at = sources.findIndex(
      (source) => source.path === path && source.startLine <= endLine && startLine <= source.endLine,
    );
    if (at < 0) continue;
    rewritten += `${text.slice(copiedUpTo, marker.start)}[${at + 1}]`;
    copiedUpTo = marker.end;
  }
  return rewritten + text.slice(copiedUpTo);
}
