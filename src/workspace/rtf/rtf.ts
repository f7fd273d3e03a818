import iconv from 'iconv-lite';
import { checkTextLength, FileRejected, refuseIfBroken } from '../limits';
import {
  DEEPEST_HEADING,
  DEEPEST_LIST_LEVEL,
  oneLine,
  tableOf,
  withNotes,
  blocksToMarkdown,
  type Block,
  type Role,
} from '../office/blocks';
import { refuseOtherFormat, wrongExtension } from '../office/other-format';
import type { Document } from '../workspace';
import { tokensOf, type Token } from './tokens';
import { CHARACTERS, CODE_PAGES, DESTINATIONS, WORTH_READING, type Destination } from './words';

const DEEPEST_NESTING = 1000;

/** The state that applies until the end of a group, and within the groups inside it. */
interface Group {
  destination: Destination;
  /** Set if the group is skipped. The groups within it are then skipped too, whatever their control words say. */
  isSkipped?: boolean;
  isDeleted?: boolean;
  font?: number;
  /** How many characters follow each `\u` for programs that know no Unicode. */
  fallbackLength: number;
  paragraph: { style?: number; outlineLevel?: number; listLevel?: number; inTable?: boolean };
}

/** A rich text file in the form of Markdown, without its pictures and embedded objects. */
export function readRtf(bytes: Buffer): Document {
  if (!/^(?:\xef\xbb\xbf)?\s*\{\\rtf/.test(bytes.toString('latin1', 0, 64))) {
    refuseOtherFormat(bytes, 'RTF');
    throw bytes.toString('latin1', 0, 2) === 'PK'
      ? wrongExtension('DOCX, ODT or another ZIP archive', 'RTF')
      : new FileRejected('broken RTF: it has no RTF header');
  }
  const rtf = bytes.toString('latin1', bytes.indexOf('{'));
  const text = refuseIfBroken('RTF', () => new RtfReader().read(rtf));
  if (text === '' && rtf.includes('\\pict')) throw new FileRejected('scanned RTF: it holds pictures and no text');
  return { text };
}

class RtfReader {
  private group: Group = { destination: 'body', fallbackLength: 1, paragraph: {} };
  private readonly outer: Group[] = [];
  private codePage = 'cp1252';
  private defaultFont?: number;
  private readonly fontCodePages = new Map<number | undefined, string | undefined>();
  private readonly styleNames = new Map<number | undefined, string>();

  /** Not yet decoded: a character of two bytes comes as two tokens. */
  private bytes = '';
  private bytesToSkip = 0;
  private isOptional = false;
  private length = 0;

  private readonly blocks: Block[] = [];
  private readonly notes: string[] = [];
  private text = '';
  /** The bullet or number of the paragraph that is being read. */
  private marker = '';
  private cells: string[] = [];
  private rows: string[][] = [];

  read(rtf: string): string {
    for (const token of tokensOf(rtf)) {
      if (token.type === 'close' && this.outer.length === 1) {
        this.decode();
        this.endParagraph();
        return withNotes(blocksToMarkdown(this.blocks), this.notes.map(oneLine));
      }
      this.take(token);
    }
    throw new Error('it is cut short');
  }

  private take(token: Token): void {
    if (token.type === 'bytes') {
      if (!this.group.isSkipped) this.bytes += token.bytes.slice(this.bytesToSkip);
      this.bytesToSkip = Math.max(0, this.bytesToSkip - token.bytes.length);
      return;
    }
    this.decode();
    this.bytesToSkip = 0;
    if (token.type === 'word') {
      if (!this.group.isSkipped) this.applyControlWord(token.word, token.value);
    } else if (token.type === 'close') {
      this.group = this.outer.pop() ?? this.group;
    } else {
      if (this.outer.push(this.group) > DEEPEST_NESTING)
        throw new Error(`it nests more than ${DEEPEST_NESTING} levels deep`);
      this.group = { ...this.group, paragraph: { ...this.group.paragraph } };
    }
    this.isOptional = token.type === 'word' && token.word === '*';
  }

  private applyControlWord(word: string, value?: number): void {
    const destination = this.isOptional && !WORTH_READING.has(word) ? 'nowhere' : DESTINATIONS.get(word);
    const character = CHARACTERS.get(word);
    if (destination) this.enter(destination);
    else if (character) this.write(character);
    else if (word === 'u') {
      this.write(String.fromCharCode(value ?? 0));
      this.bytesToSkip = this.group.fallbackLength;
    } else if (word === 'par' || word === 'sect') {
      if (this.group.destination !== 'body' || this.group.paragraph.inTable) this.write(' ');
      else if (!this.group.isDeleted) this.endParagraph();
    } else if (word === 'cell' && this.group.destination === 'body') {
      this.cells.push(this.text);
      this.text = this.marker = '';
    } else if (word === 'row' && this.cells.length > 0) {
      this.rows.push(this.cells.splice(0));
    } else {
      this.setProperty(word, value);
    }
  }

  private enter(destination: Destination): void {
    if (destination === 'note') this.write(`[${this.notes.length + 1}]`);
    if (destination === 'note') this.notes.push('');
    // A text box stands in the middle of a paragraph.
    if (destination === 'body' && !this.group.paragraph.inTable) this.write('\n');
    Object.assign(this.group, { destination, isSkipped: destination === 'nowhere' });
  }

  private setProperty(word: string, value?: number): void {
    const { group } = this;
    if (word === 'ansicpg' && iconv.encodingExists(`cp${value}`)) this.codePage = `cp${value}`;
    else if (word === 'ansicpg' && value === 65001) this.codePage = 'utf8';
    else if (word === 'mac') this.codePage = 'macintosh';
    else if (word === 'deff') this.defaultFont = value;
    else if (word === 'f') group.font = value;
    else if (word === 'fcharset') this.fontCodePages.set(group.font, CODE_PAGES.get(value ?? 0));
    else if (word === 'uc') group.fallbackLength = Math.max(0, value ?? 1);
    else if (word === 'deleted') group.isDeleted = value !== 0;
    else if (word === 'plain') Object.assign(group, { isDeleted: false, font: undefined });
    else if (word === 'pard') group.paragraph = {};
    else if (word === 's') group.paragraph.style = value;
    else if (word === 'outlinelevel') group.paragraph.outlineLevel = value;
    else if (word === 'ilvl') group.paragraph.listLevel = value;
    else if (word === 'intbl') group.paragraph.inTable = true;
  }

  private decode(): void {
    if (this.bytes === '') return;
    const codePage = this.fontCodePages.get(this.group.font ?? this.defaultFont) ?? this.codePage;
    const isAscii = !/[\x80-\xff]/.test(this.bytes);
    this.write(isAscii ? this.bytes : iconv.decode(Buffer.from(this.bytes, 'latin1'), codePage));
    this.bytes = '';
  }

  private write(text: string): void {
    const { destination, isDeleted, paragraph } = this.group;
    if (isDeleted) return;
    checkTextLength((this.length += text.length));
    if (destination === 'body') this.text += text;
    if (destination === 'marker') this.marker += text;
    if (destination === 'note') this.notes.push((this.notes.pop() ?? '') + text);
    if (destination === 'styles' && text.trim()) this.styleNames.set(paragraph.style, text.replace(/;.*/, '').trim());
  }

  private endParagraph(): void {
    if (this.rows.length > 0) this.blocks.push(tableOf(this.rows.splice(0)));
    this.blocks.push({ text: [...this.cells.splice(0), this.text].join(' '), ...this.role() });
    this.text = this.marker = '';
  }

  private role(): Role {
    const { style, outlineLevel = -1, listLevel = 0 } = this.group.paragraph;
    const name = (style === undefined ? undefined : this.styleNames.get(style)) ?? '';
    const heading = /^(?:title|heading ([1-6]))$/i.exec(name);
    if (heading) return { kind: 'heading', level: Number(heading[1] ?? 1) };
    if (outlineLevel >= 0 && outlineLevel < DEEPEST_HEADING) return { kind: 'heading', level: outlineLevel + 1 };
    if (/^(?:code|source code|html preformatted|preformatted text)$/i.test(name)) return { kind: 'code' };
    if (this.marker.trim() === '') return { kind: 'text' };
    return {
      kind: 'item',
      level: Math.max(0, Math.min(listLevel, DEEPEST_LIST_LEVEL)),
      numbered: /\w[.)]|\d/.test(this.marker),
    };
  }
}
