import { isAscii } from 'node:buffer';
import chardet from 'chardet';
import iconv from 'iconv-lite';

/*
 * Statistical detectors need paragraphs, and a source file often has one accented word. So each common code page reads
 * the bytes, each character costs roughly its improbability there in bits, and the cheapest code page wins.
 */

const ASCII_COST = 5;
const INVALID_COST = 40;
/** The extra cost of an ideograph next to a Latin letter, which is how a misread accent looks. */
const LATIN_NEIGHBOUR_COST = 4;

type CharacterCost = (character: string, before: string, after: string) => number;

const COST_BY_ENCODING: Record<string, CharacterCost> = {
  windows1252: westernCost,
  gbk: (character, before, after) => gbkCost(codeIn('gbk', character)) + latinNeighbourCost(character, before, after),
  shiftjis: (character, before, after) =>
    shiftJisCost(codeIn('shiftjis', character), before + after) + latinNeighbourCost(character, before, after),
  // For a UTF-8 file with a few damaged bytes.
  utf8: () => 7,
};

/** The further encodings that chardet may choose, if there is enough text to be sure. */
const OTHER_ENCODINGS = /^(Big5|EUC-JP|EUC-KR|KOI8-R|windows-125[1356]|ISO-8859-[5678])$/;
const COMMON_ENCODINGS = /^(GB18030|Shift_JIS|windows-1252|ISO-8859-1)$/;
const ENOUGH_FOR_STATISTICS = 60;
/** The confidence that chardet gives to bytes that are merely valid. */
const NO_EVIDENCE = 10;
const REQUIRED_CONFIDENCE_RATIO = 1.4;

const ONE_ALPHABET =
  /^(\p{scx=Latin}+|[Ά-ώϐ-ϵ]+|\p{scx=Cyrillic}+|\p{scx=Armenian}+|\p{scx=Hebrew}+|\p{scx=Arabic}+)$/u;

/** The likeliest encoding of bytes that are not valid UTF-8. `preferred` has failed on some byte, and may yet be right. */
export function guessCodePage(bytes: Buffer, preferred?: string): string {
  const sample = linesBeyondAscii(bytes);
  const beyondAscii = sample.filter((byte) => byte > 127).length;
  if (preferred && iconv.decode(sample, preferred).split('\ufffd').length - 1 < beyondAscii / 20) return preferred;
  const [best = 'windows1252'] = Object.entries(COST_BY_ENCODING)
    .map(([encoding, characterCost]) => ({ encoding, cost: costOf(iconv.decode(sample, encoding), characterCost) }))
    .sort((a, b) => a.cost - b.cost)
    .map(({ encoding }) => encoding);
  return (best !== 'utf8' && beyondAscii >= ENOUGH_FOR_STATISTICS && otherCodePage(sample)) || best;
}

/**
 * Some Chinese words are, in GBK, also valid UTF-8: 目录 reads as "Ŀ¼". That shows as a few two-byte characters, apart
 * from any Latin word, that mix alphabets and include one that no living alphabet uses.
 */
export function isGbkThatLooksLikeUtf8(bytes: Buffer): boolean {
  if (isAscii(bytes)) return false;
  const text = bytes.toString();
  if (/[\u0800-\uffff]|[a-z][^\0-\x7f]|[^\0-\x7f][a-z]|(?<![^\0-\x7f])[^\0-\x7f](?![^\0-\x7f])/i.test(text))
    return false;
  const beyondAscii = text.replace(/[\0-\x7f]+/g, '');
  return (
    beyondAscii.length <= 12 &&
    /[^\xa0-ľŁ-žΆ-ώЀ-џԱ-ևא-ת،-ي]/.test(beyondAscii) &&
    !ONE_ALPHABET.test(beyondAscii.normalize()) &&
    /^(?:(?:[b-c].|d[0-7])[a-f].)+$/.test(Buffer.from(beyondAscii).toString('hex'))
  );
}

