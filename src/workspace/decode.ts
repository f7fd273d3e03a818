import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { guessCodePage, isGbkThatLooksLikeUtf8 } from './code-page';

const BYTE_ORDER_MARKS = {
  utf32le: 'fffe0000',
  utf32be: '0000feff',
  utf16le: 'fffe',
  utf16be: 'feff',
  utf8: 'efbbbf',
};

/** Names that the library lacks, and names that people use for a wider code page. */
const ALIASES: Record<string, string> = { latin1: 'windows1252', iso88591: 'windows1252', gb2312: 'gbk' };

/**
 * An encoding declaration of Python, Ruby, XML, HTML or CSS. An `encoding=` argument in code says nothing about its own
 * file.
 */
const DECLARATION =
  /(?:^(?:.*\r?\n)?#.*?coding[:=]\s*|^<\?xml[^>]*encoding=["']|<meta[^>]{0,80}charset=["']?|@charset ")([\w-]+)/i;

// eslint-disable-next-line no-control-regex -- all but backspace, white space, Ctrl-Z and escape, which logs hold
const CONTROL = /[\0-\x07\x0e-\x19\x1c-\x1f]/g;
const PLAIN = /[\t\n\r -~]/g;
const SAMPLE = 8192;

/**
 * The text with `\n` line ends and no byte-order mark; nothing if the bytes are not text.
 * `preferred` is one of the editor's names for an encoding, and counts only for a file that is not Unicode.
 */
export function decode(bytes: Buffer, preferred?: string): string | undefined {
  const encoding = encodingOf(bytes, preferred);
  if (!encoding) return undefined;
  const text = iconv.decode(bytes, encoding);
  if (isBinary(text.slice(0, SAMPLE))) return undefined;
  const withoutDosEnd = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return withoutDosEnd.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
}

/** Text may hold a stray NUL, in a string of source code or after a value in an export. */
function isBinary(head: string): boolean {
  const hasOneStray = head.indexOf('\0') === head.lastIndexOf('\0') && head.split('\n', 3).length === 3;
  return (!hasOneStray && shareOf(head, /\0/g) > 0.003) || shareOf(head, CONTROL) > 0.05;
}

function encodingOf(bytes: Buffer, preferred = ''): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([, mark]) => start.startsWith(mark));
  if (marked) return marked[0];
  const head = bytes.subarray(0, SAMPLE);
  if (head.includes(0)) return unmarkedUtf16(head) ?? (isUtf8(bytes) ? 'utf8' : undefined);
  if (isUtf8(bytes)) return isGbkThatLooksLikeUtf8(bytes) ? 'gbk' : 'utf8';
  const firstLines = head.toString('latin1', 0, 1024);
  const named = [codePageNamed(preferred), codePageNamed(DECLARATION.exec(firstLines)?.[1] ?? '')];
  return named.find((name) => name && !iconv.decode(bytes, name).includes('\ufffd')) ?? guessCodePage(bytes, named[0]);
}

export function isKnownEncoding(name: string): boolean {
  return /^utf/i.test(name) || codePageNamed(name) !== undefined;
}

function codePageNamed(name: string): string | undefined {
  const plain = name.toLowerCase().replace(/[^a-z0-9]/g, '');
  const known = ALIASES[plain] ?? plain;
  return !/^(utf|ucs|base64|hex)/.test(known) && iconv.encodingExists(known) ? known : undefined;
}

/**
 * Detects UTF-16 without a byte-order mark. Spaces and line ends reveal it in any language: in the wrong byte order
 * they turn into rare characters.
 */
function unmarkedUtf16(head: Buffer): string | undefined {
  const [best] = ['utf16le', 'utf16be']
    .map((encoding) => ({ encoding, text: iconv.decode(head, encoding) }))
    .filter(({ text }) => looksLikeText(text))
    .sort((a, b) => shareOf(b.text, PLAIN) - shareOf(a.text, PLAIN));
  return best?.encoding;
}

function looksLikeText(text: string): boolean {
  if (shareOf(text, CONTROL) > 0 || shareOf(text, /[\p{Cs}\p{Co}\p{Cn}]/gu) > 0.01) return false;
  return shareOf(text, PLAIN) > 0.5 || (/[\n\r ]/.test(text) && shareOf(text, /[\p{L}\p{M}\s!-~]/gu) > 0.7);
}

function shareOf(text: string, characters: RegExp): number {
  return (text.match(characters)?.length ?? 0) / (text.length || 1);
}
