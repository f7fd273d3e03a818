export type Token =
  | { type: 'open' | 'close' }
  /** A control word such as `\fs24`, or a symbol such as `\~`. */
  | { type: 'word'; word: string; value?: number }
  /** Still in the document's or the font's code page, one byte for each character. */
  | { type: 'bytes'; bytes: string };

const TOKEN = /([{}])|\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|\\'([\da-fA-F]{2})|\\([^])|([^\\{}\r\n]+)|[\r\n]+/y;

/** The tokens of an RTF file that was decoded as Latin-1. Binary data is passed over. */
export function* tokensOf(rtf: string): Generator<Token> {
  const pattern = new RegExp(TOKEN);
  for (let match = pattern.exec(rtf); match; match = pattern.exec(rtf)) {
    const [, brace, word, value, hex, symbol, text] = match;
    if (brace) yield { type: brace === '{' ? 'open' : 'close' };
    else if (word === 'bin') pattern.lastIndex += Math.max(0, Number(value ?? 0));
    else if (word) yield { type: 'word', word, value: value === undefined ? undefined : Number(value) };
    else if (hex) yield { type: 'bytes', bytes: String.fromCharCode(parseInt(hex, 16)) };
    else if (symbol && '\\{}'.includes(symbol)) yield { type: 'bytes', bytes: symbol };
    // TextEdit ends its paragraphs with a backslash at the end of the line.
    else if (symbol) yield { type: 'word', word: /[\r\n]/.test(symbol) ? 'par' : symbol };
    else if (text) yield { type: 'bytes', bytes: text };
  }
}
