// The project map as Markdown with a Mermaid diagram. The terminal, the export and agents all get the same text.
import type { MapPart, MapPlace, MapStop, ProjectMap } from '../engine/index';

const MAX_NAMED_DEPENDENCIES = 6;

const oneLine = (text: string) => text.replace(/\p{Cc}+/gu, ' ');

/** Names and comments come from the project, and must not become links, images or HTML. */
const escapeMarkdown = (text: string) =>
  oneLine(text).replace(/[\\`*[\]<>&~]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=\w):(?=\/\/)|(?<=www)\./gu, '\\$&');

function code(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const [fence, gap] = ['`'.repeat(longest + 1), longest > 0 ? ' ' : ''];
  return fence + gap + oneLine(text) + gap + fence;
}

const placeOf = ({ path, line }: MapPlace) => code(`${path}:${line}`);

/** Mermaid reads `#35;` as the character with that number, and draws it as text. */
const mermaidLabel = (text: string) =>
  oneLine(text).replace(/[^\p{L}\p{N} ./+_,-]/gu, (char) => `#${char.codePointAt(0)};`);

const counted = (count: number, noun: string) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export const sizeText = ({ kind, fileCount, lineCount }: MapPart) =>
  (kind === 'file' || kind === 'definition' ? '' : `${counted(fileCount, 'file')}, `) + counted(lineCount, 'line');

/** `summaries` holds a model's text for some parts by their id, and for the whole by the id of the last level. */
export function mapToMarkdown(map: ProjectMap, summaries = new Map<string, string>()): string {
  const { levels, parts, entryPoints, readingOrder, notices } = map;
  const describeStop = (each: MapStop) =>
    `${escapeMarkdown(each.name)} (${placeOf(each)}): ${escapeMarkdown(each.reason)}`;
  const section = (title: string, rows: string[]) => (rows.length > 0 ? [`## ${title}`, rows.join('\n')] : []);
  const whole = summaries.get(levels.at(-1)?.id ?? '');
  const blocks = [
    `# Map of ${levels.map(({ name }) => escapeMarkdown(name)).join(' › ')}`,
    ...(whole ? [escapeMarkdown(whole)] : []),
    ...(parts.length > 0 ? [diagramOf(map), 'An arrow means "uses". Only the main ones are drawn.'] : []),
    ...notices.map(escapeMarkdown),
    ...section(
      'Entry points',
      entryPoints.map((each) => `- ${describeStop(each)}`),
    ),
    ...section(
      'Reading order',
      readingOrder.map((each, index) => `${index + 1}. ${describeStop(each)}`),
    ),
    ...(parts.length > 0 ? ['## Parts'] : []),
    ...parts.flatMap((part) => partBlocks(part, map, summaries.get(part.id))),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function diagramOf({ parts, dependencies }: ProjectMap): string {
  const node = (id: string) => `p${parts.findIndex((part) => part.id === id) + 1}`;
  const boxes = parts.map(({ id, name }) => `  ${node(id)}["${mermaidLabel(name)}"]`);
  const arrows = dependencies.filter(({ isMain }) => isMain).map(({ from, to }) => `  ${node(from)} --> ${node(to)}`);
  return ['```mermaid', 'flowchart TD', ...boxes, ...arrows, '```'].join('\n');
}

function partBlocks(part: MapPart, { parts, dependencies }: ProjectMap, summary: string | undefined): string[] {
  const row = (title: string, items: string[]) => (items.length > 0 ? [`- ${title}: ${items.join(', ')}`] : []);
  const uses = dependencies
    .filter(({ from }) => from === part.id)
    .map(({ to, proofs: [proof] }) => {
      const name = escapeMarkdown(parts.find(({ id }) => id === to)?.name ?? to);
      return proof ? `${name} (${code(proof.name)} at ${placeOf(proof)})` : name;
    });
  const cut = (items: string[], total: number) =>
    total > items.length ? [...items, `and ${total - items.length} more`] : items;
  const { description, symbols } = part;
  const described = part.kind === 'definition' ? '' : `${code(description?.symbol ?? '')}: `;
  const rows = [
    part.kind === 'definition' ? `- ${sizeText(part)}` : `- ${code(part.id)}: ${sizeText(part)}`,
    ...row(
      'Key symbols',
      symbols.map((symbol) => `${code(symbol.symbol)} (${placeOf(symbol)})`),
    ),
    ...row('Uses', cut(uses.slice(0, MAX_NAMED_DEPENDENCIES), uses.length)),
    ...row('Files', part.fileCount > 1 ? cut(part.files.map(code), part.fileCount) : []),
    ...row('Docs', part.docs.map(code)),
    ...row('Tests', part.tests.map(code)),
  ];
  return [
    `### ${escapeMarkdown(part.name)}`,
    ...(summary ? [escapeMarkdown(summary)] : []),
    ...(description ? [`> ${described}${escapeMarkdown(description.text)}`] : []),
    rows.join('\n'),
  ];
}
