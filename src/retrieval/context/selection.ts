// Chooses lines within a budget, so that what is chosen can still be read: a line comes with the signature of its
// function and the conditions around it, and a gap too small to be worth marking is filled.
import { addTo } from '../../graph/source-file';
import type { Passage } from '../../text/passage';
import { estimateTokens } from '../../text/tokens';

import type { CodeLine, Unit } from './units';

export interface RatedLine {
  unit: Unit;
  line: CodeLine;
  /** Grows with the chance that a right answer cites it. */
  rating: number;
}

/** In tokens. A gap of at most this much is filled. */
const SMALL_GAP = 6;
/** What a line is taken to cost besides its text. It keeps short lines from being chosen for their shortness alone. */
const LINE_OVERHEAD = 12;
const MAX_CONDITIONS = 2;

const indentOf = (text: string) => text.search(/\S/);
const costOf = (text: string) => estimateTokens(`${text}\n`.repeat(4)) / 4;

export class Selection {
  /** By path, the chosen lines and the unit of each. */
  private readonly chosen = new Map<string, Map<number, Unit>>();
  /** The units, in the order in which they were first chosen from. */
  private readonly order = new Set<Unit>();

  constructor(
    /** By path, the lines that have been read. */
    private readonly texts: Map<string, Map<number, string>>,
    public left: number,
  ) {}

  has(path: string, line: number): boolean {
    return this.chosen.get(path)?.has(line) ?? false;
  }

  /** Takes a line of a unit with what is needed to read it, or `alone`, unless that costs more than `most`. */
  take(unit: Unit, number: number, { alone = false, most = this.left } = {}): boolean {
    const { path, nameLine } = unit;
    const texts = this.texts.get(path);
    const chosen = this.chosen.get(path) ?? new Map<number, Unit>();
    if (!texts?.has(number)) return false;
    const needed = alone ? [number] : [number, nameLine ?? number, ...conditionsAround(unit, number)];
    const added = new Set(needed.filter((line) => texts.has(line) && !chosen.has(line)));
    // The end of the unit also closes a gap, so that a function's last lines do not lack their closing brackets.
    const afterUnit = (unit.lines.at(-1)?.number ?? Infinity) + 1;
    for (const line of [...added]) {
      for (const step of [-1, 1]) {
        const endsGap = (each: number) => chosen.has(each) || added.has(each) || (step > 0 && each === afterUnit);
        for (const between of smallGapFrom(line, step, texts, endsGap)) added.add(between);
      }
    }
    let cost = 0;
    for (const line of added) {
      // A passage's tokens are rounded up, so each new one may cost one more.
      const startsPassage = !added.has(line - 1) && !chosen.has(line - 1);
      const joinsNext = chosen.has(line + 1);
      cost += costOf(texts.get(line) ?? '') + (Number(startsPassage) - Number(joinsNext)) / 2;
    }
    if (cost > Math.min(most, this.left)) return false;
    this.left -= cost;
    for (const line of added) chosen.set(line, unit);
    this.chosen.set(path, chosen);
    this.order.add(unit);
    return true;
  }

  /** Takes the lines of the search's best hits, a chunk at a time, for about `most` tokens. */
  takeBestHits(units: Unit[], most: number): void {
    const floor = this.left - most;
    const lines = units.flatMap((unit) => unit.lines.flatMap((line) => (line.hit > 0 ? { unit, line } : [])));
    for (const { unit, line } of lines.sort((a, b) => b.line.hit - a.line.hit)) {
      if (this.left <= floor) return;
      this.take(unit, line.number);
    }
  }

  /** Takes the lines that are rated best for their length, until the budget or the lines run out. */
  fill(lines: RatedLine[]): void {
    const rated = lines.map((each) => ({
      ...each,
      ratingPerToken: each.rating / (costOf(each.line.text) + LINE_OVERHEAD),
    }));
    for (const { unit, line } of rated.sort((a, b) => b.ratingPerToken - a.ratingPerToken)) {
      if (this.left < 1) return;
      if (!this.has(unit.path, line.number)) this.take(unit, line.number);
    }
  }

  /** Unit by unit, `first` before the others, and each unit's passages in the order of their lines. */
  passages(first: Unit[] = []): Passage[] {
    const byUnit = new Map<Unit, Passage[]>();
    for (const [path, chosen] of this.chosen) {
      const texts = this.texts.get(path);
      const owners = new Map([...chosen].filter(([line]) => texts?.get(line)?.trim()));
      let open: { passage: Passage; unit: Unit } | undefined;
      for (const [line, unit] of [...owners].sort(([a], [b]) => a - b)) {
        const linesSinceLast = open
          ? Array.from({ length: Math.min(line - open.passage.endLine, 50) }, (_, at) => line - at).reverse()
          : [];
        if (
          open?.unit === unit &&
          linesSinceLast[0] === open.passage.endLine + 1 &&
          linesSinceLast.every((each) => chosen.has(each))
        ) {
          open.passage.endLine = line;
          open.passage.text += linesSinceLast.map((each) => `\n${texts?.get(each)}`).join('');
          continue;
        }
        const passage = {
          path,
          startLine: line,
          endLine: line,
          text: texts?.get(line) ?? '',
          ...(unit.label && { within: unit.label }),
        };
        open = { passage, unit };
        addTo(byUnit, unit, passage);
      }
    }
    return [...new Set([...first, ...this.order])].flatMap((unit) => byUnit.get(unit) ?? []);
  }
}

/** The lines between `line` and the next chosen one in that direction, if they are few and short. */
function smallGapFrom(
  line: number,
  step: number,
  texts: Map<number, string>,
  isChosen: (line: number) => boolean,
): number[] {
  const gap: number[] = [];
  for (let next = line + step, cost = 0; !isChosen(next); next += step) {
    const text = texts.get(next);
    if (text === undefined || (cost += costOf(text.trim())) > SMALL_GAP) return [];
    gap.push(next);
  }
  return gap;
}

/** The nearest lines above that are less indented: its `if` or its loop, or the start of its statement. */
function conditionsAround({ lines, nameLine = 0 }: Unit, number: number): number[] {
  const at = lines.findIndex((line) => line.number === number);
  const found: CodeLine[] = [];
  for (let above = at - 1, inner = lines[at]; inner && !inner.isProse && found.length < MAX_CONDITIONS; above--) {
    const line = lines[above];
    if (!line || line.number <= nameLine) break;
    if (!line.isProse && /\p{L}/u.test(line.text) && indentOf(line.text) < indentOf(inner.text))
      found.push((inner = line));
  }
  return found.map((line) => line.number);
}
