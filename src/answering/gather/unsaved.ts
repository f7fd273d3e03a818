// The index knows only what is saved. What has been typed since is searched here, by its words.
import type { LineRange, Passage } from '../../text/passage';
import { isStopWord, termsOf, tokensOf } from '../../text/words';
import { namesIn } from '../citations/terms';
import type { CurrentFiles } from './current-files';
import { headOf, linesWithin } from './passages';

const PIECE = { lines: 30, linesAround: 3, characters: 3000 };
const MAX_PIECES = 3;
/**
 * The share of the question's terms that unsaved text must have. Scratch text that shares only a word or two with the
 * question must not be sent.
 */
const MIN_TERM_SHARE = 0.6;

/** The unsaved lines that have a name of the question, or most of its words. Best first. */
export async function searchUnsaved(question: string, files: CurrentFiles): Promise<Passage[]> {
  const names = namesIn(question);
  const words = tokensOf(question).filter((word) => !isStopWord(word.toLowerCase()));
  const terms = [...new Set(termsOf(words.join(' ')))];
  const fitOf = (text: string) => {
    const [hasTokens, hasTerms] = [new Set(tokensOf(text)), new Set(termsOf(text))];
    const share = terms.filter((term) => hasTerms.has(term)).length / Math.max(2, terms.length);
    return names.filter((name) => hasTokens.has(name)).length + share;
  };
  const found: { passage: Passage; fit: number }[] = [];
  for (const path of files.unsavedPaths()) {
    const [now, saved] = await Promise.all([files.read(path), files.index.read(path)]);
    if (!now) continue;
    for (const { startLine, endLine, text } of newPieces(now.text, saved?.text ?? '')) {
      const fit = fitOf(text);
      if (fit < MIN_TERM_SHARE) continue;
      const around = { startLine: startLine - PIECE.linesAround, endLine: endLine + PIECE.linesAround };
      found.push({ passage: headOf(linesWithin(now, around), PIECE.characters), fit });
    }
  }
  return found
    .sort((a, b) => b.fit - a.fit)
    .slice(0, MAX_PIECES)
    .map(({ passage }) => passage);
}

/** The lines that the saved text lacks, in runs. */
function newPieces(now: string, saved: string): (LineRange & { text: string })[] {
  const known = new Set(['', ...saved.split('\n').map((line) => line.trim())]);
  const pieces: (LineRange & { text: string })[] = [];
  for (const [at, text] of now.split('\n').entries()) {
    if (known.has(text.trim())) continue;
    const [line, last] = [at + 1, pieces.at(-1)];
    if (last && line - last.endLine <= PIECE.linesAround && line - last.startLine < PIECE.lines)
      Object.assign(last, { endLine: line, text: `${last.text}\n${text}` });
    else pieces.push({ startLine: line, endLine: line, text });
  }
  return pieces;
}
