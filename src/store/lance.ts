import type * as LanceDb from '@lancedb/lancedb';
import { messageOf } from '../text/errors';

export type Lance = typeof LanceDb;

/** Loaded on demand, so that a platform without its binary gets an explanation and not a crash at start-up. */
export async function loadLance(): Promise<Lance> {
  // Its warnings are about its own internals, and it reads this variable once, when it loads.
  process.env.LANCEDB_LOG ??= 'error';
  try {
    return await import('@lancedb/lancedb');
  } catch (error) {
    const platform = `${process.platform}-${process.arch}`;
    const advice =
      platform === 'darwin-x64' ? 'LanceDB has no build for Intel Macs.' : `Install Codecite's ${platform} package.`;
    let cause = error;
    while (cause instanceof Error && cause.cause) cause = cause.cause;
    throw new Error(`LanceDB cannot load on ${platform}: ${messageOf(cause).split('\n')[0]}. ${advice}`, {
      cause: error,
    });
  }
}
