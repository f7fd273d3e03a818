import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { openWorkspace } from '../src/workspace/folder';
import { sample } from './statistics';

export const ASSETS = path.resolve(import.meta.dirname, '../dist');

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'codecite-bench-')));
process.once('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));
process.once('SIGINT', () => process.exit(130));

export const newFolder = () => fs.mkdtempSync(path.join(scratch, 'folder-'));

/** A copy of the files that count, since the benchmark edits some. */
export async function checkOut(folder: string): Promise<{ root: string; paths: string[] }> {
  const root = newFolder();
  const paths = (await openWorkspace(folder).list()).files.map((file) => file.path).sort();
  for (const file of paths) fs.cpSync(path.join(folder, file), path.join(root, file), { dereference: true });
  return { root, paths };
}

/** Distinct phrases of three to eight words from the folder's own comments and docs. */
export function queriesFrom(root: string, paths: string[], count: number): string[] {
  const phrases = new Set<string>();
  for (const file of sample(paths, 400)) {
    for (const [sentence] of fs
      .readFileSync(path.join(root, file), 'utf8')
      .matchAll(/\b[A-Za-z]{2,20}( [a-z]{2,20}){7}\b/g)) {
      const words = sentence.split(' ');
      phrases.add(words.slice(0, 3 + (sentence.length % 6)).join(' '));
    }
  }
  if (phrases.size < count) throw new Error(`The folder has too few sentences for ${count} queries. Use a larger one.`);
  return sample([...phrases], count);
}

/** Puts `word` at the end of every `every`th line, in place of the word that an earlier edit put there. */
export function edit(root: string, file: string, word: string, every = Infinity): void {
  const lines = fs.readFileSync(path.join(root, file), 'utf8').split('\n');
  const marked = (line: string) => `${line.replace(/ zq\w+$/, '')} zq${word}`;
  const edited = lines.map((line, at) => (at % every === (lines.length >> 1) % every ? marked(line) : line));
  fs.writeFileSync(path.join(root, file), edited.join('\n'));
}
