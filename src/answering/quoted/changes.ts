// Commits and diffs, quoted as they are.
import type { Passage } from '../../text/passage';
import { historyPlaceOf } from '../../text/source-paths';
import { linesWithin } from '../gather/passages';
import { codeBlock, inlineCode } from '../markdown';
import type { CitedText } from './cited-text';

const MAX_HUNKS = 12;
const LINES = { message: 70, hunk: 24 };

export function writeChanges(out: CitedText, passages: Passage[]): void {
  let hunks = 0;
  for (const passage of passages) {
    const isMessage = passage.startLine === 1;
    if (!isMessage && ++hunks > MAX_HUNKS) continue;
    const shown = linesWithin(passage, {
      ...passage,
      endLine: passage.startLine + LINES[isMessage ? 'message' : 'hunk'] - 1,
    });
    const [title = '', ...rest] = shown.text.split('\n');
    const cut = shown.endLine < passage.endLine ? '\n⋮' : '';
    if (isMessage) {
      out.write(`\n\n${titleOf(title)}`).cite(shown);
      if (rest.length > 0) out.write(`\n\n${codeBlock(rest.join('\n').replace(/^ {4}/gm, '') + cut)}`);
    } else {
      out.write(`\n\nIn ${inlineCode(historyPlaceOf(passage.path)?.file ?? '')}`).cite(shown);
      out.write(`\n\n${codeBlock(shown.text + cut, '.diff')}`);
    }
  }
  if (hunks > MAX_HUNKS)
    out.write(`\n\nNot shown: ${hunks - MAX_HUNKS} more hunks. A commit's citation opens its whole diff.`);
}

/**
 * Formats a commit's title line in bold, or as code if it could be read as markup, since an author can choose any name.
 */
function titleOf(line: string): string {
  return /^[\p{L}\p{N} .,'-]+$/u.test(line) && !/\p{L}\.\p{L}{2}/u.test(line) ? `**${line}**` : inlineCode(line);
}
