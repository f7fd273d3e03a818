import type { Edge } from './graph';
import type { Call, GraphSymbol } from './replies';
import type { CodeSymbol } from './source-file';

export const TOP_LEVEL = '(top level)';

/** `name`, or `Container.name`. */
export function labelOf({ name, container, scope, qualifiers }: CodeSymbol): string {
  const isInNamespace = scope.kind === 'namespace' && !qualifiers;
  return container.length > 0 && !isInNamespace ? `${container.at(-1)}.${name}` : name;
}

export function graphSymbolOf(symbol: CodeSymbol): GraphSymbol {
  const { kind, file, line, startLine, endLine } = symbol;
  return { symbol: labelOf(symbol), kind, path: file.path, line, startLine, endLine };
}

export function callOf({ use, from, to, kind, rule, isCertain }: Edge): Call {
  return {
    path: use.file.path,
    line: use.line,
    caller: from ? labelOf(from) : TOP_LEVEL,
    callee: labelOf(to),
    certainty: isCertain ? 'resolved' : 'possible',
    kind,
    rule,
    definition: { path: to.file.path, line: to.line },
    ...((use.file.role === 'test' || to.file.role === 'test') && { inTest: true }),
  };
}

/**
 * Sorts uses in source before uses in tests, and within each group the certain ones first. The order is otherwise kept.
 */
export const inReadingOrder = (edges: Edge[]) =>
  edges.toSorted(
    (a, b) =>
      Number(a.use.file.role === 'test') - Number(b.use.file.role === 'test') ||
      Number(b.isCertain) - Number(a.isCertain),
  );

/** Puts the test doubles that other code may call after what it really calls. The order is otherwise kept. */
export function withTestCodeLast(edges: Edge[]): Edge[] {
  const isTestDouble = ({ use, to }: Edge) => to.file.role === 'test' && use.file.role !== 'test';
  return edges.toSorted((a, b) => Number(isTestDouble(a)) - Number(isTestDouble(b)));
}
