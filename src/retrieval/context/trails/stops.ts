import { labelOf, TOP_LEVEL } from '../../../graph/describe';
import type { Edge } from '../../../graph/graph';
import type { CodeSymbol, SourceFile } from '../../../graph/source-file';
import type { Trail, TrailEntry } from '../../replies';

/** An entry of a trail, with its file. */
export interface Stop extends TrailEntry {
  file: SourceFile;
}

/** A trail before it is fitted into the budget. */
export interface Route extends Pick<Trail, 'kind' | 'subject'> {
  stops: Stop[];
}

export function definitionStop(symbol: CodeSymbol, depth = 0): Stop {
  const { file, line } = symbol;
  return { file, path: file.path, line, symbol: labelOf(symbol), depth, ...(file.role === 'test' && { inTest: true }) };
}

export function callStop({ use: { file, line }, from, to, isCertain }: Edge, depth: number): Stop {
  return {
    file,
    path: file.path,
    line,
    symbol: from ? labelOf(from) : TOP_LEVEL,
    callee: labelOf(to),
    depth,
    ...(!isCertain && { isPossible: true }),
    ...(file.role === 'test' && { inTest: true }),
  };
}
