import fs from 'node:fs/promises';
import { z } from 'zod';
import { messageOf } from '../text/errors';
import { decode } from '../workspace/decode';

const relativePath = z.string().transform((path) => path.trim().replaceAll('\\', '/').replace(/^\.\//, ''));
const labelledQuery = z.object({ query: z.string().trim().min(1), files: z.array(relativePath).min(1) });
const labelledSet = z.object({ queries: z.array(labelledQuery).min(1) });

export type LabelledQuery = z.infer<typeof labelledQuery>;

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`${file} is not JSON: ${messageOf(error)}. "codecite help eval" shows the format.`, {
      cause: error,
    });
  }
}

export async function readLabelledSet(file: string): Promise<LabelledQuery[]> {
  const bytes = await fs.readFile(file).catch((error: unknown) => {
    throw new Error(`${file} cannot be read (${messageOf(error)}). Give the path of a labelled set.`);
  });
  const set = labelledSet.safeParse(parseJson(decode(bytes) ?? '', file));
  if (set.success) return set.data.queries;
  throw new Error(`${file} is no labelled set. Each query needs "query" and "files".\n${z.prettifyError(set.error)}`);
}
