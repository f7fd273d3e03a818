import { STEP } from '../chunking/facts/facts';
import { wordsIn } from '../chunking/facts/lexicon';
import { KEYS, lastStepOf, moduleNameOf } from '../chunking/facts/name-keys';
import type { Catalog } from '../store/catalog';
import type { IndexedFile } from '../store/records';
import { derivedFrom, implementationsOf, overrides, typeOf } from './hierarchy';
import { ownerOf, acceptsArgumentCount } from './members';
import { Resolver } from './resolver';
import { isFunction, isType, type Binding, type CodeSymbol, type SourceFile, type Use } from './source-file';
import { Sources } from './sources';
import { isCertain, meaningOf, namesakesOf, type ResolutionRule } from './targets';

/** One use of one definition. */
export interface Edge {
  use: Use;
  /** The definition in which the use stands. None at the top level of a file. */
  from?: CodeSymbol;
  to: CodeSymbol;
  /** `value`: the function is passed on or registered, not called there. */
  kind: 'call' | 'value';
  rule: ResolutionRule;
  isCertain: boolean;
}

/**
 * Once the loaded facts pass this size as stored JSON, the next question starts with none loaded. In memory they take
 * about 8 times as much.
 */
const MAX_LOADED_FACTS_SIZE = 12_000_000;
const MAX_ALIAS_ROUNDS = 3;
const ALIAS_KINDS = new Set<Binding['kind']>(['import', 'export', 'stored']);
/**
 * A use that is matched by name alone gets no targets if more files than this define the name: so long a list is
 * useless.
 */
const MAX_NAMESAKE_FILES = 12;

/** Who calls what in one version of the index. Facts are stored by file, and resolved here when they are asked for. */
export class CodeGraph {
  readonly resolver: Resolver;

  private constructor(
    readonly sources: Sources,
    readonly rootName: string,
  ) {
    this.resolver = new Resolver(sources, rootName);
  }

  /** Opens the graph of a catalog, reusing what is still up to date in `earlier`. */
  static async open(catalog: Catalog, rootName: string, earlier?: CodeGraph): Promise<CodeGraph> {
    const isLarge = earlier && earlier.sources.loadedSize > MAX_LOADED_FACTS_SIZE;
    const kept = isLarge ? earlier.sources.unloaded() : earlier?.sources;
    if (kept?.catalog !== catalog) return new CodeGraph(await Sources.open(catalog, kept), rootName);
    return isLarge || !earlier ? new CodeGraph(kept, earlier?.rootName ?? rootName) : earlier;
  }

  /** Loads the facts of the files. Files without code are left out. */
  load(files: IndexedFile[]): Promise<SourceFile[]> {
    return this.sources.runOneWithLoading(() => this.sources.load(files));
  }

  async fileAt(path: string): Promise<SourceFile | undefined> {
    const file = this.sources.catalog.byPath.get(path);
    return file && (await this.load([file]))[0];
  }

  async named(name: string): Promise<CodeSymbol[]> {
    const files = await this.load(this.sources.withKey(KEYS.defines(name)));
    return files.flatMap((file) => file.symbolsByName.get(name) ?? []).filter(({ kind }) => kind !== 'extension');
  }

  /** The uses of the symbols, which have one name: overloads, or a prototype and its body. In the order of the files. */
  async usesOf(symbols: CodeSymbol[]): Promise<Edge[]> {
    const [first] = symbols;
    if (!first) return [];
    const uses = await this.usesByAnyName(symbols, await this.sources.runOneWithLoading(() => this.namesFor(first)));
    const edges = await this.sources.runWithLoading(uses, (use) =>
      isImport(use) ? undefined : this.edgeTo(symbols, use),
    );
    return edges.filter((edge) => edge !== undefined);
  }

  /** What the symbol calls or passes on, in order. `ownOnly` leaves out the definitions within it. */
  async usesIn(symbol: CodeSymbol, ownOnly = false): Promise<Edge[]> {
    const uses = symbol.file.usesWithin(symbol);
    return this.edgesOf(ownOnly ? uses.filter(({ at }) => symbol.file.symbolAround(at) === symbol) : uses);
  }

  /**
   * For each use, the edge to its target, then edges to the overrides and same-named functions that it may also run.
   */
  async edgesOf(uses: Use[]): Promise<Edge[]> {
    return (await this.sources.runWithLoading(uses, (use) => this.edgesFrom(use))).flat();
  }

  /** The types and `impl` blocks that name the type as a base. */
  derivedFrom(type: CodeSymbol): Promise<CodeSymbol[]> {
    return this.sources.runOneWithLoading(() => derivedFrom(this.resolver, type));
  }

  /**
   * The names by which a symbol may be used. A constructor is called by the names of its type and of that type's
   * subtypes.
   */
  private namesFor(symbol: CodeSymbol): string[] {
    const { constructors, instantiator, base, self, baseCallsSameMethod } = symbol.file.rules;
    if (isType(symbol)) return [symbol.name, ...wordsIn(instantiator), ...wordsIn(self)];
    const owner = isFunction(symbol) ? ownerOf(this.resolver, symbol) : undefined;
    const type = owner && (wordsIn(constructors).has(symbol.name) || owner.name === symbol.name) ? owner : undefined;
    if (!type) return [symbol.name, ...(baseCallsSameMethod ? wordsIn(base) : [])];
    const subtypeNames = derivedFrom(this.resolver, type).flatMap((part) => typeOf(this.resolver, part)?.name ?? []);
    return [symbol.name, type.name, ...subtypeNames, ...wordsIn(base), ...wordsIn(self), ...wordsIn(instantiator)];
  }

