import { glyphsOf, NO_GAP, type Glyphs } from './glyphs';
import { WIDE_GAP } from './lines';
import type { Page, PdfJs } from './pdfjs';

/** Letters that stand alone, or in the twos and threes into which kerning pulls them. */
const SPACED_OUT = /(?<!\S)(?:[\p{L}\p{M}\p{N}&'’.,:!?-]{1,3}[ \t]){2,}[\p{L}\p{M}\p{N}&'’.,:!?-]{1,3}(?!\S)/gu;
/** How much wider than the usual gap between letters one between words is, as a share of the type's size. */
const WORD_GAP = 0.15;

/**
 * PDF.js takes the gaps in a letter-spaced heading for spaces, and gives `A N N U A L R E P O R T`. The page's drawing
 * commands still tell which gaps separate words. They are slow to get, so only a page with such text asks for them.
 */
export async function closeLetterSpacing(text: string, page: Page, pdfjs: PdfJs): Promise<string> {
  const isSuspect = (match: string, at: number) => isSpacedOut(match, isWholeLine(text, at, match.length));
  if (![...text.matchAll(SPACED_OUT)].some((match) => isSuspect(match[0], match.index))) return text;
  // A drawing that PDF.js cannot follow must not cost the page its text.
  const glyphs = await glyphsOf(page, pdfjs).catch(() => undefined);
  if (!glyphs) return text;
  return text.replace(SPACED_OUT, (match, at: number) =>
    isSuspect(match, at) ? withWordSpacesOnly(match, glyphs) : match,
  );
}

const isWholeLine = (text: string, at: number, length: number) =>
  (text[at - 1] ?? '\n') === '\n' && (text[at + length] ?? '\n') === '\n';

/** Whether the text looks letter-spaced. A row of a table, a list of variables or the alphabet does not count. */
function isSpacedOut(text: string, isLine: boolean): boolean {
  const pieces = text.split(/\s/);
  const letters = pieces.filter((piece) => /^\p{L}\p{M}*$/u.test(piece));
  const isAlphabet = letters.every(
    (letter, at) => at === 0 || letter.charCodeAt(0) === (letters[at - 1]?.charCodeAt(0) ?? 0) + 1,
  );
  const lacksVowel = /^[b-df-hj-np-tv-z\s\d.,]+$/.test(text);
  const wideGaps = text.split(WIDE_GAP).length - 1;
  const single = pieces.filter((piece) => piece.length === 1).length;
  return (
    letters.length >= (isLine ? 3 : 4) &&
    single >= pieces.length / 2 &&
    wideGaps < pieces.length / 2 &&
    !isAlphabet &&
    !lacksVowel
  );
}

function placesOf(letters: string, text: string): number[] {
  const places: number[] = [];
  for (let at = text.indexOf(letters); at >= 0; at = text.indexOf(letters, at + letters.length)) places.push(at);
  return places;
}

function withWordSpacesOnly(spaced: string, glyphs: Glyphs): string {
  const pieces = spaced.split(/\s/).map((piece) => piece.normalize('NFKC'));
  const occurrences = placesOf(pieces.join(''), glyphs.text).map((start) => {
    let at = start;
    const gaps = pieces.slice(0, -1).map(({ length }) => glyphs.gaps[(at += length)] ?? NO_GAP);
    return { gaps, usual: gaps.map(({ width }) => width).sort((a, b) => a - b)[Math.floor(gaps.length / 3)] ?? 0 };
  });
  // The same words may also stand on the page in ordinary type.
  const [widest] = occurrences.sort((a, b) => b.usual - a.usual);
  if (!widest) return spaced;
  const { gaps, usual } = widest;
  const isSpacedByHand = gaps.every(({ hasSpace }) => hasSpace);
  const endsWord = (at: number) => {
    const { width, hasSpace } = gaps[at] ?? NO_GAP;
    const isAmongShortWords = pieces.slice(at, at + 2).every(({ length }) => length > 1);
    return (hasSpace && !isSpacedByHand) || width > usual + (isAmongShortWords ? 0 : WORD_GAP);
  };
  return pieces.map((piece, at) => (endsWord(at) ? `${piece} ` : piece)).join('');
}
