import fs from 'node:fs';
import os from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { spawnIndex } from '../src/engine/client';
import type { IndexOptions, LiveIndex } from '../src/engine/index';
import { ASSETS } from './corpus';

export const CORES = os.availableParallelism();

/** Idle workers are ended, and the table is tidied, within this time. */
const SETTLE_MS = 25_000;
const IDLE_MS = 5000;
const MS_A_TICK = 10;

export interface Usage {
  peakBytes: number;
  bytes: number;
  cpuMs: number;
}

/** Only Linux tells this of another process; elsewhere the figures are NaN. */
function usageOf(pid: string | undefined): Usage {
  if (!pid) return { peakBytes: NaN, bytes: NaN, cpuMs: NaN };
  const status = fs.readFileSync(`/proc/${pid}/status`, 'utf8');
  const bytesOf = (field: string) => Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1]) * 1024;
  const [user, system] = fs.readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
  return { peakBytes: bytesOf('VmHWM'), bytes: bytesOf('VmRSS'), cpuMs: (Number(user) + Number(system)) * MS_A_TICK };
}

const children = () =>
  process.platform === 'linux' ? fs.readFileSync(`/proc/self/task/${process.pid}/children`, 'utf8').split(' ') : [];

/** Runs `work` on a new engine process, as the editor does, but on every core and at normal priority. */
export async function withEngine<Result>(
  options: Omit<IndexOptions, 'assets'>,
  work: (index: LiveIndex, usage: () => Usage) => Promise<Result>,
): Promise<Result> {
  const others = children();
  const index = spawnIndex({ assets: ASSETS, threads: CORES, background: false, ...options }, console.error);
  const pid = children().find((child) => !others.includes(child));
  try {
    const result = await work(index, () => usageOf(pid));
    const { notices } = await index.status();
    if (notices.length > 0) throw new Error(`The figures would not be true: ${notices.join(' ')}`);
    return result;
  } finally {
    await index.close();
  }
}

export async function idleUsage(usage: () => Usage): Promise<{ bytes: number; cpuShare: number }> {
  await sleep(SETTLE_MS);
  const before = usage();
  await sleep(IDLE_MS);
  return { bytes: usage().bytes, cpuShare: (usage().cpuMs - before.cpuMs) / IDLE_MS };
}
