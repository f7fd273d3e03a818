import { blank } from '../grammars/grammar';
import { javascript } from '../grammars/javascript';
import type { Layout, ParseCode, Piece } from '../layout';
import { LimitExceeded, LONGEST_WHOLE_LINE } from '../limits';
import { firstIndex, overlapping, type Lines, type Span } from '../lines';

/** Whether a `<script>` with this `type` holds JavaScript. It may also hold JSON or a template. */
export const isJavaScript = (type = '') => /^\s*(?:module\s*)?$|(?:java|ecma)script|babel|jsx/i.test(type);

export const isMinified = (script: string) => script.split('\n').some((line) => line.length > LONGEST_WHOLE_LINE);

/**
 * Parses the scripts in place. If they exceed a limit, it returns undefined, so that the page is still laid out without
 * them.
 */
export async function parseScripts(lines: Lines, scripts: Span[], parseCode: ParseCode): Promise<Layout | undefined> {
  if (scripts.length === 0) return undefined;
  let source = '';
  for (const { start, end } of scripts) {
    // The semicolon, in place of the tag's `>`, separates two scripts on one line.
    source += `${blank(lines.text.slice(source.length, start - 1))};${lines.text.slice(start, end)}`;
  }
  try {
    return await parseCode(javascript, source + blank(lines.text.slice(source.length)));
  } catch (error) {
    if (error instanceof LimitExceeded) return undefined;
    throw error;
  }
}

/** Whether a script is worth indexing. A one-liner that defines nothing is boilerplate, such as a visit counter. */
export function isSearched({ start, end }: Span, lines: Lines, parsed: Layout | undefined): boolean {
  if (lines.text.slice(start, end).includes('\n')) return true;
  const definitions = parsed?.definitions ?? [];
  const line = lines.rowAt(start) + 1;
  return definitions[firstIndex(definitions.length, (at) => (definitions[at]?.line ?? 0) >= line)]?.line === line;
}

/** The layout of a page in which the spans of `code` are cut and described as `parsed` has it. */
export function withScripts(page: Layout, parsed: Layout | undefined, code: Span[], lines: Lines): Layout {
  for (const { start, end } of code) {
    const firstRow = lines.rowAt(start) + 1;
    if (parsed)
      page.cutCosts.set(parsed.cutCosts.subarray(firstRow, lines.rowAt(end)), Math.min(firstRow, lines.count));
  }
  return {
    cutCosts: page.cutCosts,
    definitions: [...page.definitions, ...(parsed?.definitions ?? [])].sort((a, b) => a.line - b.line),
    facts: parsed?.facts,
    describe(piece) {
      const within = overlapping(code, piece);
      const { scope = [], summary = '', inert = [] } = (within.length > 0 && parsed?.describe?.(piece)) || {};
      return {
        ...(scope.length > 0 ? { scope } : page.describe?.(piece)),
        summary,
        inert: [...aroundCode(within, piece), ...inert].sort((a, b) => a - b),
      };
    },
  };
}

/** The offsets, in pairs, of the markup and text of a piece: a name in there is no reference. */
function aroundCode(code: Span[], piece: Piece): number[] {
  const edges = code.flatMap(({ start, end }) => [Math.max(start, piece.start), Math.min(end, piece.end)]);
  return [piece.start, ...edges, piece.end].map((offset) => offset - piece.start);
}
