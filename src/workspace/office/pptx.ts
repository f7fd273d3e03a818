import { checkPageCount, checkTextLength, FileRejected } from '../limits';
import { joinParts } from '../parts';
import type { Document } from '../workspace';
import { firstAlternative, keepOnly, named, readXml, textOf, type XmlElement, type XmlNode } from '../xml';
import { readArchive, relatedFile, relationshipsOf, xmlOf, type Archive } from './archive';
import { slideText, tableOf, type Block } from './blocks';

const TITLES = ['title', 'ctrTitle'];
/** Placeholders that say the same on every slide, or only its number. */
const BOILERPLATE_PLACEHOLDERS = ['sldNum', 'dt', 'ftr', 'hdr', 'sldImg'];

const keepStructure = keepOnly('p:sp', 'p:ph', 'a:p', 'a:tbl', 'a:tr', 'a:tc', 'mc:Choice', 'mc:Fallback');

/** Each slide of a PowerPoint file as Markdown, with its speaker's notes. */
export const readPptx = (bytes: Buffer): Document => readArchive(bytes, 'PPTX', readSlides);

function readSlides(archive: Archive): Document {
  const main = relatedFile(archive, '', 'officeDocument') ?? 'ppt/presentation.xml';
  const [presentation] = named(readXml(xmlOf(archive, main), keepOnly('p:presentation', 'p:sldId')), 'p:presentation');
  if (!presentation) throw new Error('it holds no presentation');
  // Only this list has the order: a slide that is moved may keep its file's name.
  const listed = named(presentation.children, 'p:sldId');
  checkPageCount(listed.length, 'slides');
  const files = new Map(relationshipsOf(archive, main).map(({ id, target }) => [id, target]));
  let length = 0;
  const document = joinParts(
    listed.map(({ attributes }, at) => {
      const file = files.get(attributes['r:id'] ?? '');
      if (!file) throw new Error(`slide ${at + 1} is missing`);
      const text = readSlide(archive, file);
      checkTextLength((length += text.length));
      return { slide: at + 1, text };
    }),
  );
  if (document.text === '' && listed.length > 0)
    throw new FileRejected('PPTX without text: its slides hold only pictures');
  return document;
}

function readSlide(archive: Archive, file: string): string {
  const blocksIn = (name: string) => blocksOf(readShapes(xmlOf(archive, name)));
  const relationships = relationshipsOf(archive, file);
  const related = (wanted: string) =>
    relationships.flatMap(({ type, target }) => (type === wanted ? blocksIn(target) : []));
  // SmartArt keeps its words in a file of its own.
  return slideText([...blocksIn(file), ...related('diagramData')], related('notesSlide'));
}

function readShapes(xml: string): XmlNode[] {
  return readXml(
    xml,
    (element, parent) => {
      if (element.name === 'a:br') return ['\n'];
      return (element.name === 'mc:AlternateContent' ? firstAlternative : keepStructure)(element, parent);
    },
    (name) => name === 'a:t',
  );
}

const linesIn = ({ children }: XmlElement) =>
  named(children, 'a:p')
    .map((paragraph) => textOf(paragraph.children).trim())
    .filter(Boolean)
    .join('\n');

function blocksOf(nodes: XmlNode[]): Block[] {
  return named(nodes, 'p:sp', 'a:tbl', 'a:p').flatMap((element): Block | Block[] => {
    const { name, children } = element;
    if (name === 'a:p') return { kind: 'text', text: textOf(children) };
    if (name === 'a:tbl')
      return tableOf(named(children, 'a:tr').map((row) => named(row.children, 'a:tc').map(linesIn)));
    const placeholder = named(children, 'p:ph')[0]?.attributes.type ?? '';
    if (BOILERPLATE_PLACEHOLDERS.includes(placeholder)) return [];
    const text = linesIn(element);
    return TITLES.includes(placeholder) ? { kind: 'heading', level: 1, text } : { kind: 'text', text };
  });
}
