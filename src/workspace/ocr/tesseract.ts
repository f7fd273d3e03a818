import { execFile } from 'node:child_process';
import path from 'node:path';
import { codeOf } from '../../text/errors';
import { megabytes, LIMITS, FileRejected } from '../limits';

const HOW_TO_INSTALL =
  'Install it with `apt install tesseract-ocr`, `brew install tesseract` or `winget install UB-Mannheim.TesseractOCR`';
/**
 * On a scale to 100. Photographs and drawings give lines of stray letters, for which Tesseract reports low confidence.
 */
const MIN_LINE_CONFIDENCE = 50;
/** Finds the columns of a page, and which way is up. */
const AUTOMATIC_LAYOUT = ['--psm', '1'];
const SPACE_INSIDE_CHINESE_OR_JAPANESE =
  /(?<=[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}]) (?=[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}])/gu;

function runTesseract(args: string[], input?: Uint8Array): Promise<string> {
  const { PATH = '', ProgramFiles } = process.env;
  // Its installer for Windows does not add it to the PATH.
  const folders = ProgramFiles ? [PATH, path.join(ProgramFiles, 'Tesseract-OCR')] : [PATH];
  const options = {
    env: { ...process.env, PATH: folders.join(path.delimiter), OMP_THREAD_LIMIT: '1' },
    // Windows looks for a program in the working directory first, so that must not be the workspace.
    cwd: path.dirname(process.execPath),
    maxBuffer: 10 * LIMITS.textBytes,
    windowsHide: true,
  };
  return new Promise((resolve, reject) => {
    const child = execFile('tesseract', args, options, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else if (codeOf(error) === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER')
        reject(new FileRejected(`too large: its text is over the limit of ${megabytes(LIMITS.textBytes)}`));
      else
        reject(codeOf(error) ? (error as Error) : new FileRejected(`broken picture: ${stderr.trim().split('\n')[0]}`));
    });
    // Errors on stdin are ignored: Tesseract stops reading a picture that it cannot use, and then says why on stderr.
    child.stdin?.on('error', () => undefined).end(input);
  });
}

/** Why Tesseract cannot read these languages, such as `eng+deu`, and what to do. Nothing if it can. */
export async function tesseractProblem(languages: string): Promise<string | undefined> {
  const listing = await runTesseract(['--list-langs']).catch(() => undefined);
  if (listing === undefined) return `OCR is on, but Tesseract was not found. ${HOW_TO_INSTALL}, then index again.`;
  const installed = listing.trim().split(/\r?\n/).slice(1);
  const missing = languages.split('+').find((language) => !installed.includes(language));
  if (missing === undefined) return undefined;
  const advice = `Install its data (Debian calls it tesseract-ocr-${missing.replaceAll('_', '-')})`;
  return `OCR is on, but Tesseract lacks the language "${missing}". ${advice}, or choose from: ${installed.join(', ')}.`;
}

interface Line {
  page: number;
  paragraph: string;
  words: string[];
  confidenceSum: number;
}

/** Tesseract's table has a row for each word, with the numbers of its page, block, paragraph and line. */
function linesInTable(table: string): Line[] {
  const lines = new Map<string, Line>();
  for (const row of table.split(/\r?\n/).slice(1)) {
    const [, page, block, paragraph, number, , , , , , confidence, word = ''] = row.split('\t');
    if (word.trim() === '') continue;
    const key = [page, block, paragraph, number].join();
    const line = lines.get(key) ?? {
      page: Number(page),
      paragraph: `${block},${paragraph}`,
      words: [],
      confidenceSum: 0,
    };
    line.words.push(word);
    line.confidenceSum += Number(confidence);
    lines.set(key, line);
  }
  return [...lines.values()];
}

/**
 * The text of a picture, by page: a TIFF can have several. The caller must have checked that `picture` is one, because
 * Tesseract takes any other input for a list of files to read.
 */
export async function recognise(picture: Uint8Array, languages: string): Promise<Map<number, string>> {
  const args = ['stdin', 'stdout', '-l', languages, ...AUTOMATIC_LAYOUT, '-c', 'tessedit_create_tsv=1'];
  const lines = linesInTable(await runTesseract(args, picture));
  const pages = new Map<number, string>();
  let previous: Line | undefined;
  for (const line of lines.filter(({ words, confidenceSum }) => confidenceSum >= MIN_LINE_CONFIDENCE * words.length)) {
    const text = line.words.join(' ').replace(SPACE_INSIDE_CHINESE_OR_JAPANESE, '');
    const before = pages.get(line.page);
    pages.set(line.page, before ? `${before}${line.paragraph === previous?.paragraph ? '\n' : '\n\n'}${text}` : text);
    previous = line;
  }
  return pages;
}
