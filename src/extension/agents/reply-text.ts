import type { Answer } from '../../answering/answer';
import { closingFenceFor, codeSpans } from '../../answering/citations/code-spans';
import { findMarkers, withoutOpenMarker } from '../../answering/citations/markers';
import type { Passage } from '../../text/passage';
import { summarizeChecks } from '../../webview/checks';
import { placeLink } from '../links';
import { escapeMarkdown } from '../literal';

/** Turns a streaming answer into Markdown that can only grow: citations become links, and nothing else does. */
export class ReplyText {
  private text = '';
  private shown = 0;

  constructor(private readonly sources: Passage[]) {}

  get started(): boolean {
    return this.text !== '';
  }

  /** Holds back the last word, and a marker or code span that is still open. */
  add(piece: string): string {
    this.text += piece;
    const settled = withoutOpenMarker(this.text.slice(0, this.text.search(/\S*$/)));
    const lastLine = settled.slice(settled.lastIndexOf('\n') + 1);
    return lastLine.split(/`+/).length % 2 === 0 ? '' : this.upTo(settled.length);
  }

  /** Returns the remaining text, and closes a code block that was left open. */
  end(): string {
    return this.upTo(this.text.length) + closingFenceFor(this.text);
  }

  private upTo(end: number): string {
    const text = this.text.slice(0, end);
    const citations = findMarkers(text).flatMap((marker) =>
      'sources' in marker ? [{ ...marker, markdown: marker.sources.map((number) => this.link(number)).join('') }] : [],
    );
    const code = codeSpans(text).map((span) => ({
      ...span,
      markdown: text.slice(Math.max(span.start, this.shown), span.end),
    }));
    let markdown = '';
    for (const span of [...citations, ...code].sort((a, b) => a.start - b.start)) {
      if (span.end <= this.shown) continue;
      markdown += withoutLinksOrHtml(text.slice(this.shown, span.start)) + span.markdown;
      this.shown = span.end;
    }
    markdown += withoutLinksOrHtml(text.slice(this.shown));
    this.shown = Math.max(this.shown, end);
    return markdown;
  }

  private link(number: number): string {
    const source = this.sources[number - 1];
    return source ? placeLink(`[${number}]`, { ...source, preserveFocus: true }) : escapeMarkdown(`[${number}]`);
  }
}

/** Escapes that are there already stay as they are. `!` is escaped so that no link of ours becomes an image. */
const withoutLinksOrHtml = (prose: string) =>
  prose.replace(/\\[^]|[[\]<!\\]/g, (found) => (found.length === 1 ? `\\${found}` : found));

/** The result of the citation check, and the warnings, to go under the answer. */
export function checkReport(answer: Answer): string {
  const summary = summarizeChecks(answer)?.text;
  return [...new Set([summary ? `${summary}.` : '', ...answer.warnings.map(({ text }) => text)])]
    .filter(Boolean)
    .map((remark) => `\n\n*${escapeMarkdown(remark.trim())}*`)
    .join('');
}
