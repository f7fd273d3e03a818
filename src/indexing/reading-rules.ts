import { revisionOf } from '../chunking/languages';
import { extractedFormatOf, type ExtractedFormat } from '../text/extracted';

/**
 * Raise a number when the same file would now give other rows: other text, chunks, terms or facts. Files that were read
 * under a lower number are read again, while their old rows are still searched. A chunk that comes out the same keeps
 * its vector. Rows without a number count as 0. test/chunking/fingerprints.test.ts notices such a change.
 */
const READING_RULES = {
  /** For a change that touches only one language, raise the `revision` of its row in `chunking/languages.ts`. */
  everyLanguage: 1,
  /** By what the path says, so that it also reaches files that were skipped, or taken for another language. */
  byFormat: new Map<ExtractedFormat | undefined, number>([
    ['rtf', 1],
    ['svg', 1],
    ['drawio', 1],
    ['xlsx', 1],
    ['pptx', 1],
    ['odt', 1],
    ['ods', 1],
    ['odp', 1],
  ]),
};

/**
 * The version of the rules by which a file is read. It only ever grows, so that an older and a newer build that share
 * an index do not undo each other's work.
 */
export const readingRulesOf = (path: string, language: string) =>
  READING_RULES.everyLanguage + revisionOf(language) + (READING_RULES.byFormat.get(extractedFormatOf(path)) ?? 0);

export const isReadByOlderRules = ({ path, language, rules = 0 }: { path: string; language: string; rules?: number }) =>
  rules < readingRulesOf(path, language);
