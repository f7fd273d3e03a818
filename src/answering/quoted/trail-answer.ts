// What the code graph says, written out: a flow as numbered steps, and anything else as a list.
import type { Trail, TrailEntry } from '../../engine/index';
import type { Passage } from '../../text/passage';
import type { CurrentFiles } from '../gather/current-files';
import { withLines } from '../gather/lookups';
import { cutText } from '../gather/passages';
import { inlineCode } from '../markdown';
import { caveatsOf, marksOf, startOf, titleOf } from '../trail';
import type { CitedText } from './cited-text';

const MOST_ENTRIES = 300;
const WIDEST_LINE = 160;
const DEEPEST_INDENT = 4;

type Row = TrailEntry & { source: Passage };

/** Returns whether there was anything to write. */
export async function writeTrail(out: CitedText, whole: Trail, files: CurrentFiles): Promise<boolean> {
  const trail = startOf(whole, MOST_ENTRIES);
  const rows = await withLines(trail.entries, files);
  if (rows.length === 0) return false;
  out.write(`\n\n${titleOf(trail, inlineCode)}:`);
  if (trail.kind === 'flow') writeSteps(out, rows);
  else writeList(out, rows);
  for (const caveat of caveatsOf(trail)) out.write(`\n\n${caveat}`);
  return true;
}

const placeOf = ({ path, line }: Row) => inlineCode(`${path}:${line}`);
const codeOf = ({ source }: Row) => inlineCode(cutText(source.text.trim(), WIDEST_LINE));

function writeSteps(out: CitedText, rows: Row[]): void {
  for (const [at, row] of rows.entries()) {
    const number = `${at + 1}. `;
    const calls = row.callee ? ` calls ${inlineCode(row.callee)}` : '';
    out.write(`\n\n${number}${inlineCode(row.symbol)}${calls}${marksOf(row)}, at ${placeOf(row)}`).cite(row.source);
    out.quote([row.source], ' '.repeat(number.length));
  }
}

function writeList(out: CitedText, rows: Row[]): void {
  out.write('\n');
  let depth = -1;
  for (const row of rows) {
    // Markdown reads an item that is two levels below the one before as code.
    depth = Math.min(row.depth, depth + 1, DEEPEST_INDENT);
    out.write(`\n${'  '.repeat(depth)}- ${inlineCode(row.symbol)}${marksOf(row)}, ${placeOf(row)}`).cite(row.source);
    out.write(`: ${codeOf(row)}`);
  }
}
