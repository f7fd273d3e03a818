import { z } from 'zod';
import { decode } from './decode';
import { FileRejected } from './limits';
import { joinParts } from './parts';
import type { Document, WorkspaceOptions } from './workspace';

const lenient = <Schema extends z.ZodType>(schema: Schema) => schema.optional().catch(undefined);
const source = z.union([z.string(), z.array(z.string()).transform((lines) => lines.join(''))]);

const cell = z.object({
  cell_type: z.string(),
  source: lenient(source),
  /** Format 3 keeps code here, and has headings as cells of their own. */
  input: lenient(source),
  level: lenient(z.int().min(1).max(6)),
  metadata: lenient(z.object({ vscode: z.object({ languageId: z.string() }) })),
});

const notebook = z.object({
  cells: z.array(cell).optional(),
  worksheets: z.array(z.object({ cells: z.array(cell) })).optional(),
  metadata: lenient(
    z.object({
      language_info: lenient(z.object({ name: z.string() })),
      kernelspec: lenient(z.object({ language: z.string() })),
    }),
  ),
});

/** The cells of a Jupyter notebook without their outputs. Empty cells keep their number, as in the editor. */
export function readNotebook(bytes: Buffer, options: WorkspaceOptions): Document {
  const { cells, worksheets, metadata } = parse(decode(bytes, options.encoding) ?? '');
  const all = cells ?? worksheets?.flatMap((sheet) => sheet.cells);
  if (!all) throw new FileRejected('broken notebook: it has no list of cells');
  const kernel = metadata?.language_info?.name ?? metadata?.kernelspec?.language ?? 'python';
  return joinParts(
    all.map((one, index) => ({
      cell: index + 1,
      language: languageOf(one, kernel),
      text: (one.level ? `${'#'.repeat(one.level)} ` : '') + withoutPictures(one.source ?? one.input ?? ''),
    })),
  );
}

function parse(text: string): z.infer<typeof notebook> {
  try {
    return notebook.parse(JSON.parse(text));
  } catch (error) {
    if (/^<{7} /m.test(text)) throw new FileRejected('broken notebook: it holds a merge conflict');
    throw new FileRejected(
      `broken notebook: ${error instanceof SyntaxError ? 'not valid JSON' : "not in Jupyter's format"}`,
    );
  }
}

function languageOf({ cell_type: type, metadata }: z.infer<typeof cell>, kernel: string): string {
  if (type === 'code') return (metadata?.vscode.languageId ?? kernel).toLowerCase();
  return type === 'raw' ? 'text' : 'markdown';
}

function withoutPictures(text: string): string {
  return text.replace(/(data:image\/[\w+.-]+;base64,)[\w+/=]+/g, '$1…');
}
