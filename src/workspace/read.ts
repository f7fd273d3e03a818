import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '../text/errors';
import { extractedFormatOf, type ExtractedFormat } from '../text/extracted';
import { decode } from './decode';
import { isGone, LINK_REASON, SPECIAL_FILE_REASON, unreadable } from './faults';
import { checkTextLength, LIMITS, megabytes, FileRejected } from './limits';
import { generatedFileReason } from './generated-files';
import type { Ocr } from './ocr/scanned-document';
import { stepsOf } from './paths';
import { rootScope, scopeFinder, verdictOn } from './scope';
import { secretByContent, secretByName } from './secrets';
import type { Document, Reading, WorkspaceOptions } from './workspace';

export interface ReadOptions extends WorkspaceOptions {
  /** The folder of the bundles and of the files that they load. */
  assets?: string;
  /** Absent while OCR is off. */
  ocr?: Ocr;
}

type Reader = (bytes: Buffer, options: ReadOptions) => Promise<Document>;

/** Each is loaded on first use: the libraries are large, and most folders hold no such file. */
const DOCUMENT_READERS: Record<ExtractedFormat, Reader> = {
  notebook: async (bytes, options) => (await import('./notebook')).readNotebook(bytes, options),
  pdf: async (bytes, { assets, ocr }) => (await import('./pdf/pdf')).readPdf(bytes, assets, ocr),
  docx: async (bytes) => (await import('./docx/docx')).readDocx(bytes),
  xlsx: async (bytes) => (await import('./office/xlsx')).readXlsx(bytes),
  pptx: async (bytes) => (await import('./office/pptx')).readPptx(bytes),
  odt: async (bytes) => (await import('./office/open-document')).readOdt(bytes),
  ods: async (bytes) => (await import('./office/ods')).readOds(bytes),
  odp: async (bytes) => (await import('./office/open-document')).readOdp(bytes),
  rtf: async (bytes) => (await import('./rtf/rtf')).readRtf(bytes),
  svg: async (bytes) => (await import('./diagrams/svg')).readSvg(bytes),
  drawio: async (bytes) => (await import('./diagrams/drawio')).readDrawio(bytes),
  image: async (bytes, { ocr }) => (await import('./ocr/scanned-document')).readPicture(bytes, ocr),
};

function readerOf(file: string): Reader | undefined {
  const format = extractedFormatOf(file);
  return format && DOCUMENT_READERS[format];
}

/** Whether the file's text must be extracted, which can take far more memory than its size suggests. */
export const needsExtraction = (file: string) => readerOf(file) !== undefined;

/** The text of one file, or why there is none. Never rejects. Whether the file counts at all is for `Workspace` to say. */
export async function readDocument(root: string, file: string, options: ReadOptions = {}): Promise<Reading> {
  try {
    const steps = stepsOf(file);
    if (!steps) throw new FileRejected('outside the workspace');
    refuseIf(secretByName(steps.join('/')));
    // An SVG that a .codeciteignore names is wanted as source: it may be an icon, without a word in it.
    const reader = extractedFormatOf(file) === 'svg' && isForceIncluded(root, steps) ? undefined : readerOf(file);
    const document = reader
      ? await extract(reader, readBytes(root, steps, LIMITS.documentBytes), options)
      : readText(root, steps, options);
    return { outcome: 'read', document };
  } catch (error) {
    // The error is matched by name, because a module loader may give a lazily loaded reader its own copy of the class.
    if (error instanceof Error && error.name === 'FileRejected') return { outcome: 'skipped', reason: error.message };
    if (isGone(error)) return { outcome: 'gone' };
    return { outcome: 'skipped', reason: unreadable(error), ...(codeOf(error) && { isTransient: true }) };
  }
}

async function extract(reader: Reader, bytes: Buffer, options: ReadOptions): Promise<Document> {
  if (bytes.length === 0) return { text: '' };
  if (/^version https:\/\/git-lfs/.test(bytes.toString('latin1', 0, 32))) {
    throw new FileRejected('only a Git LFS pointer: run `git lfs pull`');
  }
  const document = await reader(bytes, options);
  checkTextLength(document.text.length);
  return document;
}

function readText(root: string, steps: string[], options: WorkspaceOptions): Document {
  const text = decode(readBytes(root, steps, LIMITS.textBytes), options.encoding);
  if (text === undefined) throw new FileRejected('binary file');
  refuseIf(secretByContent(text));
  const generatedReason = generatedFileReason(steps.join('/'), text);
  if (generatedReason && !isForceIncluded(root, steps)) throw new FileRejected(generatedReason);
  return { text };
}

function isForceIncluded(root: string, steps: string[]): boolean {
  const verdict = verdictOn(scopeFinder(rootScope(root, { isExcluded: () => false, nestedRoots: [] })), steps);
  return verdict.kind === 'included' && verdict.isForceIncluded;
}

function refuseIf(reason: string | undefined): void {
  if (reason) throw new FileRejected(reason);
}

export function readBytes(root: string, steps: string[], limit: number): Buffer {
  let file = root;
  for (const step of steps) {
    file = path.join(file, step);
    if (fs.lstatSync(file).isSymbolicLink()) throw new FileRejected(LINK_REASON);
  }
  // Without O_NONBLOCK, opening a pipe waits for a writer for ever.
  const descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK | fs.constants.O_NOFOLLOW);
  try {
    const stats = fs.fstatSync(descriptor);
    if (!stats.isFile()) throw new FileRejected(SPECIAL_FILE_REASON);
    if (stats.size > limit) throw new FileRejected(`too large: over the limit of ${megabytes(limit)}`);
    return fs.readFileSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
