import { messageOf } from '../text/errors';
import type { LockName } from './lock';

const NO_SPACE = /no space|not enough space|quota|file too large|ENOSPC|EDQUOT|EFBIG/i;
const NO_ACCESS = /denied|not permitted|read-only|EACCES|EPERM|EROFS/i;
/** LanceDB's "generic memory error" is about a file that it has read, not about a lack of memory. */
const CONTENTION = /too many open|conflict|(?<!generic )memory|exhausted|busy|another process|EMFILE|ENFILE/i;

/** What repairing needs of a table. */
export interface Repairable {
  lock: LockName;
  state(): Promise<string>;
  discard(): Promise<void>;
}

/**
 * Explains to the user an error whose cause is not damage to the index, such as a full disk. Undefined for any other
 * error.
 */
export function transientCause(error: unknown, directory: string): string | undefined {
  // Paths are removed first, so that a word in a folder's name is not mistaken for the cause.
  const message = messageOf(error)
    .replaceAll(directory.slice(1), '')
    .replace(/\S*[/\\]\S*/g, '');
  if (NO_SPACE.test(message))
    return `There is no room to write in ${directory}. Free some disk space ("codecite clean" can help), or lift a limit on the size of files (ulimit -f).`;
  if (NO_ACCESS.test(message))
    return `Access to ${directory} was refused. Check its permissions, or use another index folder.`;
  return CONTENTION.test(message) ? messageOf(error) : undefined;
}

/** Runs work on the index folder's own files, and rewords errors about disk space or access for the user. */
export async function explainingFaults<Result>(directory: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const fault = error instanceof Error && 'syscall' in error && transientCause(error, directory);
    throw fault ? new Error(fault, { cause: error }) : error;
  }
}

/** LanceDB failed. Unless the cause lies outside the files, a fault that repeats means that the table is damaged. */
export class StoreFault extends Error {
  readonly isTransient: boolean;

  constructor(
    readonly table: Repairable,
    directory: string,
    cause: unknown,
  ) {
    const transient = transientCause(cause, directory);
    super(transient ?? messageOf(cause), { cause });
    this.isTransient = transient !== undefined;
  }
}
