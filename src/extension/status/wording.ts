import type { IndexStatus } from '../../engine/index';
import { count } from '../../webview/labels';

export interface StatusWords {
  /** A codicon's id. */
  icon: string;
  title: string;
  /** Such as `45%`, while a pass runs. */
  percent?: string;
  detail: string;
}

const PHASES: Record<IndexStatus['phase'], { icon: string; title: string }> = {
  starting: { icon: 'sync~spin', title: 'Starting' },
  keywords: { icon: 'sync~spin', title: 'Reading files' },
  meaning: { icon: 'sync~spin', title: 'Embedding' },
  scans: { icon: 'sync~spin', title: 'Reading scans' },
  ready: { icon: 'check', title: 'Ready' },
  paused: { icon: 'debug-pause', title: 'Paused' },
  failed: { icon: 'error', title: 'Stopped' },
};

export function describeStatus(status: IndexStatus): StatusWords {
  const { phase, progress, files, chunks, embedded, writer, error } = status;
  const words = PHASES[phase];
  if (phase === 'failed') return { ...words, detail: error ?? 'The log says why.' };
  if (phase === 'starting') return { ...words, detail: '' };
  if (phase === 'paused') return { ...words, detail: `${number(embedded)} of ${count(chunks, 'chunk')} embedded` };
  if (!progress?.total) {
    return { ...words, detail: count(files, 'file') + (writer ? '' : ', kept up to date by another process') };
  }
  const { done, total, secondsLeft } = progress;
  const left = secondsLeft === undefined ? '' : `, ${timeLeft(secondsLeft)}`;
  return {
    ...words,
    percent: `${Math.floor((100 * done) / total)}%`,
    detail: `${number(done)} of ${count(total, phase === 'keywords' ? 'file' : phase === 'scans' ? 'page' : 'chunk')}${left}`,
  };
}

export function size(bytes: number): string {
  if (bytes < 1e6) return `${Math.ceil(bytes / 1e3)} kB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

export const number = (amount: number) => amount.toLocaleString('en');

function timeLeft(seconds: number): string {
  if (seconds <= 55) return `about ${Math.max(5, Math.ceil(seconds / 5) * 5)} s left`;
  return seconds < 5400 ? `about ${Math.round(seconds / 60)} min left` : `about ${Math.round(seconds / 3600)} h left`;
}