  /** The uses of the given names, and of the aliases under which imports and exports pass the symbols on. */
  private async usesByAnyName(symbols: CodeSymbol[], given: string[]): Promise<Use[]> {
    const rules = symbols[0]?.file.rules;
    const names = new Set(given);
    const files = new Set<SourceFile>();
    const modules = new Set(symbols.filter(({ isUnnamed }) => isUnnamed).map(({ file }) => moduleNameOf(file.path)));
    let keys = [...given.map(KEYS.uses), ...[...modules].map(KEYS.importsModule)];
    for (let round = 0; round < MAX_ALIAS_ROUNDS && keys.length > 0; round++) {
      const found = await this.load([...new Set(keys.flatMap((key) => this.sources.withKey(key, rules)))]);
      keys = [];
      for (const file of new Set([...found, ...symbols.map((symbol) => symbol.file)])) {
        files.add(file);
        for (const { name, kind, value = '', scope } of file.bindings) {
          const isAlias = ALIAS_KINDS.has(kind) || value.startsWith('"') || scope.kind === 'object';
          const isMain = /^"[^;]*(?:;default)?$/.test(value) && modules.has(moduleNameOf(value.split(STEP)[0] ?? ''));
          if (!isAlias || names.has(name) || !(isMain || names.has(lastStepOf(value)))) continue;
          const module = name === 'default' ? moduleNameOf(file.path) : undefined;
          if (module === undefined) names.add(name);
          if (module === undefined || !modules.has(module))
            keys.push(module === undefined ? KEYS.uses(name) : KEYS.importsModule(module));
          if (module !== undefined) modules.add(module);
        }
      }
    }
    const inOrder = [...files].sort((a, b) => (a.path < b.path ? -1 : 1));
    return inOrder.flatMap((file) => file.uses.filter(({ name }) => names.has(name)));
  }

  private edgeTo(symbols: CodeSymbol[], use: Use): Edge | undefined {
    const { rule, targets, mayMean } = meaningOf(this.resolver, use);
    const meant = symbols.find((symbol) => targets.includes(symbol));
    if (meant) return edge(use, meant, rule);
    const fitting = symbols.filter(
      (symbol) => symbol.name === use.name && acceptsArgumentCount(symbol, use.argumentCount),
    );
    const override = fitting.find((symbol) =>
      targets.some((target) => !bypassesOverrides(use, target) && overrides(this.resolver, symbol, target)),
    );
    if (override) return edge(use, override, 'implementation');
    // Reading a member of something unknown is nearly always reading a field.
    const namesake = fitting.find(
      (symbol) => mayMean?.(symbol) && (use.isCall || symbol.isGetter || !isFunction(symbol)),
    );
    return namesake && edge(use, namesake, 'name');
  }

  private edgesFrom(use: Use): Edge[] {
    const { resolver } = this;
    const meaning = meaningOf(resolver, use);
    const { rule, targets } = meaning;
    const [main] = targets;
    const meant = rule === 'alternative' ? targets : targets.slice(0, 1);
    const implementations =
      main && rule === 'receiver' && use.isCall && !bypassesOverrides(use, main)
        ? implementationsOf(resolver, main)
        : [];
    const hasFewNamesakes =
      use.isCall && this.sources.withKey(KEYS.defines(use.name), use.file.rules).length <= MAX_NAMESAKE_FILES;
    return [
      ...meant.map((target) => edge(use, target, rule)),
      ...implementations
        .filter((method) => acceptsArgumentCount(method, use.argumentCount))
        .map((method) => edge(use, method, 'implementation')),
      ...(hasFewNamesakes ? namesakesOf(resolver, use, meaning) : []).map((symbol) => edge(use, symbol, 'name')),
    ];
  }
}

const isImport = ({ file, line, isCall }: Use) => !isCall && file.imports.some((each) => each.line === line);

/** No override runs in place of what is called as `super.close()` or `Base::close()`. */
function bypassesOverrides({ file, receiver, name }: Use, target: CodeSymbol): boolean {
  const isOnBase = wordsIn(file.rules.base).has(receiver.split(/[;:]/)[0] || name);
  return isOnBase || (!target.declarationOnly && receiver.endsWith(`${target.container.at(-1)}:`));
}

/** Whether the function is run through one of its own methods, as in `handler.call(this)`. */
function isRunByApplyMethod({ file, name, at, line }: Use): boolean {
  const methods = wordsIn(file.rules.applyMethods);
  const isNext = (next: Use) => next.at === at + name.length + 1 && next.isCall && methods.has(next.name);
  return methods.size > 0 && file.usesOnLine(line).some(isNext);
}

function edge(use: Use, to: CodeSymbol, rule: ResolutionRule): Edge {
  const kind = use.isCall || to.isGetter || (isFunction(to) && isRunByApplyMethod(use)) ? 'call' : 'value';
  return { use, from: use.file.symbolAround(use.at), to, kind, rule, isCertain: isCertain(rule) };
}
