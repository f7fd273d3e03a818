// What a diff affects, by the graph of the code as it is now.
import type { GraphSymbol } from '../../graph/replies';
import type { Trail, TrailEntry } from '../../retrieval/replies';
import type { Passage } from '../../text/passage';
import { fit } from './fit';
import type { Inquiry } from './inquiry';
import { editsBetween, lineBefore, linesOf, textOnDisk, type Patch } from './patches';
import { hasLetterOrDigit } from './reformatting';
import { roleOfFile } from './subject';

const MAX_SYMBOLS = 12;
const MAX_LINES_TRIED = 200;
const MAX_CALLS_PER_SYMBOL = 12;
const DEPTH = 2;

/** The changed definitions that something uses, each with its callers and theirs; and the lines of those calls. */
export async function impactOf(
  inquiry: Inquiry,
  patches: Patch[],
  budget: number,
): Promise<{ passages: Passage[]; trail?: Trail }> {
  const { repository, code } = inquiry;
  const trail: Trail = { kind: 'impact', entries: [], omitted: 0 };
  const symbols: GraphSymbol[] = [];
  let tried = 0;
  for (const patch of patches.filter(({ file }) => roleOfFile(file.path) === 'source')) {
    const { path } = patch.file;
    for (const line of await changedLinesNow(inquiry, patch)) {
      const isKnown = symbols.some(
        (each) => each.path === path && each.kind !== 'class' && each.startLine <= line && line <= each.endLine,
      );
      if (isKnown || symbols.length === MAX_SYMBOLS || tried++ >= MAX_LINES_TRIED || repository.isOutOfTime()) continue;
      const reply = await code.trace(`${path}:${line}`, { direction: 'callers', depth: DEPTH });
      const [symbol] = reply.symbols;
      if (!symbol) continue;
      const calls = reply.steps.map(({ path, line, caller, callee, depth, certainty, inTest }): TrailEntry => ({
        ...{ path, line, symbol: caller, callee, depth },
        ...(certainty === 'possible' && { isPossible: true }),
        ...(inTest && { inTest }),
      }));
      const all = calls.length > 0 ? calls : await usesOf(inquiry, symbol);
      const direct = all.filter(({ depth }) => depth === 1);
      const kept = (all.length > MAX_CALLS_PER_SYMBOL ? direct : all).slice(0, MAX_CALLS_PER_SYMBOL);
      symbols.push(symbol);
      if (kept.length > 0) trail.entries.push({ path, line: symbol.line, symbol: symbol.symbol, depth: 0 }, ...kept);
      trail.omitted += all.length - kept.length;
    }
  }
  if (symbols.length === MAX_SYMBOLS || tried > MAX_LINES_TRIED)
    repository.notices.add('What the diff affects is shown only for its first definitions.');
  if (trail.entries.length === 0) return { passages: [] };
  return { passages: fit([await linesAt(inquiry, trail.entries)], budget).passages, trail };
}

/** The uses of a symbol that is not called, such as a constant. */
async function usesOf({ code }: Inquiry, { path, line, symbol, kind }: GraphSymbol): Promise<TrailEntry[]> {
  if (kind === 'function' || kind === 'method') return [];
  return (await code.references(`${path}:${line}`)).flatMap((file) =>
    file.uses.map((use) => ({
      path: file.path,
      line: use.line,
      symbol: '(use)',
      callee: symbol,
      depth: 1,
      isPossible: use.isPossible,
      inTest: file.inTest,
    })),
  );
}

/** Where the lines that a patch adds are now, and the lines above those that it only removes. */
async function changedLinesNow({ repository }: Inquiry, { file, after, edits }: Patch): Promise<number[]> {
  const now = linesOf((await textOnDisk(repository, file.path)) ?? '');
  const since = editsBetween(now, after);
  const lines = edits.flatMap(({ start, end }) =>
    start === end ? start : after.slice(start, end).map((_, at) => start + at + 1),
  );
  return lines.flatMap((line) => (hasLetterOrDigit(after[line - 1] ?? '') && lineBefore(since, line)) || []);
}

async function linesAt({ repository }: Inquiry, entries: TrailEntry[]): Promise<Passage[]> {
  const files = new Map<string, string[]>();
  const passages = new Map<string, Passage>();
  for (const { path, line, symbol } of entries) {
    const lines = files.get(path) ?? linesOf((await textOnDisk(repository, path)) ?? '');
    files.set(path, lines);
    const text = lines[line - 1];
    if (text)
      passages.set(`${line} ${path}`, {
        path,
        startLine: line,
        endLine: line,
        text,
        ...(!symbol.startsWith('(') && { within: symbol }),
      });
  }
  return [...passages.values()];
}
