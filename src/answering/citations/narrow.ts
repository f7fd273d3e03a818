import type { LineRange, Passage } from '../../text/passage';
import { wordsOf } from './source-words';

/** Places that are tried for each term. It bounds the work where a name stands on every line. */
const MOST_PLACES = 40;

/** The fewest lines that show every term. Of several such, those that share most words with the sentence. */
export function narrowest(choices: LineRange[][], named: LineRange, source: Passage, prose: string): LineRange {
  const options = choices.map((places) => {
    const inside = places.filter(({ startLine }) => startLine >= named.startLine && startLine <= named.endLine);
    return (inside.length > 0 ? inside : places).slice(0, MOST_PLACES);
  });
  const windows = [...new Set(options.flat().map(({ startLine }) => startLine))].flatMap((startLine) => {
    const ends = options.map((places) => places.find((place) => place.startLine >= startLine)?.endLine ?? Infinity);
    return ends.includes(Infinity) ? [] : [{ startLine, endLine: Math.max(...ends) }];
  });
  const size = ({ startLine, endLine }: LineRange) => endLine - startLine;
  const least = Math.min(...windows.map(size));
  const said = new Set(wordsOf(prose.toLowerCase()));
  const lines = source.text.toLowerCase().split('\n');
  const shared = ({ startLine, endLine }: LineRange) => {
    const shown = lines.slice(startLine - source.startLine, endLine - source.startLine + 1);
    return new Set(wordsOf(shown.join('\n')).filter((word) => said.has(word))).size;
  };
  const ranked = windows
    .filter((window) => size(window) === least)
    .map((window) => ({ window, score: shared(window) }));
  return ranked.sort((a, b) => b.score - a.score || a.window.startLine - b.window.startLine)[0]?.window ?? named;
}
