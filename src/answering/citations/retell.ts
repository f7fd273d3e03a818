// Small models write as their history reads, so an earlier answer must cite in a form that we would accept.
import type { Passage } from '../../text/passage';
import type { Answer } from '../answer';
import { findMarkers } from './markers';
import { linkOf } from './source-list';

/** Old numbers would point at the new sources, so each becomes its lines. An invalid citation is dropped. */
export function withPlaces({ text, citations }: Pick<Answer, 'text' | 'citations'>): string {
  let told = '';
  let done = 0;
  for (const citation of citations) {
    const { startLine, endLine } = linkOf(citation);
    told +=
      text.slice(done, citation.start) +
      (citation.path && startLine ? `[${citation.path}:${startLine}-${endLine}]` : '');
    done = citation.end;
  }
  return (told + text.slice(done)).trim();
}

/** Lines that are among the sources again get their new number. */
export function withNumbers(text: string, sources: Passage[]): string {
  let told = '';
  let done = 0;
  for (const marker of findMarkers(text)) {
    if (!('path' in marker) || text[marker.start] !== '[') continue;
    const { path, startLine, endLine } = marker;
    const at = sources.findIndex(
      (source) => source.path === path && source.startLine <= endLine && startLine <= source.endLine,
    );
    if (at < 0) continue;
    told += `${text.slice(done, marker.start)}[${at + 1}]`;
    done = marker.end;
  }
  return told + text.slice(done);
}
