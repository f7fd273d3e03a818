import { placeName } from '../text/passage';
import type { Chat, Turn } from '../answering/answer';
import { closingFenceFor, codeSpans } from '../answering/citations/code-spans';
import { inlineCode } from '../answering/markdown';
import { sourceList } from '../answering/citations/source-list';

export function chatToMarkdown({ title, turns }: Chat): string {
  return `${[`# ${escapeMarkdown(title)}`, ...turns.flatMap(blocksOf)].join('\n\n')}\n`;
}

function blocksOf({ question, answer }: Turn): string[] {
  const [heading = '', ...rest] = question.text.trim().split(/\r?\n/).map(escapeMarkdown);
  const attached = (question.attachments ?? []).map((item) =>
    item.kind === 'selection' ? placeName(item) : item.path,
  );
  const sources = sourceList(answer).map(
    ({ source, place, mark }) => `- [${source}] ${inlineCode(place)} (${mark === 'notShown' ? 'not shown' : mark})`,
  );
  return [
    `## ${heading}`,
    rest.map((line) => `> ${line}  `).join('\n'),
    attached.length > 0 ? `Attached: ${attached.map(inlineCode).join(', ')}` : '',
    safeForPreview(answer.text),
    sources.join('\n'),
    ...answer.warnings.map(({ text }) => `> ${escapeMarkdown(text)}`),
    answer.model && answer.text ? `_Written by ${escapeMarkdown(answer.model.name)}._` : '',
  ].filter(Boolean);
}

function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>#|~&]/g, '\\$&');
}

/**
 * A preview of the export must load no image and no HTML that a model wrote, and a code block that was cut off must not
 * swallow the turns after it.
 */
function safeForPreview(text: string): string {
  const escape = (prose: string) => prose.replace(/\\.|<(?=[A-Za-z/!?])|!(?=\[)/g, (found) => found.padStart(2, '\\'));
  let result = '';
  let copiedUpTo = 0;
  for (const { start, end } of codeSpans(text)) {
    result += escape(text.slice(copiedUpTo, start)) + text.slice(start, end);
    copiedUpTo = end;
  }
  return result + escape(text.slice(copiedUpTo)) + closingFenceFor(text);
}
