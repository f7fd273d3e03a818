/**
 * The thresholds for a loop. Normal text repeats too, as in a table's rule or a row of zeros, but not so often and for
 * so long.
 */
const LOOP = { repeats: 5, shortest: 600, longestUnit: 600 };

/** Whether the text ends in one stretch said over and over. */
export function endsInLoop(text: string): boolean {
  for (let unit = 1; unit <= LOOP.longestUnit; unit++) {
    const length = Math.max(unit * LOOP.repeats, LOOP.shortest);
    if (length > text.length) return false;
    let place = text.length - 1;
    const stop = text.length - length + unit;
    while (place >= stop && text[place] === text[place - unit]) place--;
    if (place < stop) return true;
  }
  return false;
}
