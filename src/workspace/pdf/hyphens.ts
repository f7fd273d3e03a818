const WORD = /[\p{L}\p{M}]+(?:[-\u2010][\p{L}\p{M}]+)*/gu;
const PARTS = String.raw`[\p{L}\p{M}]+(?:-[\p{L}\p{M}]+)*`;
const FIRST_HALF = String.raw`(?<![\p{L}\p{M}]-?)(${PARTS})[-\u2010\u00ad] ?`;
const SECOND_HALF = String.raw`(${PARTS})(\S*)`;
/** An empty line between the halves is the step to the next column. */
const BROKEN_WORD = new RegExp(String.raw`${FIRST_HALF}(\n\n?)${SECOND_HALF}( |\n|$)`, 'gu');
/** The page's number may stand between the halves. */
const BROKEN_AT_FOOT = new RegExp(String.raw`${FIRST_HALF}(\n+\d+)?$`, 'u');
const CONTINUED_AT_HEAD = new RegExp(String.raw`^(?=\p{Ll})${SECOND_HALF}\s?`, 'u');

/** Makes each word that is broken at the end of a line whole again, on its first line. */
export function joinBrokenWords(pages: string[]): string[] {
  const words = new Set<string>();
  for (const page of pages) {
    const unbroken = page.replace(BROKEN_WORD, ' ').replace(BROKEN_AT_FOOT, '');
    for (const [word] of unbroken.toLowerCase().matchAll(WORD)) words.add(word.replaceAll('\u2010', '-'));
  }
  const joined = pages.map((page) => joinWithinPage(page, words));
  for (let at = 1; at < joined.length; at++) {
    const [page = '', next = ''] = [joined[at - 1], joined[at]];
    const [foot, head] = [BROKEN_AT_FOOT.exec(page), CONTINUED_AT_HEAD.exec(next)];
    if (!foot || !head) continue;
    const [[, first = '', number = ''], [moved, second = '', rest = '']] = [foot, head];
    joined[at - 1] = page.slice(0, foot.index) + joinHalves(first, second, words) + rest + number;
    joined[at] = next.slice(moved.length);
  }
  return joined;
}

function joinWithinPage(page: string, words: Set<string>): string {
  return page.replace(BROKEN_WORD, (all, first: string, gap: string, second: string, rest: string, end: string) => {
    if (gap.length > 1 && !/^\p{Ll}/u.test(second)) return all;
    return joinHalves(first, second, words) + rest + (end === ' ' ? gap : end);
  });
}

/** Only the document's other words can tell the hyphen of `well-known` from that of `hyphen-ated`. */
function joinHalves(first: string, second: string, words: Set<string>): string {
  const [closed, hyphenated] = [first + second, `${first}-${second}`];
  const isUsed = (word: string) => words.has(word.toLowerCase());
  if (isUsed(closed)) return closed;
  // Typesetters break a word that has hyphens, such as `state-of-the-art`, at one of them.
  if (closed.includes('-')) return hyphenated;
  const startsName = /\p{Ll}$/u.test(first) !== /^\p{Ll}/u.test(second) && /\p{Lu}/u.test(first.slice(-1) + second[0]);
  const isWord = (half: string) => half.length > 3 && isUsed(half);
  return isUsed(hyphenated) || startsName || (isWord(first) && isWord(second)) ? hyphenated : closed;
}
