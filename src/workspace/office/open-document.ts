// OpenDocument texts and presentations, which mark up their paragraphs, lists and tables alike.
import { checkPageCount, FileRejected } from '../limits';
import { joinParts } from '../parts';
import type { Document } from '../workspace';
import { keepOnly, named, readXml, type Reduce, type XmlElement, type XmlNode } from '../xml';
import { readArchive, xmlOf, type Archive } from './archive';
import {
  DEEPEST_HEADING,
  DEEPEST_LIST_LEVEL,
  blocksOnOneLine,
  slideText,
  tableOf,
  withNotes,
  blocksToMarkdown,
  type Block,
  type Role,
} from './blocks';
import { countOf, PARAGRAPHS, paragraphText, readBody } from './open-content';

const CELLS = ['table:table-cell', 'table:covered-table-cell'];
const BLOCKS = [...PARAGRAPHS, 'text:list', 'table:table', 'draw:frame'];
/** Frames that say the same on every slide, or only its number. */
const BOILERPLATE_PLACEHOLDERS = ['page-number', 'date-time', 'footer', 'header'];
const MAX_REPEATED_CELLS = 20;

const keepStructure = keepOnly(...BLOCKS, ...CELLS, 'table:table-row', 'text:note', 'draw:page', 'presentation:notes');
const keepStyles = keepOnly('style:style', 'text:list-style', 'text:list-level-style-number');

/** What the blocks of one document share. */
class Content {
  readonly notes: string[] = [];
  /** By a style's name, that of the style which it is based on. */
  private readonly parents = new Map<string | undefined, string | undefined>();
  /** By a list style's name, its levels that are numbered, from 1. */
  private readonly numberedLevels = new Map<string | undefined, number[]>();
  readonly body: XmlNode[];

  constructor(archive: Archive, format: 'ODT' | 'ODP') {
    const recordStyles: Reduce = (element, parent) => {
      const { name, attributes, children } = element;
      if (name === 'style:style') this.parents.set(attributes.name, attributes['parent-style-name']);
      if (name === 'text:list-style') {
        const levels = named(children, 'text:list-level-style-number').map((level) => Number(level.attributes.level));
        this.numberedLevels.set(attributes.name, levels);
      }
      return keepStyles(element, parent);
    };
    const reduce: Reduce = (element, parent) =>
      /^style:|^text:list-(level-)?style/.test(element.name)
        ? recordStyles(element, parent)
        : keepStructure(element, parent);
    this.body = readBody(archive, format, reduce);
    readXml(xmlOf(archive, 'styles.xml'), recordStyles);
  }

  /** `list` is the innermost list around the nodes. A nested list without a style takes that of the list around it. */
  blocksOf(nodes: XmlNode[], list?: { level: number; style?: string }): Block[] {
    return named(nodes, ...BLOCKS).flatMap((element): Block[] => {
      const { name, attributes, children } = element;
      if (name === 'table:table') return [this.tableOf(element)];
      if (name === 'draw:frame') return this.frameOf(element);
      if (name === 'text:list') {
        const level = Math.min((list?.level ?? -1) + 1, DEEPEST_LIST_LEVEL);
        return this.blocksOf(children, { level, style: attributes['style-name'] ?? list?.style });
      }
      const text = paragraphText(element, (inner) => (inner.name === 'text:note' ? this.cite(inner) : ''));
      const numbered = list && this.numberedLevels.get(list.style)?.includes(list.level + 1);
      const otherwise: Role = list
        ? { kind: 'item', level: list.level, numbered: numbered === true }
        : { kind: 'text' };
      // The paragraph is followed by the blocks of its text boxes.
      return [{ text, ...(this.roleOf(element) ?? otherwise) }, ...this.blocksOf(children)];
    });
  }

  private roleOf({ name, attributes }: XmlElement): Role | undefined {
    if (name === 'text:h') return { kind: 'heading', level: countOf(attributes['outline-level'], DEEPEST_HEADING) };
    const styles = [attributes['style-name'], this.parents.get(attributes['style-name'])];
    if (styles.includes('Title')) return { kind: 'heading', level: 1 };
    return styles.includes('Preformatted_20_Text') ? { kind: 'code' } : undefined;
  }

  private cite({ children }: XmlElement): string {
    return `[${this.notes.push(blocksOnOneLine(this.blocksOf(children)))}]`;
  }

  private frameOf({ attributes, children }: XmlElement): Block[] {
    if (BOILERPLATE_PLACEHOLDERS.includes(attributes.class ?? '')) return [];
    const blocks = this.blocksOf(children);
    return attributes.class === 'title' ? [{ kind: 'heading', level: 1, text: blocksOnOneLine(blocks) }] : blocks;
  }

  private tableOf({ children }: XmlElement): Block {
    const textsOf = (cell: XmlElement) =>
      Array<string>(countOf(cell.attributes['number-columns-repeated'], MAX_REPEATED_CELLS)).fill(
        blocksOnOneLine(this.blocksOf(cell.children)),
      );
    return tableOf(named(children, 'table:table-row').map((row) => named(row.children, ...CELLS).flatMap(textsOf)));
  }
}

/** An OpenDocument text in the form of Markdown, with its tracked changes accepted. */
export function readOdt(bytes: Buffer): Document {
  return readArchive(bytes, 'ODT', (archive) => {
    const content = new Content(archive, 'ODT');
    const text = withNotes(blocksToMarkdown(content.blocksOf(content.body)), content.notes);
    if (text === '' && xmlOf(archive, 'content.xml').includes(':image '))
      throw new FileRejected('scanned ODT: it holds pictures and no text');
    return { text };
  });
}

/** Each slide of an OpenDocument presentation as Markdown, with its speaker's notes. */
export function readOdp(bytes: Buffer): Document {
  return readArchive(bytes, 'ODP', (archive) => {
    const content = new Content(archive, 'ODP');
    const slides = named(content.body, 'draw:page');
    checkPageCount(slides.length, 'slides');
    const document = joinParts(
      slides.map(({ children }, at) => {
        const notes = named(children, 'presentation:notes').flatMap((page) => content.blocksOf(page.children));
        return { slide: at + 1, text: slideText(content.blocksOf(children), notes) };
      }),
    );
    if (document.text === '' && slides.length > 0)
      throw new FileRejected('ODP without text: its slides hold only pictures');
    return document;
  });
}
