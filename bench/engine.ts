import os from 'node:os';
import { spawnIndex } from '../src/engine/client';
import type { IndexOptions, LiveIndex } from '../src/engine/index';
import { ASSETS } from './corpus';
import { childrenOf } from './usage';

export const CORES = os.availableParallelism();

/** Runs `work` on a new engine process, as the editor does, but on every core and at normal priority. */
export async function withEngine<Result>(
  options: Omit<IndexOptions, 'assets'>,
  work: (index: LiveIndex, pid: () => string) => Promise<Result>,
): Promise<Result> {
  const children = () => childrenOf(String(process.pid));
  const others = children();
  const index = spawnIndex({ assets: ASSETS, threads: CORES, background: false, ...options }, console.error);
  // The process is replaced after a large pass.
  const pid = () => children().findLast((child) => !others.includes(child)) ?? 'unknown';
  try {
    const result = await work(index, pid);
    const { notices } = await index.status();
    if (notices.length > 0) throw new Error(`The figures would not be true: ${notices.join(' ')}`);
    return result;
  } finally {
    await index.close();
  }
}
