import fs from 'node:fs';

/** A tool can restore a file's size and modification time, but not its change time. */
export function stampOf(stats: fs.Stats): string {
  return `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}:${stats.ino}`;
}

/**
 * The time until which another write could leave the stamp as it is, because file times move in ticks: up to 16 ms on
 * most file systems, and up to 2 s on those that keep whole seconds. A time in the future tells nothing.
 */
export function settledAt(stats: fs.Stats): number {
  const tick = stats.mtimeMs % 1000 === 0 && stats.ctimeMs % 1000 === 0 ? 2000 : 20;
  return stats.ctimeMs > Date.now() + tick ? 0 : stats.ctimeMs + tick;
}

/** Follows links. Nothing for a path that is missing or out of reach. */
export function statIfThere(file: string): fs.Stats | undefined {
  try {
    return fs.existsSync(file) ? fs.statSync(file) : undefined;
  } catch {
    return undefined;
  }
}

/** Values worked out from files, each kept until one of its files changes. */
export class StampedCache<Value> {
  private readonly entries = new Map<string, { stamp: string; value: Value }>();

  get(key: string, files: string[], compute: () => Value): Value {
    const stats = files.map(statIfThere);
    const stamp = stats.map((one) => one && stampOf(one)).join();
    const known = this.entries.get(key);
    if (known?.stamp === stamp) return known.value;
    const settled = stats.every((one) => !one || settledAt(one) < Date.now());
    const value = compute();
    if (settled) this.entries.set(key, { stamp, value });
    return value;
  }
}
