import fs from 'node:fs';
import path from 'node:path';
import { decode } from './decode';
import { isGone, LINK, SPECIAL_FILE, unreadable } from './faults';
import { LIMITS, megabytes, Refusal } from './limits';
import { stepsOf } from './paths';
import { secretByContent, secretByName } from './secrets';
import type { Document, Reading, WorkspaceOptions } from './workspace';

export async function readDocument(root: string, file: string, options: WorkspaceOptions = {}): Promise<Reading> {
  try {
    const steps = stepsOf(file);
    if (!steps) throw new Refusal('outside the workspace');
    const secret = secretByName(steps.join('/'));
    if (secret) throw new Refusal(secret);
    const document = await Promise.resolve(readText(readBytes(root, steps, LIMITS.textBytes), options));
    return { outcome: 'read', document };
  } catch (error) {
    if (error instanceof Refusal) return { outcome: 'skipped', reason: error.message };
    return isGone(error) ? { outcome: 'gone' } : { outcome: 'skipped', reason: unreadable(error), passing: true };
  }
}

function readText(bytes: Buffer, options: WorkspaceOptions): Document {
  const text = decode(bytes, options.encoding);
  if (text === undefined) throw new Refusal('binary file');
  const secret = secretByContent(text);
  if (secret) throw new Refusal(secret);
  return { text };
}

function readBytes(root: string, steps: string[], limit: number): Buffer {
  let file = root;
  for (const step of steps) {
    file = path.join(file, step);
    if (fs.lstatSync(file).isSymbolicLink()) throw new Refusal(LINK);
  }
  // Without O_NONBLOCK, opening a pipe waits for a writer for ever.
  const descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK | fs.constants.O_NOFOLLOW);
  try {
    const stats = fs.fstatSync(descriptor);
    if (!stats.isFile()) throw new Refusal(SPECIAL_FILE);
    if (stats.size > limit) throw new Refusal(`too large: over the limit of ${megabytes(limit)}`);
    return fs.readFileSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
