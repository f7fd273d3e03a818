import type { Attachment } from '../../answering/answer';
import type { Index, SymbolDefinition } from '../../engine/index';

const MAX_SHOWN = 8;
const MIN_SYMBOLS_SHOWN = 5;

export const labelOf = ({ container, name }: SymbolDefinition) => [...container.slice(-1), name].join('.');

function attachmentOf(definition: SymbolDefinition): Attachment {
  const { path, startLine, endLine } = definition;
  return { kind: 'selection', path, startLine, endLine, symbol: labelOf(definition) };
}

/** Files and folders whose name has the letters, then symbols, then the files that fit only loosely. */
export async function findMentions(index: Index, files: string[], query: string, open?: string): Promise<Attachment[]> {
  const symbols = /[/\\]/.test(query) ? [] : await index.completions(query, MAX_SHOWN);
  const paths = completeMention(files, query, open);
  const close = paths.filter(({ path }) => path.toLowerCase().includes(query.toLowerCase()));
  const first = close.slice(0, MAX_SHOWN - Math.min(symbols.length, MIN_SYMBOLS_SHOWN));
  return [...first, ...symbols.map(attachmentOf), ...paths.filter((each) => !close.includes(each))].slice(0, MAX_SHOWN);
}

/** The indexed files and their folders that fit what was typed after an `@`, best first, after the open file. */
export function completeMention(files: string[], query: string, open?: string): Attachment[] {
  const wanted = query.toLowerCase().replaceAll('\\', '/');
  const isOpen = ({ path }: Attachment) => Number(path === open);
  return mentionable(files)
    .map((entry) => ({ entry, rank: rank(entry, wanted) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => isOpen(b.entry) - isOpen(a.entry) || a.rank - b.rank || a.entry.path.length - b.entry.path.length)
    .slice(0, MAX_SHOWN)
    .map(({ entry }) => entry);
}

/** What a question mentions without the completion list: a whole path, or a name that only one file or folder has. */
export function typedMentions(files: string[], text: string, attached: Attachment[]): Attachment[] {
  const names = mentionedNames(text, attached);
  if (names.length === 0) return [];
  const entries = mentionable(files);
  return names.flatMap((name) => {
    const exact = entries.filter(({ path }) => path === name);
    const found = exact.length > 0 ? exact : entries.filter(({ path }) => path.endsWith(`/${name}`));
    return found.length === 1 ? found : [];
  });
}

/** The symbols that a question mentions without the completion list. Only a name that is defined once counts. */
export async function typedSymbols(index: Index, text: string, attached: Attachment[]): Promise<Attachment[]> {
  const found = mentionedNames(text, attached).map(async (name) => {
    const bodies = (await index.definitions(name)).filter(({ declarationOnly }) => !declarationOnly);
    return bodies.length === 1 ? bodies.map(attachmentOf) : [];
  });
  return (await Promise.all(found)).flat();
}

/** The words after an `@` that stand for nothing attached yet. */
function mentionedNames(text: string, attached: Attachment[]): string[] {
  const names = [...text.matchAll(/(?<=^|\s)@(\S+)/g)].map(([, name = '']) => name.replace(/[/.,;:!?()]+$/, ''));
  const isNamed = (attachment: Attachment, name: string) =>
    `/${attachment.path}`.endsWith(`/${name}`) || (attachment.kind === 'selection' && attachment.symbol === name);
  return [...new Set(names)].filter((name) => !attached.some((attachment) => isNamed(attachment, name)));
}

function mentionable(files: string[]): Attachment[] {
  const folders = new Set(files.flatMap((file) => [...file.matchAll(/\//g)].map(({ index }) => file.slice(0, index))));
  return [
    ...files.map((path) => ({ kind: 'file' as const, path })),
    ...[...folders].map((path) => ({ kind: 'folder' as const, path })),
  ];
}

/** How well an entry matches: the position of the first test that passes, so lower is better. -1 if none does. */
function rank(entry: Attachment, wanted: string): number {
  const path = entry.path.toLowerCase();
  const name = path.slice(path.lastIndexOf('/') + 1);
  const whole = entry.kind === 'folder' ? `${path}/` : path;
  return [name.startsWith(wanted), name.includes(wanted), whole.includes(wanted), hasSubsequence(name, wanted)].indexOf(
    true,
  );
}

/** Whether the letters occur in this order, as `htcl` does in `http-client`. */
function hasSubsequence(name: string, letters: string): boolean {
  let offset = 0;
  return [...letters].every((letter) => (offset = name.indexOf(letter, offset) + 1) > 0);
}