/**
 * The lines with non-ASCII bytes, each from shortly before its first one, so that a long run of ASCII cannot fill the
 * sample.
 */
function linesBeyondAscii(bytes: Buffer): Buffer {
  const lines = bytes.toString('latin1').split(/[\r\n]/);
  const nonAsciiLines = lines.filter((line) => /[\x80-\xff]/.test(line));
  const fromFirstWord = nonAsciiLines.map((line) => line.slice(Math.max(0, line.search(/[\x80-\xff]/) - 80)));
  return Buffer.from(fromFirstWord.join('\n').slice(0, 8192), 'latin1');
}

function otherCodePage(sample: Buffer): string | undefined {
  // Runs of ASCII are dropped, because code between the words would look like English and outweigh them.
  const words = sample.toString('latin1').replace(/(?<=[\0-\x7f])[\0-\x7f]{4,}/g, ' ');
  const matches = chardet.analyse(Buffer.from(words, 'latin1'));
  const other = matches.find(({ name }) => OTHER_ENCODINGS.test(name));
  const common = matches.find(({ name }) => COMMON_ENCODINGS.test(name));
  const isClear =
    other && other.confidence > Math.max(NO_EVIDENCE, common?.confidence ?? 0) * REQUIRED_CONFIDENCE_RATIO;
  return isClear ? other.name : undefined;
}

function costOf(text: string, characterCost: CharacterCost): number {
  const characters = [...text];
  return characters.reduce((sum, character, at) => {
    if (character < '\x80') return sum + ASCII_COST;
    if (character === '\ufffd') return sum + INVALID_COST;
    return sum + characterCost(character, characters[at - 1] ?? ' ', characters[at + 1] ?? ' ');
  }, 0);
}

function westernCost(character: string, before: string, after: string): number {
  if (character === '\xa0') return 5;
  const isLetter = /[À-ÖØ-öø-ÿœŒšŠžŽ]/.test(character);
  const isCommon = /[à-ïñ-öø-üßÀÁÂÃÄÅÇÈÉÊÍÑÓÕÖØÚÜ‘’“”–—…•€£©®™°±µ²³§«»¿¡×·ºª½]/.test(character);
  const crowded = before >= '\x80' && before !== character && before !== '\xa0';
  const outsideWord = isLetter && !/[a-z]/i.test(before + after);
  const capitalInside = /[a-zß-ÿ]/.test(before) && /[À-Þ]/.test(character);
  const beforeOddSign = /[@[\\\]^_`{|}~]/.test(after);
  return (
    (isCommon ? 5 : 10) + (crowded ? 3 : 0) + (outsideWord ? 2 : 0) + (capitalInside ? 4 : 0) + (beforeOddSign ? 1 : 0)
  );
}

function gbkCost(code: number): number {
  const [row, column] = [code >> 8, code & 0xff];
  if (column < 0xa1 || row < 0xa1) return 17;
  if (row === 0xa1 || row === 0xa3) return 9;
  // The first level of GB 2312 holds the 3,755 characters of everyday use.
  return row >= 0xb0 && row <= 0xd7 ? 11 : 18;
}

function shiftJisCost(code: number, neighbours: string): number {
  const isHalfWidthKana = code <= 0xff;
  if (isHalfWidthKana) return /[ｦ-ﾟ]/.test(neighbours) ? 7 : 14;
  if (code >= 0x829f && code <= 0x8396) return 7; // kana
  if (code < 0x829f) return 9; // punctuation, and full-width letters
  return code >= 0x889f && code <= 0x9872 ? 11 : 20; // the first level of JIS X 0208, and the rest
}

function latinNeighbourCost(character: string, before: string, after: string): number {
  return /[ぁ-ヶ、。]/.test(character)
    ? 0
    : LATIN_NEIGHBOUR_COST * [before, after].filter((other) => /[a-z]/i.test(other)).length;
}

function codeIn(encoding: string, character: string): number {
  return iconv.encode(character, encoding).reduce((code, byte) => code * 256 + byte, 0);
}
