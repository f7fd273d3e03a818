import { extractedFormatOf } from '../../text/extracted';
import type { Passage } from '../../text/passage';
import { estimateTokens } from '../../text/tokens';
import type { Attachment } from '../answer';
import type { CurrentFiles } from './current-files';
import { byPart, headOf } from './passages';

const FILES_SHOWN_OF_A_FOLDER = 6;

export interface Attached {
  passages: Passage[];
  warnings: string[];
}

/**
 * Reads the attachments, selections first. If a file or folder exceeds its part of the budget, only the passages that
 * fit the query best are taken.
 */
export async function readAttachments(
  attachments: Attachment[],
  query: string,
  budget: number,
  files: CurrentFiles,
  signal: AbortSignal,
): Promise<Attached> {
  const attached: Attached = { passages: [], warnings: [] };
  const ordered = attachments.toSorted((a, b) => Number(b.kind === 'selection') - Number(a.kind === 'selection'));
  let left = budget;
  for (const [at, attachment] of ordered.entries()) {
    const share = Math.floor(left / (ordered.length - at));
    const { passages, warning } = await read(attachment, query, share, files, signal);
    attached.passages.push(...passages.flatMap(byPart));
    if (warning) attached.warnings.push(warning);
    left -= passages.reduce((tokens, { text }) => tokens + estimateTokens(text), 0);
  }
  return attached;
}

async function read(attachment: Attachment, query: string, budget: number, files: CurrentFiles, signal: AbortSignal) {
  const { kind, path } = attachment;
  const leftOut = { passages: [], warning: `${path} is not attached: it is ignored, secret, missing or not indexed.` };
  if (kind === 'folder') {
    const prefix = path.replace(/^\.$|\/+$/, '').replace(/.$/, '$&/');
    const inside = (await files.index.files()).filter((file) => file.startsWith(prefix));
    const best = inside.length > 0 ? await bestPassagesUnder(prefix, query, budget, files, signal) : [];
    if (best.length > 0) return { passages: best };
    const shown = await Promise.all(inside.slice(0, FILES_SHOWN_OF_A_FOLDER).map((file) => files.read(file)));
    const heads = shown.flatMap((file) => (file ? headWithin(file, budget / shown.length) : []));
    return heads.length > 0 ? { passages: heads } : leftOut;
  }
  // A file whose text is extracted, such as a diagram, is read whole: lines selected in its source do not map to that
  // text.
  const isSelection = attachment.kind === 'selection' && !extractedFormatOf(path);
  const whole = await files.read(path, isSelection ? attachment : undefined);
  if (!whole) return leftOut;
  if (estimateTokens(whole.text) <= budget) return { passages: [whole] };
  const best = !isSelection ? await bestPassagesUnder(path, query, budget, files, signal) : [];
  const warning = `Only a part of ${isSelection ? 'the selection' : path} is used: the whole is too long.`;
  return { passages: best.length > 0 ? best : [headWithin(whole, budget)], warning };
}

function headWithin(passage: Passage, tokens: number): Passage {
  return headOf(passage, Math.floor((passage.text.length * tokens) / (estimateTokens(passage.text) || 1)));
}

async function bestPassagesUnder(
  prefix: string,
  query: string,
  budget: number,
  files: CurrentFiles,
  signal: AbortSignal,
) {
  // In a workspace of several folders a path starts with its folder's name, which that folder's index does not know.
  for (const filter of new Set([prefix, prefix.replace(/^[^/]*\//, '')])) {
    const { passages } = await files.index.context(filter ? `path:"${filter}" ${query}` : query, budget, signal);
    const inside = passages.filter(({ path }) => (/(^|\/)$/.test(prefix) ? path.startsWith(prefix) : path === prefix));
    if (inside.length > 0) return files.withEdits(inside);
  }
  return [];
}
