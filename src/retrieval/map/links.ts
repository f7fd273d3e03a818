// What a file uses of the project: the raw material of the map's arrows. Guesses are left out.
import { STEP } from '../../chunking/facts/facts';
import { evaluate } from '../../graph/evaluate';
import type { CodeGraph } from '../../graph/graph';
import { baseTypesOf } from '../../graph/hierarchy';
import type { Resolver } from '../../graph/resolver';
import { isFunction, isSymbol, isType, type CodeSymbol, type SourceFile, type Use } from '../../graph/source-file';
import { isCertain, meaningOf } from '../../graph/targets';

export interface Link {
  kind: 'base' | 'call' | 'use' | 'import';
  from: SourceFile;
  line: number;
  /** The definition around the line. */
  user?: CodeSymbol;
  /** The path of the file that is used. */
  to: string;
  /** None where a whole module is imported. */
  symbol?: CodeSymbol;
}

/** A longer chain of members costs much to resolve, and seldom names a file that no shorter one does. */
const LONGEST_RECEIVER = 4;

/** `maxUsesPerFile` limits the work for each file. Its imports and base types always count. */
export async function linksOf(graph: CodeGraph, files: SourceFile[], maxUsesPerFile = Infinity): Promise<Link[]> {
  const { resolver, sources } = graph;
  const jobs = files
    .filter((file) => !onlyReexports(file))
    .flatMap((file) => [
      ...file.symbols.filter(isType).map((type) => () => baseLinks(resolver, type)),
      ...usesToResolve(file, maxUsesPerFile).map((use) => () => useLinks(resolver, use)),
      ...file.imports.map((each) => () => importLinks(resolver, file, each)),
    ]);
  return (await sources.runWithLoading(jobs, (job) => job())).flat();
}

/**
 * Whether the file only re-exports names, as an `index.ts` or `__init__.py` may. It would seem to depend on everything.
 */
export const onlyReexports = ({ symbols, imports, uses }: SourceFile) =>
  imports.length > 1 &&
  imports.length > 2 * (symbols.filter(isFunction).length + uses.filter((use) => use.isCall).length) &&
  !symbols.some((symbol) => isType(symbol) && !symbol.declarationOnly);

function usesToResolve(file: SourceFile, most: number): Use[] {
  const uses = file.uses.filter(({ receiver }) => receiver.split(STEP).length <= LONGEST_RECEIVER);
  if (uses.length <= most) return uses;
  const distinct = [...new Map(uses.map((use) => [`${use.receiver} ${use.name}`, use])).values()];
  const stride = Math.ceil(distinct.length / most);
  return distinct.filter((_, at) => at % stride === 0);
}

function baseLinks(resolver: Resolver, type: CodeSymbol): Link[] {
  const { file: from, line } = type;
  return baseTypesOf(resolver, type).map((symbol) => ({
    kind: 'base',
    from,
    line,
    user: type,
    to: symbol.file.path,
    symbol,
  }));
}

function useLinks(resolver: Resolver, use: Use): Link[] {
  const { rule, targets } = meaningOf(resolver, use);
  const symbol = targets.find(({ declarationOnly }) => !declarationOnly) ?? targets[0];
  if (!symbol || !isCertain(rule) || rule === 'unique name') return [];
  const { file: from, line, at, isCall } = use;
  return [{ kind: isCall ? 'call' : 'use', from, line, user: from.symbolAround(at), to: symbol.file.path, symbol }];
}

function importLinks(resolver: Resolver, from: SourceFile, { target, line }: SourceFile['imports'][number]): Link[] {
  const value = evaluate(resolver, target, { file: from, at: 0 });
  if (value.kind === 'module') {
    const files = resolver.modulesOf(from.rules).filesOf(value.path);
    const file = files.find(({ role }) => role === 'source');
    return file ? [{ kind: 'import', from, line, to: file.path }] : [];
  }
  const held = value.holder && isSymbol(value.holder) ? value.holder : undefined;
  const symbol =
    held ?? (value.kind === 'type' ? value.symbol : value.kind === 'function' ? value.symbols[0] : undefined);
  return symbol ? [{ kind: 'import', from, line, to: symbol.file.path, symbol }] : [];
}

/** One link for each name that a file uses of another. A call says more than an import, and a base type most. */
export function distinctLinks(links: Link[]): Link[] {
  const distinct = new Map<string, Link>();
  for (const link of links.toSorted(byKindPriority)) {
    const key = `${link.from.path}\n${link.to}\n${link.symbol?.name}`;
    if (link.from.path !== link.to && !distinct.has(key)) distinct.set(key, link);
  }
  return [...distinct.values()];
}

const KIND_PRIORITY: Link['kind'][] = ['base', 'call', 'use', 'import'];
export const byKindPriority = (a: Link, b: Link) => KIND_PRIORITY.indexOf(a.kind) - KIND_PRIORITY.indexOf(b.kind);
