import fs from 'node:fs/promises';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { codeOf } from '../text/errors';
import type { WorkspaceOptions } from '../workspace/workspace';
import { MANIFEST } from './directory';
import { explainingFaults } from './fault';

/** Raise it when older rows would be misread, as after a change to the tables or the terms: they are then built again. */
export const INDEX_FORMAT = 1;

export interface Manifest {
  format: number;
  root: string;
  /** The editor's last settings, which the CLI follows so that the two do not undo each other's work. */
  workspace: WorkspaceOptions;
  /** The most chunks that the folder has held lately. */
  peak?: { chunks: number; time: number };
}

const fieldsOf = (value: unknown) => (value ?? {}) as Record<string, unknown>;
const isText = (value: unknown) => typeof value === 'string';

/** The manifest is validated by hand, since loading a schema library would slow down every command. */
function parse(stored: unknown): Manifest | undefined {
  const { format, root, workspace, peak } = fieldsOf(stored);
  if (typeof format !== 'number') return undefined;
  const { exclude, encoding, ocrLanguages } = fieldsOf(workspace);
  const { chunks, time } = fieldsOf(peak);
  return {
    format,
    root: isText(root) ? root : '',
    workspace: {
      exclude: Array.isArray(exclude) ? exclude.filter(isText) : undefined,
      encoding: isText(encoding) ? encoding : undefined,
      ocrLanguages: isText(ocrLanguages) ? ocrLanguages : undefined,
    },
    peak: typeof chunks === 'number' && typeof time === 'number' ? { chunks, time } : undefined,
  };
}

/**
 * Undefined when there is none, or none that can be understood. In a manifest of a newer format, only `format` can be
 * relied on.
 */
export async function readManifest(directory: string): Promise<Manifest | undefined> {
  try {
    return parse(JSON.parse(await fs.readFile(path.join(directory, MANIFEST), 'utf8')));
  } catch (error) {
    if (error instanceof SyntaxError || codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

export function writeManifest(directory: string, manifest: Manifest): Promise<void> {
  return explainingFaults(directory, async () => {
    const created = await fs.mkdir(directory, { recursive: true });
    // An index inside a repository must never be committed. A folder that was there before may hold the user's files.
    if (created) await fs.writeFile(path.join(directory, '.gitignore'), '*\n');
    await writeFileAtomic(path.join(directory, MANIFEST), JSON.stringify(manifest, null, 2), { fsync: false });
  });
}
