/** The languages that the lexicon translates. Where two fit a query equally well, the earlier is taken. */
export const LANGUAGES = 'zh ja ko ru de es pt fr it pl tr cs uk nl sv da nb fi hu ro id vi th ar fa he hi el'.split(
  ' ',
);

export interface Entry {
  word: string;
  /** Ten times the logarithm of its count in a billion words of its language. */
  commonness: number;
  /** English words, each with the share of the word's uses that it translated. Likeliest first. */
  meanings: { english: string; share: number }[];
}

const NEWLINE = 10;

/**
 * Words of many languages with their English meanings, and the words of English itself; `training/lexicon` makes it.
 * Its lines, such as `de anfrage 55 request:8 query:2`, are sorted by their bytes, so it is searched without parsing.
 */
export class Lexicon {
  constructor(private readonly bytes: Buffer) {}

  entry(language: string, word: string): Entry | undefined {
    const entry = this.entryAt(this.offsetOf(`${language} ${word} `), language);
    return entry?.word === word ? entry : undefined;
  }

  isEnglish(word: string): boolean {
    return this.entry('en', word) !== undefined;
  }

  /** The first `limit` entries whose word begins with `start`. */
  startingWith(language: string, start: string, limit: number): Entry[] {
    const entries: Entry[] = [];
    for (let at = this.offsetOf(`${language} ${start}`); entries.length < limit; at = this.endOfLine(at) + 1) {
      const entry = this.entryAt(at, language);
      if (!entry?.word.startsWith(start)) break;
      entries.push(entry);
    }
    return entries;
  }

  /** Where the first line starts that is not before `key`. */
  private offsetOf(key: string): number {
    const sought = Buffer.from(key);
    let [low, high] = [0, this.bytes.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const start = middle === 0 ? 0 : this.bytes.lastIndexOf(NEWLINE, middle - 1) + 1;
      const end = this.endOfLine(start);
      if (sought.compare(this.bytes, start, end) > 0) low = end + 1;
      else high = start;
    }
    return low;
  }

  private endOfLine(start: number): number {
    const end = this.bytes.indexOf(NEWLINE, start);
    return end < 0 ? this.bytes.length : end;
  }

  private entryAt(start: number, language: string): Entry | undefined {
    const [found, word = '', commonness, ...rest] = this.bytes
      .toString('utf8', start, this.endOfLine(start))
      .split(' ');
    const meanings = rest.map((meaning) => ({ english: meaning.slice(0, -2), share: Number(meaning.at(-1)) / 10 }));
    return found === language ? { word, commonness: Number(commonness), meanings } : undefined;
  }
}
