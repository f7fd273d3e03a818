import type { Node } from 'web-tree-sitter';
import type { Grammar } from '../grammars/grammar';
import type { Lines, Span } from '../lines';

export interface Comment extends Span {
  docString?: true;
}

/** Asking a node for its type is a call into WebAssembly, so it is asked once. */
export interface TypedNode {
  node: Node;
  type: string;
}

export interface Survey {
  /** Nodes that may define a name or open a local scope, outermost first. */
  candidates: TypedNode[];
  /** Nodes that may declare something for the code graph, outermost first. */
  declaring: TypedNode[];
  /** Comments and the text of strings, in order and without overlap. */
  inert: Span[];
  /** Comments and doc strings, in order. */
  comments: Comment[];
  /** By row, whether it holds only a comment or a decorator, and so belongs to what follows. */
  leading: Uint8Array;
}

const typesIn = (list: string | undefined) => new Set(list?.split(' '));

/** Collects all that is needed of a tree in one walk, which runs within WebAssembly. */
export function survey(root: Node, grammar: Grammar, lines: Lines): Survey {
  const candidates = new Set([
    ...Object.keys({ ...grammar.definitions, ...grammar.outerDefinitions }),
    ...typesIn(grammar.closures),
  ]);
  const [comments, strings] = [typesIn(grammar.comments), typesIn(grammar.strings)];
  const [interpolations, preambles] = [typesIn(grammar.interpolations), typesIn(grammar.preambles)];
  const declaring = new Set(Object.keys(grammar.graph?.declarations ?? {}));
  const result: Survey = {
    candidates: [],
    declaring: [],
    inert: [],
    comments: [],
    leading: new Uint8Array(lines.count),
  };
  const inert = inertCollector(result.inert);
  const addComment = (comment: Comment) => {
    if (comment.start >= (result.comments.at(-1)?.end ?? 0)) result.comments.push(comment);
  };
  const wanted = new Set([...candidates, ...declaring, ...comments, ...strings, ...interpolations, ...preambles]);
  // Node types by id. A keyword such as `class` or `string` can share its type name with a node, so keywords get an
  // empty type.
  const namedTypes: string[] = [];
  for (const node of root.descendantsOfType([...wanted])) {
    const { typeId, startIndex: start } = node;
    const type = (namedTypes[typeId] ??= node.isNamed ? node.type : '');
    if (candidates.has(type)) result.candidates.push({ node, type });
    if (declaring.has(type)) result.declaring.push({ node, type });
    if (comments.has(type)) {
      const span = { start, end: node.endIndex };
      inert.enter(span, true);
      addComment(span);
      markComment(result.leading, lines, span);
    } else if (strings.has(type)) {
      const span = { start, end: node.endIndex };
      inert.enter(span, true);
      const rowStart = lines.start(node.startPosition.row);
      if (grammar.docString?.test(lines.text.slice(rowStart, Math.min(start + 4, rowStart + 200))))
        addComment({ ...span, docString: true });
    } else if (interpolations.has(type)) {
      inert.enter({ start, end: node.endIndex }, false);
    } else if (preambles.has(type) && (grammar.preambleText?.test(lines.text.slice(start, start + 20)) ?? true)) {
      const before = lines.text.slice(lines.contentStart(node.startPosition.row), start);
      if (/^(?:$|@|template\s*$)/.test(before)) markLeading(result.leading, lines, { start, end: node.endIndex });
    }
  }
  inert.enter({ start: Infinity, end: Infinity }, false);
  const { bareInterpolation } = grammar;
  if (bareInterpolation)
    result.inert = result.inert.flatMap((span) => splitAroundCode(bareInterpolation, span, lines.text));
  return result;
}

function splitAroundCode(code: RegExp, { start, end }: Span, text: string): Span[] {
  if (text[start] === '/') return [{ start, end }];
  const spans: Span[] = [];
  let from = start;
  for (const match of text.slice(start, end).matchAll(code)) {
    spans.push({ start: from, end: start + match.index });
    from = start + match.index + match[0].length;
  }
  return [...spans, { start: from, end }];
}

function markComment(leading: Uint8Array, lines: Lines, span: Span): void {
  const row = lines.rowAt(span.start);
  if (lines.contentStart(row) < span.start) return;
  markLeading(leading, lines, span);
  // Some styles leave a blank line below a doc comment. One that opens the file is about the file.
  const below = lines.lastRowBefore(span.end) + 1;
  const isDoc = row > 2 && /^\/\*\*\s/.test(lines.text.slice(span.start, span.start + 4));
  if (isDoc && leading[below - 1] && lines.isBlank(below) && /^\s*[\w@]/.test(lines.at(below + 1))) leading[below] = 1;
}

function markLeading(leading: Uint8Array, lines: Lines, { start, end }: Span): void {
  const lastRow = lines.lastRowBefore(end);
  const codeFollows = /^\s*(?!\/\/|#)\S/.test(lines.text.slice(end, lines.end(lastRow)));
  leading.fill(1, lines.rowAt(start), codeFollows ? lastRow : lastRow + 1);
}

/** Flattens strings within interpolations within strings. Spans must be entered outermost first. */
function inertCollector(spans: Span[]) {
  const open: { end: number; inert: boolean }[] = [];
  let position = 0;
  const advance = (to: number) => {
    if (open.at(-1)?.inert && to > position) spans.push({ start: position, end: to });
    position = Math.max(position, to);
  };
  return {
    enter({ start, end }: Span, inert: boolean) {
      for (let top = open.at(-1); top && top.end <= start; top = open.at(-1)) {
        advance(top.end);
        open.pop();
      }
      advance(start);
      open.push({ end, inert });
    },
  };
}
