import type { Node } from 'web-tree-sitter';
import type { Definition } from '../chunk';
import { field, found, type Found, type Grammar, type Surroundings } from '../grammars/grammar';
import { DEEPEST_NESTING, LimitExceeded, LONGEST_NAME } from '../limits';
import type { Lines, Span } from '../lines';
import type { Survey } from './survey';

/** A definition, or a block such as a namespace or an `impl` that only qualifies the names within it. */
export type Region = Omit<Definition, 'kind'> & { kind: Found['kind'] };

/** A region, with what its rule found and the span of its code. */
export interface Outlined extends Span {
  region: Region;
  found: Found;
}

interface Frame extends Surroundings {
  end: number;
  names: string[];
  /** The row of its name. */
  row?: number;
  /** The body of a module may be a node that is a closure elsewhere. */
  isModule?: boolean;
  hasMethods?: boolean;
}

const TYPES = new Set<Found['kind']>(['class', 'interface', 'enum']);
const FUNCTIONS = new Set<Found['kind']>(['function', 'method', 'macro']);

/** The regions of a file, each before those within it. */
export function outline({ candidates, leading }: Survey, grammar: Grammar, lines: Lines, path: string): Outlined[] {
  const outlined: Outlined[] = [];
  const closures = new Set(grammar.closures?.split(' '));
  const file: Frame = { end: Infinity, names: [], local: false, path };
  const frames: Frame[] = [];
  for (const { node, type } of candidates) {
    while ((frames.at(-1) ?? file).end <= node.startIndex) frames.pop();
    if (frames.length > DEEPEST_NESTING) throw new LimitExceeded(`it nests more than ${DEEPEST_NESTING} levels deep`);
    const frame = frames.at(-1) ?? file;
    const all = definedBy(node, type, grammar, frame);
    for (const each of all) {
      const region = regionOf(each, node, frame, leading, lines);
      const entry = { region, found: each, start: node.startIndex, end: each.end ?? node.endIndex };
      if (!(grammar.joinsClauses && joinClause(outlined, entry))) outlined.push(entry);
    }
    const [first] = all;
    if (first && !first.leaf && all.length === 1) frames.push(frameOf(first, node, frame));
    else if (!frame.local && closures.has(type) && !(frame.isModule && frame.end === node.endIndex)) {
      frames.push({ ...frame, end: node.endIndex, local: true });
    }
  }
  return outlined;
}

function definedBy(node: Node, type: string, grammar: Grammar, frame: Frame): Found[] {
  const rule = grammar.definitions[type] ?? (frame.local ? undefined : grammar.outerDefinitions?.[type]);
  const result = typeof rule === 'string' ? found(field(node, 'name'), rule) : rule?.(node, frame);
  if (!result) return [];
  return (Array.isArray(result) ? result : [result]).filter(
    (each): each is Found =>
      !!each?.name && each.name !== '_' && each.name.length <= LONGEST_NAME && !each.name.includes('\n'),
  );
}

function regionOf(each: Found, node: Node, frame: Frame, leading: Uint8Array, lines: Lines): Region {
  let firstRow = Math.min(node.startPosition.row, each.row);
  // If it starts on the same row as the definition around it, the comment above belongs to that outer definition.
  while (firstRow !== frame.row && leading[firstRow - 1]) firstRow--;
  return {
    name: each.name,
    kind: each.kind === 'function' && frame.hasMethods ? 'method' : each.kind,
    line: each.row + 1,
    startLine: firstRow + 1,
    endLine: Math.max(each.row, lines.lastRowBefore(each.end ?? node.endIndex)) + 1,
    container: each.qualifiers?.length ? [...frame.names, ...each.qualifiers] : frame.names,
    ...(each.declarationOnly && { declarationOnly: true }),
  };
}

function frameOf({ name, row, kind, qualifiers = [], end, hasMethods }: Found, node: Node, around: Frame): Frame {
  return {
    end: Math.max(end ?? 0, node.endIndex),
    names: [...around.names, ...qualifiers, name],
    local: FUNCTIONS.has(kind) || (around.local && !TYPES.has(kind)),
    parent: kind,
    path: around.path,
    row,
    isModule: kind === 'module',
    hasMethods: hasMethods ?? TYPES.has(kind),
  };
}

/**
 * Merges a clause into an earlier region of the same function, and tells whether it did. One signature may declare
 * several names, so it looks further back than the last region.
 */
function joinClause(outlined: Outlined[], { region: clause, end }: Outlined): boolean {
  const last = outlined.at(-1);
  const joined = outlined
    .slice(-8)
    .findLast((entry) => entry.region.name === clause.name && (entry === last || entry.region.declarationOnly));
  const earlier = joined?.region;
  if (!earlier || !FUNCTIONS.has(earlier.kind) || earlier.container.join() !== clause.container.join()) return false;
  earlier.endLine = Math.max(earlier.endLine, clause.endLine);
  joined.end = Math.max(joined.end, end);
  if (!clause.declarationOnly) delete earlier.declarationOnly;
  return true;
}
