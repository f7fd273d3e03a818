import { DEEPEST_LIST_LEVEL, type Role } from '../office/blocks';
import { keepOnly, named, readXml, valueOf, type XmlElement } from '../xml';

const indexBy = (elements: XmlElement[], attribute: string) =>
  new Map(elements.map((element) => [element.attributes[attribute], element]));

/** Tells the role of a paragraph from a document's styles and numbering. */
export function readRoles(stylesXml: string, numberingXml: string): (paragraph: XmlElement) => Role {
  const styleNodes = readXml(stylesXml, keepOnly('w:style', 'w:name', 'w:numId', 'w:ilvl'));
  const styles = indexBy(named(styleNodes, 'w:style'), 'styleId');
  const numbering = readXml(
    numberingXml,
    keepOnly('w:abstractNum', 'w:num', 'w:abstractNumId', 'w:numStyleLink', 'w:lvl', 'w:numFmt'),
  );
  const lists = indexBy(named(numbering, 'w:num'), 'numId');
  const listDefinitions = indexBy(named(numbering, 'w:abstractNum'), 'abstractNumId');
  const definitionOf = (list: string | undefined) => listDefinitions.get(valueOf(lists.get(list), 'w:abstractNumId'));

  function levelsOf(list: string | undefined): XmlElement[] {
    const definition = definitionOf(list);
    const link = valueOf(definition, 'w:numStyleLink');
    return named((link ? definitionOf(valueOf(styles.get(link), 'w:numId')) : definition)?.children ?? [], 'w:lvl');
  }

  return (paragraph) => {
    const id = valueOf(paragraph, 'w:pStyle');
    const style = id ? styles.get(id) : undefined;
    const name = valueOf(style, 'w:name') ?? '';
    // Word translates a style's id, but not its name.
    const heading = /^(?:title|heading ?([1-6])?)$/i.exec(name) ?? /^Heading([1-6])?$/.exec(id ?? '');
    if (heading) return { kind: 'heading', level: Number(heading[1] ?? 1) };
    if (/^(?:code|source code|html preformatted)$/i.test(name)) return { kind: 'code' };

    const levels = levelsOf(valueOf(paragraph, 'w:numId') ?? valueOf(style, 'w:numId'));
    const depth = valueOf(paragraph, 'w:ilvl') ?? valueOf(style, 'w:ilvl') ?? '0';
    const format = levels.find(({ attributes }) => attributes.ilvl === depth);
    if (!format) return { kind: 'text' };
    const level = Math.max(0, Math.min(Number(depth) || 0, DEEPEST_LIST_LEVEL));
    return { kind: 'item', level, numbered: valueOf(format, 'w:numFmt') !== 'bullet' };
  };
}
