import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** The text with `\n` line ends and no byte-order mark; nothing if the bytes are not text. */
export function decode(bytes: Buffer, preferred?: string): string | undefined {
  const encoding =
    bytes[0] === 0xff && bytes[1] === 0xfe
      ? 'utf16le'
      : bytes[0] === 0xfe && bytes[1] === 0xff
        ? 'utf16be'
        : isUtf8(bytes)
          ? 'utf8'
          : preferred && iconv.encodingExists(preferred)
            ? preferred
            : 'windows1252';
  const text = iconv.decode(bytes, encoding);
  return text.includes('\0') ? undefined : text.replace(/\r\n?/g, '\n');
}
