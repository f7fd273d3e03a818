import type { Node } from 'web-tree-sitter';
import type { Definition } from '../chunk';
import { field, found, type Found, type Grammar, type Surroundings } from '../grammars/grammar';
import { DEEPEST_NESTING, LimitExceeded, LONGEST_NAME } from '../limits';
import type { Lines } from '../lines';
import type { Survey } from './survey';

/** A definition, or a block such as a namespace or an `impl` that only lends its name. */
export type Region = Omit<Definition, 'kind'> & { kind: Found['kind'] };

interface Frame extends Surroundings {
  end: number;
  names: string[];
  /** The body of a module may be a node that is a closure elsewhere. */
  isModule?: boolean;
  hasMethods?: boolean;
}

const TYPES = new Set<Found['kind']>(['class', 'interface', 'enum']);
const FUNCTIONS = new Set<Found['kind']>(['function', 'method', 'macro']);
const VALUES = new Set<Found['kind']>(['constant', 'variable', 'type']);

/** The regions of a file, each before those within it. */
export function outline({ candidates, leading }: Survey, grammar: Grammar, lines: Lines): Region[] {
  const regions: Region[] = [];
  const closures = new Set(grammar.closures?.split(' '));
  const file: Frame = { end: Infinity, names: [], local: false };
  const frames: Frame[] = [];
  for (const node of candidates) {
    while ((frames.at(-1) ?? file).end <= node.startIndex) frames.pop();
    if (frames.length > DEEPEST_NESTING) throw new LimitExceeded(`it nests more than ${DEEPEST_NESTING} levels deep`);
    const frame = frames.at(-1) ?? file;
    const all = definedBy(node, grammar, frame);
    for (const each of all) {
      const region = regionOf(each, node, frame, leading, lines);
      if (!(grammar.joinsClauses && joinClause(regions.at(-1), region))) regions.push(region);
    }
    const [first] = all;
    if (first) frames.push(frameOf(first, all.length === 1, node, frame));
    else if (!frame.local && closures.has(node.type) && !(frame.isModule && frame.end === node.endIndex)) {
      frames.push({ ...frame, end: node.endIndex, local: true });
    }
  }
  return regions;
}

function definedBy(node: Node, grammar: Grammar, frame: Frame): Found[] {
  const rule = grammar.definitions[node.type] ?? (frame.local ? undefined : grammar.outerDefinitions?.[node.type]);
  const result = typeof rule === 'string' ? found(field(node, 'name'), rule) : rule?.(node, frame);
  return (Array.isArray(result) ? result : [result]).filter(
    (each): each is Found =>
      !!each?.name && each.name !== '_' && each.name.length <= LONGEST_NAME && !each.name.includes('\n'),
  );
}

function regionOf(each: Found, node: Node, frame: Frame, leading: Uint8Array, lines: Lines): Region {
  let firstRow = Math.min(node.startPosition.row, each.row);
  while (leading[firstRow - 1]) firstRow--;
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

function frameOf(
  { name, kind, qualifiers = [], end, hasMethods }: Found,
  alone: boolean,
  node: Node,
  around: Frame,
): Frame {
  // `typedef struct a {...} b` and `a = b = 1` put no name within another.
  const lendsName = alone && !(VALUES.has(kind) && /^(?:type_definition|declaration|assignment)$/.test(node.type));
  return {
    end: Math.max(end ?? 0, node.endIndex),
    names: lendsName ? [...around.names, ...qualifiers, name] : around.names,
    local: FUNCTIONS.has(kind) || (around.local && !TYPES.has(kind)),
    parent: kind,
    isModule: kind === 'module',
    hasMethods: hasMethods ?? TYPES.has(kind),
  };
}

function joinClause(previous: Region | undefined, next: Region): boolean {
  if (
    previous?.name !== next.name ||
    !FUNCTIONS.has(previous.kind) ||
    previous.container.join() !== next.container.join()
  )
    return false;
  previous.endLine = Math.max(previous.endLine, next.endLine);
  if (!next.declarationOnly) delete previous.declarationOnly;
  return true;
}
