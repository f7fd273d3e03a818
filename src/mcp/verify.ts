import { explanationOf, isFailure, MARK_LABELS, markOf, summaryOf } from '../answering/citations/findings';
import { verifyText } from '../answering/citations/verify-text';
import type { Index } from '../engine/index';
import { mask, type Masking } from '../text/mask';
import { maskedLinesOf, onOneLine, paragraphs } from './results';

const MAX_LISTED = 100;
const CAVEAT =
  'Only "confirmed" means that a fact was tested. "Names found" and "not checked" say nothing of whether the sentence is true.';

/** A row for each citation of the text, failures first. */
export async function describeVerification(
  text: string,
  index: Index,
  masking: Masking,
  signal: AbortSignal,
): Promise<string> {
  const verified = await verifyText(text, index, {}, signal);
  const { citations } = verified;
  if (citations.length === 0)
    return 'The text cites no lines. Write each citation as path:12-40, with the path from the root.';
  const ordered = citations.toSorted((a, b) => Number(isFailure(markOf(b))) - Number(isFailure(markOf(a))));
  const rows: string[] = [];
  for (const citation of ordered.slice(0, MAX_LISTED)) {
    const { instead, start, end, startLine, endLine } = citation;
    const masked = instead && {
      ...instead,
      text: (await maskedLinesOf(index, instead.path, masking))(instead.startLine),
    };
    const lines = startLine && !isFailure(markOf(citation)) ? ` (lines ${startLine}-${endLine})` : '';
    const row = `- ${text.slice(start, end)}: ${MARK_LABELS[markOf(citation)]}${lines}. ${explanationOf({ ...citation, instead: masked })}`;
    rows.push(onOneLine(mask(row.trim(), masking).text));
  }
  const more = citations.length - rows.length;
  return paragraphs([`${summaryOf(verified).text}.`, rows.join('\n'), more > 0 && `Not shown: ${more} more.`, CAVEAT]);
}
