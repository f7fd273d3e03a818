import fs from 'node:fs';
import ignore, { type Ignore } from 'ignore';
import picomatch from 'picomatch';
import { decode } from './decode';
import { StampedCache, statIfThere } from './stamp';

/** `passed` is a folder under a line that negates every folder, so that later lines can pick files by type. */
export type Match = 'ignored' | 'negated' | 'passed';

/** The lines of one file in .gitignore syntax. Paths are relative to that file's folder. */
export class Patterns {
  private readonly options;
  private readonly byDepth: Ignore[] = [];
  private readonly passesFolders: boolean;
  private readonly rules: Ignore;
  /** The steps of each negated pattern that spells out a path. */
  private readonly negatedPaths: string[][];

  constructor(text: string, ignoreCase: boolean) {
    // macOS stores accents apart from their letters, and people type them together.
    const lines = text.normalize().split('\n');
    this.passesFolders = /^!\*\*?\/ *$/m.test(text);
    this.options = { ignoreCase, allowRelativePaths: true };
    this.rules = ignore(this.options).add(lines);
    this.negatedPaths = lines
      .filter((line) => /^!.*\/./.test(line.trimEnd()))
      .map((line) => line.slice(1).trimEnd().split('/').filter(Boolean));
  }

  /** What the last matching line says of this very path, whatever the lines say of the folders above it. */
  match(path: string, isFolder: boolean): Match | undefined {
    const { ignored, unignored } = this.atDepth(path.split('/').length).test(path.normalize() + (isFolder ? '/' : ''));
    if (unignored) return isFolder && this.passesFolders ? 'passed' : 'negated';
    return ignored ? 'ignored' : undefined;
  }

  /** Whether a negated pattern names something inside the folder. */
  negatesBelow(folder: string): boolean {
    const names = folder.normalize().split('/');
    return this.negatedPaths.some((steps) => {
      for (const [depth, name] of names.entries()) {
        const step = steps[depth];
        if (step === '**') return depth > 0;
        if (!step || !picomatch.isMatch(name, step, { dot: true, nocase: this.options.ignoreCase })) return false;
      }
      return steps.length > names.length;
    });
  }

  /**
   * The library ignores a path once a folder above it is ignored, but another file may have re-included that folder.
   * So every shallower folder is negated here, and the caller decides about folders on its way down.
   */
  private atDepth(depth: number): Ignore {
    return (this.byDepth[depth] ??= ignore(this.options)
      .add(this.rules)
      .add(Array.from({ length: depth - 1 }, (_, above) => `!/${'*/'.repeat(above + 1)}`)));
  }
}

const parsed = new StampedCache<Patterns>();

/** Throws if the file is there but cannot be read: to go on without it would index what it keeps out. */
export function readPatterns(file: string, ignoreCase: boolean): Patterns | undefined {
  if (!statIfThere(file)?.isFile()) return undefined;
  return parsed.get(
    `${ignoreCase}:${file}`,
    [file],
    () => new Patterns(decode(fs.readFileSync(file)) ?? '', ignoreCase),
  );
}
