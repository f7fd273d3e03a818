import type * as LanceDb from '@lancedb/lancedb';
import { codeOf, messageOf } from '../text/errors';

export type Lance = typeof LanceDb;

/**
 * LanceDB's loader tries several places and chains their errors. An error from a place that had the binary says more
 * than a "not found".
 */
function reasonOf(error: unknown): string {
  const causes: Error[] = [];
  for (let link = error; link instanceof Error && link.cause instanceof Error; link = link.cause)
    causes.push(link.cause);
  if (causes.length === 0) return messageOf(error);
  return causes.find((cause) => codeOf(cause) !== 'MODULE_NOT_FOUND')?.message ?? 'its binary is not installed';
}

/** Loaded on demand, so that a platform without its binary gets an explanation and not a crash at start-up. */
export async function loadLance(): Promise<Lance> {
  // LanceDB's warnings are about its own internals, and it reads this variable once, when it loads.
  process.env.LANCEDB_LOG ??= 'error';
  try {
    return await import('@lancedb/lancedb');
  } catch (error) {
    const platform = `${process.platform}-${process.arch}`;
    const advice =
      platform === 'darwin-x64' ? 'LanceDB has no build for Intel Macs.' : `Install Codecite's ${platform} package.`;
    throw new Error(`LanceDB cannot load on ${platform}: ${reasonOf(error)}. ${advice}`, { cause: error });
  }
}
