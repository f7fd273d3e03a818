// Counts the lines of a folder's files that masking changes. With --list, prints each as JSON, to be judged.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { roleOf } from '../src/text/file-role';
import { mask } from '../src/text/mask';
import { syntaxOf } from '../src/text/secrets/syntax';
import { readDocument } from '../src/workspace/read';

const { values, positionals } = parseArgs({ options: { list: { type: 'boolean' } }, allowPositionals: true });
const [root] = positionals;
if (!root) throw new Error('Name a folder: npx tsx bench/masking.ts FOLDER [--list]');

const totals: Record<string, { files: number; lines: number; maskedLines: number }> = {};
for (const name of fs.readdirSync(root, { recursive: true, encoding: 'utf8' }).sort()) {
  const file = name.replaceAll(path.sep, '/');
  const reading = /(^|\/)\.git\//.test(file) ? undefined : await readDocument(root, file);
  if (reading?.outcome !== 'read') continue;
  const group = syntaxOf(file) !== 'code' ? 'other' : roleOf(file, 'code') === 'test' ? 'tests' : 'code';
  const lines = reading.document.text.split('\n');
  const masked = mask(reading.document.text, { path: file }).text.split('\n');
  if (masked.length !== lines.length) throw new Error(`Masking moved the lines of ${file}.`);
  const total = (totals[group] ??= { files: 0, lines: 0, maskedLines: 0 });
  total.files++;
  for (const [at, line] of lines.entries()) {
    if (line.trim()) total.lines++;
    if (masked[at] === line) continue;
    total.maskedLines++;
    if (values.list) console.log(JSON.stringify({ group, place: `${file}:${at + 1}`, line, masked: masked[at] }));
  }
}
console.error(totals);
