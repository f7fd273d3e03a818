import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import lockfile from 'proper-lockfile';
import { codeOf } from '../text/errors';

/** Each pass has its own lock, so that keywords never wait for a long embedding pass. */
export type LockName = 'keywords' | 'meaning';

const STALE_MS = 15_000;
const POLL_MS = 200;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** A lock goes stale by itself, but that takes a while, and a holder on this machine can be seen to be dead. */
async function breakIfHolderDied(target: string): Promise<void> {
  const [host, pid] = (await fs.readFile(`${target}.holder`, 'utf8').catch(() => '')).split('\n');
  if (host !== os.hostname() || isRunning(Number(pid))) return;
  try {
    // Of several waiters, only the one that removes this file goes on.
    await fs.unlink(`${target}.holder`);
    await fs.rmdir(`${target}.lock`);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
}

/** Runs `work` as the only writer. Its signal also aborts when the lock is lost, as after a long sleep. */
export async function withLock<Result>(
  directory: string,
  name: LockName,
  { signal, onWait }: { signal: AbortSignal; onWait?: () => Promise<void> | void },
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const target = path.join(directory, name);
  const lost = new AbortController();
  const onCompromised = () => lost.abort(new Error('Another process took over the index.'));
  let release: (() => Promise<void>) | undefined;
  while (!release) {
    signal.throwIfAborted();
    await fs.mkdir(directory, { recursive: true });
    await breakIfHolderDied(target);
    release = await lockfile.lock(target, { realpath: false, stale: STALE_MS, onCompromised }).catch(async (error) => {
      if (codeOf(error) !== 'ELOCKED') throw error;
      await onWait?.();
      return sleep(POLL_MS, undefined, { signal });
    });
  }
  try {
    await fs.writeFile(`${target}.holder`, `${os.hostname()}\n${process.pid}`);
    return await work(AbortSignal.any([signal, lost.signal]));
  } finally {
    if (!lost.signal.aborted) {
      await fs.rm(`${target}.holder`, { force: true });
      await release();
    }
  }
}

export async function isLocked(directory: string): Promise<boolean> {
  const held = (['keywords', 'meaning'] satisfies LockName[]).map((name) =>
    lockfile.check(path.join(directory, name), { realpath: false, stale: STALE_MS }),
  );
  return (await Promise.all(held)).includes(true);
}
