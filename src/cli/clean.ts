import fs from 'node:fs/promises';
import path from 'node:path';
import { Command } from 'commander';
import { withSharedOptions, type SharedFlags } from './session';
import { formatBytes, note, print, printable, printJson } from './terminal';

async function clean(folders: string[], { all, json, indexDir }: SharedFlags & { all?: boolean }): Promise<void> {
  const { listIndexes, removeIndex, removeOrphans } = await import('../store/clean');
  const removed = await removeOrphans(indexDir);
  const roots = await Promise.all(folders.map((folder) => fs.realpath(folder).catch(() => path.resolve(folder))));
  const indexes = [];
  for (const index of await listIndexes(indexDir)) {
    const chosen = all || roots.includes(index.root);
    if (chosen && (await removeIndex(index.directory))) removed.push(index.root || index.directory);
    else indexes.push(index);
    if (chosen && indexes.includes(index)) note(`The index of ${index.root} is being written. Try again later.`);
  }
  const known = new Set([...removed, ...indexes.map(({ root }) => root)]);
  for (const root of roots.filter((folder) => !known.has(folder)))
    note(`${root} has no index in ${indexDir ?? 'the cache directory'}.`);
  if (json) return printJson({ removed, indexes });
  for (const root of removed) print(`Removed the index of ${printable(root)}`);
  for (const { root, bytes, directory } of indexes)
    print(`${formatBytes(bytes).padStart(10)}  ${printable(root || directory)}`);
  print(indexes.length > 0 ? 'Free one with "codecite clean DIR", or all with --all.' : 'No index is stored.');
}

export function cleanCommand(): Command {
  const command = new Command('clean')
    .description('list the stored indexes, and free those of the given folders and of folders that are gone')
    .argument('[dir...]')
    .option('--all', 'free every index');
  return withSharedOptions(command).action(clean);
}
