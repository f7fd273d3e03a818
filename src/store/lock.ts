import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import lockfile from 'proper-lockfile';
import { codeOf } from '../text/errors';
import { namesIn, removeEntry } from './directory';
import { explainingFaults } from './fault';

/** Each pass has its own lock, so that keywords never wait for a long embedding pass. */
export type LockName = 'keywords' | 'meaning';

const STALE_MS = 10_000;
const POLL_MS = 100;

// proper-lockfile ends the process on this signal unless another listener wants it. A write past the system's limit on
// a file's size must fail like one to a full disk instead.
process.on('SIGXFSZ', () => undefined);

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** The holder of a lock leaves a file whose name says who it is. */
async function holdersOf(directory: string, name: LockName): Promise<string[]> {
  return (await namesIn(directory)).filter((entry) => entry.startsWith(`${name}.holder`));
}

const holderName = (name: LockName, pid: number) => `${name}.holder-${pid}-${encodeURIComponent(os.hostname())}`;

/**
 * Removes the lock if its holder was a process on this machine that has died. It would go stale by itself, but that
 * takes a while.
 */
async function breakIfHolderDied(directory: string, name: LockName): Promise<void> {
  const [holder, ...others] = await holdersOf(directory, name);
  const pid = Number(holder?.split('-')[1]);
  if (holder !== holderName(name, pid) || others.length > 0 || isRunning(pid)) return;
  try {
    // Of several waiters, only the one that removes this file goes on.
    await fs.unlink(path.join(directory, holder));
    await fs.rmdir(path.join(directory, `${name}.lock`));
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
    release = await explainingFaults(directory, async () => {
      await fs.mkdir(directory, { recursive: true });
      await breakIfHolderDied(directory, name);
      return lockfile.lock(target, { realpath: false, stale: STALE_MS, onCompromised }).catch(async (error) => {
        if (codeOf(error) !== 'ELOCKED') throw error;
        await onWait?.();
        return sleep(POLL_MS, undefined, { signal });
      });
    });
  }
  const holder = holderName(name, process.pid);
  try {
    await explainingFaults(directory, async () => {
      for (const former of await holdersOf(directory, name)) await removeEntry(directory, former);
      await fs.writeFile(path.join(directory, holder), '');
    });
    return await work(AbortSignal.any([signal, lost.signal]));
  } finally {
    if (!lost.signal.aborted) {
      await removeEntry(directory, holder);
      await release();
    }
  }
}

export async function isLocked(directory: string): Promise<boolean> {
  const held = (['keywords', 'meaning'] satisfies LockName[]).map(async (name) => {
    await breakIfHolderDied(directory, name);
    return lockfile.check(path.join(directory, name), { realpath: false, stale: STALE_MS });
  });
  return (await Promise.all(held)).includes(true);
}
