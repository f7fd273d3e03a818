// The one place where secrets are replaced. Every line stays where it is.
import { extractedFormatOf } from './extracted';
import type { Passage } from './passage';
import { assignedSecretsIn } from './secrets/assigned';
import { secretFormsIn } from './secrets/forms';
import { pairedSecretsIn } from './secrets/paired';
import { personalDataIn } from './secrets/personal-data';
import { MASK, merged, type Span } from './secrets/span';
import { syntaxOf } from './secrets/syntax';
import { secretColumnsIn } from './secrets/tables';
import { isHistory } from './source-paths';

export { MASK };

export interface Masking {
  /** Also mask e-mail addresses and card numbers. */
  personalData?: boolean;
  /** The files that passages come from, by path. `withFiles` reads them. */
  files?: ReadonlyMap<string, SecretsOfText>;
}

export interface Masked {
  text: string;
  /** How many values were replaced. */
  count: number;
}

/** Some lines of a file, or a part of one line. */
type Excerpt = Pick<Passage, 'path' | 'startLine' | 'text' | 'page'>;

/**
 * A large file is searched only where it is quoted, a block at a time. The margin around a block is wide enough for a
 * private key.
 */
const BLOCK = 32_000;
const MARGIN = 8000;

/** Finds the secrets of a text lazily, only in the parts that are asked for. */
export class SecretsOfText {
  private readonly blocks = new Map<number, Span[]>();
  private columns?: Span[];
  private lineStarts?: number[];

  constructor(
    private readonly text: string,
    private readonly options: { path?: string; personalData?: boolean },
  ) {}

  mask(start = 0, end = this.text.length): Masked {
    const spans = [(this.columns ??= secretColumnsIn(this.text, this.options.path))];
    for (let block = Math.floor(start / BLOCK); block * BLOCK < end; block++) spans.push(this.spansIn(block));
    let [text, done, count] = ['', start, 0];
    for (const span of merged(spans.flatMap((some) => some.filter((span) => span.end > start && span.start < end)))) {
      const [from, to] = [Math.max(span.start, start), Math.min(span.end, end)];
      const secret = this.text.slice(from, to);
      const hidden = secret.replace(/\S(?:.*\S)?/g, MASK);
      if (hidden !== secret) count++;
      text += this.text.slice(done, from) + hidden;
      done = to;
    }
    return { text: text + this.text.slice(done, end), count };
  }

  maskExcerpt({ startLine, text }: Excerpt): Masked {
    this.lineStarts ??= [0, ...[...this.text.matchAll(/\n/g)].map(({ index }) => index + 1)];
    const offsetOf = (line: number) => this.lineStarts?.[line - 1] ?? this.text.length;
    const start = this.text.indexOf(text, offsetOf(startLine));
    if (start >= 0 && start < offsetOf(startLine + 1)) return this.mask(start, start + text.length);
    // The file has changed since the excerpt was taken. If its lines only moved, they are masked at their new place.
    // Otherwise they are put back at their old place and masked there.
    const moved = this.text.indexOf(text);
    if (moved >= 0) return this.mask(moved, moved + text.length);
    const above = this.text.slice(0, offsetOf(startLine)).replace(/(?<=[^\n])$/, '\n');
    const below = this.text.slice(offsetOf(startLine + text.split('\n').length));
    return new SecretsOfText(`${above}${text}\n${below}`, this.options).mask(above.length, above.length + text.length);
  }

  private spansIn(block: number): Span[] {
    const known = this.blocks.get(block);
    if (known) return known;
    const [from, to] = [block * BLOCK, (block + 1) * BLOCK];
    const offset = Math.max(0, from - MARGIN);
    const text = this.text.slice(offset, to + MARGIN);
    const spans = [
      ...secretFormsIn(text),
      ...assignedSecretsIn(text, syntaxOf(this.options.path)),
      ...pairedSecretsIn(text),
      ...(this.options.personalData ? personalDataIn(text) : []),
    ]
      .map(({ start, end }) => ({ start: offset + start, end: offset + end }))
      .filter(({ start, end }) => end > from && start < to);
    this.blocks.set(block, spans);
    return spans;
  }
}

/** Masks a text that stands by itself, such as a question. With a `path`, it is read as that kind of file. */
export function mask(text: string, options: { path?: string; personalData?: boolean } = {}): Masked {
  return new SecretsOfText(text, options).mask();
}

/** Masks lines of a file by what stands around them, such as the name on the line above or a table's header. */
export function maskExcerpt(excerpt: Excerpt, { files, personalData }: Masking = {}): Masked {
  return files?.get(excerpt.path)?.maskExcerpt(excerpt) ?? mask(excerpt.text, { path: excerpt.path, personalData });
}

/**
 * Adds the files of these places to `masking`. A PDF is left out: extracting its text again can take minutes. So is a
 * diff, which was masked by its files when it was made.
 */
export async function withFiles(
  masking: Masking,
  places: Pick<Passage, 'path' | 'page'>[],
  source: { read(path: string): Promise<Pick<Passage, 'text'> | undefined> },
): Promise<Masking> {
  const files = new Map(masking.files);
  const paths = new Set(
    places.flatMap(({ path, page }) =>
      (page && extractedFormatOf(path) === 'pdf') || isHistory({ path }) || files.has(path) ? [] : path,
    ),
  );
  const reading = [...paths].map(async (path) => {
    const file = await source.read(path);
    if (file) files.set(path, new SecretsOfText(file.text, { path, personalData: masking.personalData }));
  });
  await Promise.all(reading);
  return { ...masking, files };
}
