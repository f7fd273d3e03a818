// What a process and its workers use. Only Linux tells this of other processes; elsewhere the figures are NaN.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const SAMPLE_EVERY_MS = 100;
/** Idle workers are ended, the table is tidied and the engine renewed within this time. */
const SETTLE_MS = 25_000;
const IDLE_MS = 5000;
const MS_A_TICK = 10;

/** Empty for a process that has just ended. */
function read(pid: string, file: string): string {
  try {
    return fs.readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return '';
  }
}

export const childrenOf = (pid: string) => read(pid, `task/${pid}/children`).split(' ').filter(Boolean);

/** Workers map the same program and libraries, so those count once for them all, and once for the engine. */
function bytesOf(pid: string): number {
  // Between fork and exec, a worker reports the engine's pages as its own.
  const started = childrenOf(pid).filter((child) => read(child, 'cmdline') !== read(pid, 'cmdline'));
  const [engine, ...workers] = [pid, ...started].map((pid) => {
    const status = read(pid, 'status');
    const bytes = (field: string) => Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1] ?? 0) * 1024;
    return { own: bytes('RssAnon'), mapped: bytes('RssFile') };
  });
  const own = workers.reduce((sum, worker) => sum + worker.own, engine.own);
  return own + engine.mapped + Math.max(0, ...workers.map(({ mapped }) => mapped)) || NaN;
}

function cpuMsOf(pid: string): number {
  const ticks = [pid, ...childrenOf(pid)].flatMap((pid) => read(pid, 'stat').split(') ')[1]?.split(' ').slice(11, 15));
  return ticks.reduce((sum, count) => sum + Number(count), 0) * MS_A_TICK;
}

/** Follows the memory from now on. The function that it returns waits until the process is idle, and reports. */
export function watchUsage(pid: () => string) {
  let peakBytes = 0;
  const timer = setInterval(() => (peakBytes = Math.max(peakBytes, bytesOf(pid()))), SAMPLE_EVERY_MS).unref();
  return async () => {
    await sleep(SETTLE_MS);
    const before = cpuMsOf(pid());
    await sleep(IDLE_MS);
    clearInterval(timer);
    return { peakBytes, idle: { bytes: bytesOf(pid()), cpuShare: (cpuMsOf(pid()) - before) / IDLE_MS } };
  };
}
