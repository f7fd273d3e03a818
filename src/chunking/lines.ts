/** A text by row. Rows count from 0, unlike the lines that leave this folder. */
export class Lines {
  readonly rows: string[];
  private readonly starts: Uint32Array;

  constructor(readonly text: string) {
    this.rows = text.split('\n');
    this.starts = new Uint32Array(this.rows.length + 1);
    this.rows.forEach((line, row) => (this.starts[row + 1] = this.start(row) + line.length + 1));
  }

  get count(): number {
    return this.rows.length;
  }

  at(row: number): string {
    return this.rows[row] ?? '';
  }

  isBlank(row: number): boolean {
    return !/\S/.test(this.at(row));
  }

  start(row: number): number {
    return this.starts[row] ?? this.text.length;
  }

  /** The offset of the row's line break. */
  end(row: number): number {
    return this.start(row) + this.at(row).length;
  }

  rowAt(offset: number): number {
    return Math.max(0, firstIndex(this.count, (row) => this.start(row) > offset) - 1);
  }

  /** The last row with content before `offset`: some syntax nodes swallow the line breaks after them. */
  lastRowBefore(offset: number): number {
    while (offset > 1 && this.text.charCodeAt(offset - 1) <= 0x20) offset--;
    return this.rowAt(offset - 1);
  }

  /** The offset of the first character of the row that is not white space, or of its end. */
  contentStart(row: number): number {
    const indent = this.at(row).search(/\S/);
    return indent < 0 ? this.end(row) : this.start(row) + indent;
  }
}

/** The first index below `count` from which `holds` is true, or `count`. */
export function firstIndex(count: number, holds: (index: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A range of offsets in a text. `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** The spans that overlap the given range. `spans` must be in order and must not overlap each other. */
export function overlapping<T extends Span>(spans: T[], { start, end }: Span): T[] {
  const first = firstIndex(spans.length, (index) => (spans[index]?.end ?? 0) > start);
  return spans.slice(
    first,
    firstIndex(spans.length, (index) => (spans[index]?.start ?? 0) >= end),
  );
}
