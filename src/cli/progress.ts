import type { IndexStatus, LiveIndex } from '../engine/index';
import { note } from './terminal';

const BAR_WIDTH = 24;
/** A log file gets a line this often, to show that a long run is still going. */
const LOG_EVERY_MS = 15_000;

const PASS_WORDS: Partial<Record<IndexStatus['phase'], [name: string, unit: string]>> = {
  keywords: ['Keywords', 'files'],
  meaning: ['Meaning ', 'chunks'],
  scans: ['Scans   ', 'pages'],
};

function describe({ phase, progress, writer }: IndexStatus): string | undefined {
  if (!writer) return 'Waiting for another Codecite that is writing this index';
  if (!progress) return undefined;
  const { done, total, secondsLeft } = progress;
  const filled = Math.round((BAR_WIDTH * done) / total);
  const bar = '█'.repeat(filled) + '░'.repeat(BAR_WIDTH - filled);
  const [pass, unit] = PASS_WORDS[phase] ?? [];
  return `${pass} ${bar} ${done}/${total} ${unit}${secondsLeft ? `, ${secondsLeft} s left` : ''}`;
}

/** Shows the passes on stderr until stopped. `tell` prints the notices that have not been printed yet. */
export function showProgress(index: LiveIndex): { stop(): void; tell(notices: string[]): void } {
  const { stderr } = process;
  const printed = new Set<string>();
  let loggedAt = Date.now();
  let drawn = false;
  const clear = () => {
    if (drawn) stderr.write('\r\x1b[K');
    drawn = false;
  };
  const tell = (notices: string[]) => {
    for (const notice of notices.filter((text) => !printed.has(text))) note(notice);
    notices.forEach((notice) => printed.add(notice));
  };
  const unsubscribe = index.onStatus((status) => {
    clear();
    tell(status.notices);
    const line = describe(status);
    if (line && stderr.isTTY) {
      stderr.write(line.slice(0, (stderr.columns || 80) - 1));
      drawn = true;
    } else if (line && Date.now() - loggedAt > LOG_EVERY_MS) {
      stderr.write(`${line}\n`);
      loggedAt = Date.now();
    }
  });
  return {
    tell,
    stop() {
      unsubscribe();
      clear();
    },
  };
}
