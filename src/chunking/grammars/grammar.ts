import type { Node } from 'web-tree-sitter';
import type { SymbolKind } from '../chunk';
import type { GraphRules } from './graph-rules';

export interface Found {
  name: string;
  /** The row that holds the name. */
  row: number;
  /** Where the name starts. */
  at?: number;
  /**
   * A `function` within a type becomes a `method`. A `scope` is no definition, and only qualifies the names within it.
   */
  kind: SymbolKind | 'scope';
  /** Names that the definition itself puts before its own: a receiver, the `A` of `A::b`. */
  qualifiers?: string[];
  declarationOnly?: boolean;
  /** Reading it runs it. */
  isGetter?: boolean;
  /** It is its module's main export and has no name in the code, so `name` is taken from the file's. */
  isUnnamed?: boolean;
  /** Whether the functions within it are methods, where its kind does not tell. */
  hasMethods?: boolean;
  /** Set if definitions within its node are its siblings and not its members, as in `a = b = 1`. */
  leaf?: boolean;
  /** Where it ends, if that is beyond the node. */
  end?: number;
}

export interface Surroundings {
  /** Within the body of a function. */
  local: boolean;
  /** The kind of the nearest definition around. */
  parent?: Found['kind'];
  /** The path of the file. */
  path: string;
}

/** How to find what a node defines. A bare kind is shorthand for a node whose `name` field holds the name. */
export type DefinitionRule =
  Found['kind'] | ((node: Node, surroundings: Surroundings) => Found | (Found | undefined)[] | undefined);

/** How to read one tree-sitter grammar. Lists are node types, with spaces between. */
export interface Grammar {
  /** The path in node_modules of its `tree-sitter-NAME.wasm`. The build finds it here, and copies it to dist/grammars. */
  wasm: string;
  /** Picks another grammar file where a file's text needs one. */
  wasmFor?: (text: string) => string | undefined;
  /** The language's standard names. An answer may use them to explain code that does not contain them. */
  wellKnown?: string;
  /**
   * The names of the language and its tools that look like identifiers but are ordinary words in prose, such as
   * `NumPy`.
   */
  products?: string;
  /** Nodes that define a name wherever they stand. */
  definitions: Record<string, DefinitionRule>;
  /** Nodes that define a name only outside functions. */
  outerDefinitions?: Record<string, DefinitionRule>;
  /** Nameless functions and blocks, whose variables are local too. */
  closures?: string;
  comments: string;
  strings: string;
  /** Code within strings. */
  interpolations?: string;
  /** Code within strings for which the grammar has no node. */
  bareInterpolation?: RegExp;
  /** What belongs to the definition below it: decorators, attributes. */
  preambles?: string;
  /** Narrows `preambles` where the type of a node does not tell. */
  preambleText?: RegExp;
  /** Tells by the text before it on its row, and the row itself, whether a string is documentation. */
  docString?: RegExp;
  /** Adjacent clauses of one name are one definition. */
  joinsClauses?: true;
  /** Blanks out what would mislead the parser, leaving every offset as it is. */
  prepare?: (text: string) => string;
  /** The rows that `prepare` blanks are markup, to be cut as text. */
  embedded?: true;
  graph?: GraphRules;
}

export function found(name: Node | null | undefined, kind: Found['kind'], more?: Partial<Found>): Found | undefined {
  if (!name) return undefined;
  const { text } = name;
  const at = name.startIndex + (more?.name ? Math.max(0, text.lastIndexOf(more.name)) : 0);
  return { name: text, row: name.startPosition.row, at, kind, ...more };
}

export function field(node: Node | null | undefined, name: string): Node | undefined {
  return node?.childForFieldName(name) ?? undefined;
}

export function childOfType(node: Node | null | undefined, ...types: string[]): Node | undefined {
  return node?.namedChildren.find((child) => types.includes(child.type));
}

/** The names that a pattern binds, in order. `partsOf` gives the patterns within one, and nothing for a name. */
export function boundNames(
  pattern: Node | undefined,
  partsOf: (node: Node) => (Node | undefined)[] | undefined,
): Node[] {
  const names: Node[] = [];
  const pending = [pattern];
  while (pending.length) {
    const node = pending.pop();
    const parts = node && partsOf(node);
    if (parts) for (const part of parts.toReversed()) pending.push(part);
    else if (node?.type.includes('identifier')) names.push(node);
  }
  return names;
}

/** A function that is only declared unless it has a `body` field. */
export function callable(node: Node): Found | undefined {
  return found(field(node, 'name'), 'function', { declarationOnly: !field(node, 'body') });
}

/** For languages in which only the spelling tells a constant. */
export function valueKind(name: string): SymbolKind {
  return /^_*[A-Z][A-Z\d_]*$/.test(name) ? 'constant' : 'variable';
}

/** Splits `a.b.c` into a name and its qualifiers. */
export function qualified(path: string, separator: string | RegExp): Pick<Found, 'name' | 'qualifiers'> {
  const qualifiers = path
    .split(separator)
    .map((part) => part.trim())
    .filter(Boolean);
  return { name: qualifiers.pop() ?? '', qualifiers };
}

export function blank(text: string): string {
  return text.replace(/[^\n]+/g, (line) => ' '.repeat(line.length));
}
