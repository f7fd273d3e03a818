// "Summarize this file" has no word to search by. What the file defines answers it better than its first lines do.
import type { SymbolDefinition, Trail } from '../../engine/index';
import { isStopWord, tokensOf } from '../../text/words';
import type { Attachment } from '../answer';
import type { CurrentFiles } from './current-files';
import { withLines, type LookupResult } from './lookups';

const MAX_ENTRIES = 40;
const SUMMARY_WORD =
  /^(?:summari[sz]e|summary|explain|describe|overview|outline|purpose|contents?|contains?|defines?|give|tell|please|whole|entire|current|open|active|file|module|script|document|code|s)$/;

/** The contents of the one attached file, if the question asks for no more than that. */
export async function contentsOf(
  question: string,
  attachments: Attachment[],
  files: CurrentFiles,
): Promise<LookupResult | undefined> {
  const [file, ...others] = attachments;
  if (file?.kind !== 'file' || others.length > 0) return undefined;
  const { path } = file;
  const inPath = tokensOf(path.toLowerCase());
  const isGeneral = (word: string) => isStopWord(word) || SUMMARY_WORD.test(word) || inPath.includes(word);
  if (!tokensOf(question.toLowerCase()).every(isGeneral)) return undefined;

  const all = withDepths(await files.index.definitionsIn(path));
  if (all.length < 2) return undefined;
  const outermost = all.toSorted((a, b) => a.depth - b.depth).slice(0, MAX_ENTRIES);
  const entries = all.filter((entry) => outermost.includes(entry));
  const trail: Trail = { kind: 'contents', subject: path, entries, omitted: all.length - entries.length };
  return { trail, passages: (await withLines(entries, files)).map(({ source }) => source) };
}

/**
 * Turns definitions into trail entries with their nesting depth. A function's local definitions and a class's fields
 * are left out.
 */
function withDepths(definitions: SymbolDefinition[]): Trail['entries'] {
  return definitions.flatMap(({ path, line, name, kind, container }) => {
    const around = definitions.filter((other) => other.line < line && line <= other.endLine);
    const isLocal = around.some((other) => other.kind === 'function' || other.kind === 'method');
    if (isLocal || (around.length > 0 && kind === 'variable')) return [];
    const symbol = kind === 'section' ? name : [...container.slice(-1), name].join('.');
    return { path, line, symbol, depth: around.length };
  });
}
