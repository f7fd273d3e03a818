import type { Attachment } from '../../answering/answer';

const MOST_SHOWN = 8;

/** The indexed files and their folders that fit what was typed after an `@`, best first. */
export function completeMention(files: string[], query: string): Attachment[] {
  const wanted = query.toLowerCase().replaceAll('\\', '/');
  return mentionable(files)
    .map((entry) => ({ entry, rank: rank(entry, wanted) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank || a.entry.path.length - b.entry.path.length)
    .slice(0, MOST_SHOWN)
    .map(({ entry }) => entry);
}

/** What a question mentions without the completion list: a whole path, or a name that only one file or folder has. */
export function typedMentions(files: string[], text: string, attached: Attachment[]): Attachment[] {
  const names = [...text.matchAll(/(?<=^|\s)@(\S+)/g)].map(([, name = '']) => name.replace(/[/.,;:!?)]+$/, ''));
  if (names.length === 0) return [];
  const entries = mentionable(files);
  return [...new Set(names)].flatMap((name) => {
    if (attached.some(({ path }) => `/${path}`.endsWith(`/${name}`))) return [];
    const exact = entries.filter(({ path }) => path === name);
    const found = exact.length > 0 ? exact : entries.filter(({ path }) => path.endsWith(`/${name}`));
    return found.length === 1 ? found : [];
  });
}

function mentionable(files: string[]): Attachment[] {
  const folders = new Set(files.flatMap((file) => [...file.matchAll(/\//g)].map(({ index }) => file.slice(0, index))));
  return [
    ...files.map((path) => ({ kind: 'file' as const, path })),
    ...[...folders].map((path) => ({ kind: 'folder' as const, path })),
  ];
}

/** The position of the first test that passes, or -1. */
function rank(entry: Attachment, wanted: string): number {
  const path = entry.path.toLowerCase();
  const name = path.slice(path.lastIndexOf('/') + 1);
  const whole = entry.kind === 'folder' ? `${path}/` : path;
  return [name.startsWith(wanted), name.includes(wanted), whole.includes(wanted), spells(name, wanted)].indexOf(true);
}

/** Whether the letters occur in this order, as `htcl` does in `http-client`. */
function spells(name: string, letters: string): boolean {
  let offset = 0;
  return [...letters].every((letter) => (offset = name.indexOf(letter, offset) + 1) > 0);
}
