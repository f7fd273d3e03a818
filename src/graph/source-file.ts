// One file's stored facts, as a tree of scopes in which names can be looked up.
import {
  NOT_CALLED,
  segmentsOf,
  type BindingFact,
  type Expression,
  type FileFacts,
  type ScopeFact,
  type SymbolFact,
} from '../chunking/facts/facts';
import { importedNameOf, qualifierOf } from '../chunking/facts/name-keys';
import { FUNCTION_KINDS, TYPE_KINDS } from '../chunking/facts/symbols';
import type { GraphRules } from '../chunking/grammars/graph-rules';
import { firstIndex } from '../chunking/lines';
import type { FileRole } from '../text/file-role';

export interface Scope {
  kind: 'file' | 'namespace' | 'type' | 'function' | 'object';
  start: number;
  end: number;
  file: SourceFile;
  parent?: Scope;
  children: Scope[];
  /** The definition whose body it is. */
  symbol?: CodeSymbol;
  fact?: ScopeFact;
  names: Map<string, Entry[]>;
  /** The fields that its methods assign through `self`. For a file, what it exports under separate export names. */
  fields: Map<string, Entry[]>;
  wildcards: Binding[];
  typeParameters: Binding[];
}

export interface CodeSymbol extends SymbolFact {
  file: SourceFile;
  /** Where it is defined. */
  scope: Scope;
  body?: Scope;
  /** The type or value, if the symbol is a variable or a constant. */
  binding?: Binding;
}

export interface Binding extends BindingFact {
  scope: Scope;
  symbol?: CodeSymbol;
}

export type Entry = CodeSymbol | Binding;

export interface Use {
  file: SourceFile;
  name: string;
  at: number;
  line: number;
  isCall: boolean;
  /** Negative where it is not known. */
  argumentCount: number;
  receiver: Expression;
  /** The label of its first argument, in a language where labels tell overloads apart. */
  label?: string;
}

export const isSymbol = (entry: Entry): entry is CodeSymbol => 'line' in entry;
export const isFunction = ({ kind }: Pick<CodeSymbol, 'kind'>) => FUNCTION_KINDS.has(kind);
export const isType = ({ kind }: Pick<CodeSymbol, 'kind'>) => TYPE_KINDS.has(kind) && kind !== 'extension';

/** The type or object that a definition is a member of, by name. */
export function ownerName({ scope, qualifiers, container }: CodeSymbol): string | undefined {
  return qualifiers || scope.kind === 'type' || scope.kind === 'object' ? (container.at(-1) ?? '{}') : undefined;
}

/** The scope itself, then those around it. */
export function scopesAround(innermost: Scope): Scope[] {
  const scopes = [];
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) scopes.push(scope);
  return scopes;
}

export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

export class SourceFile {
  readonly root: Scope;
  /** In the order in which they start. Namespaces are left out. */
  readonly symbols: CodeSymbol[] = [];
  readonly symbolsByName = new Map<string, CodeSymbol[]>();
  readonly bindings: Binding[] = [];
  /** The names that definitions give as their owners, as `Pool` in `Pool.prototype.drain = …`. */
  readonly ownerNames = new Set<string>();
  readonly packageName?: string;
  readonly imports: FileFacts['imports'];
  readonly importedModuleNames: Set<string>;
  readonly uses: Use[];
  /** By `Owner.field`. */
  private readonly addedFields = new Map<string, Binding[]>();
  private readonly literals = new Map<number, Scope>();

  constructor(
    readonly path: string,
    readonly role: FileRole,
    readonly rules: GraphRules,
    facts: FileFacts,
  ) {
    this.packageName = facts.package;
    this.imports = facts.imports;
    this.importedModuleNames = new Set(facts.imports.map(({ target }) => importedNameOf(target)));
    this.root = this.newScope('file', 0, Infinity);
    const symbols = facts.symbols.map((fact): CodeSymbol => Object.assign(fact, { file: this, scope: this.root }));
    this.buildScopes(symbols, facts.scopes);
    for (const symbol of symbols) this.addSymbol(symbol);
    const byPosition = new Map(this.symbols.map((symbol) => [symbol.at, symbol]));
    for (const fact of facts.bindings) this.addBinding(fact, byPosition.get(fact.at));
    this.uses = facts.uses.map(([name, at, line, argumentCount, receiver, label]) => {
      return { file: this, name, at, line, isCall: argumentCount !== NOT_CALLED, argumentCount, receiver, label };
    });
  }

  scopeAt(at: number): Scope {
    for (let scope = this.root; ;) {
      const { children } = scope;
      const child = children[firstIndex(children.length, (index) => (children[index]?.start ?? 0) > at) - 1];
      if (!child || child.end <= at) return scope;
      scope = child;
    }
  }

  /** What the methods that are defined outside a type assign to one of its fields. */
  fieldsAddedTo(owner: string, field: string): Binding[] {
    return this.addedFields.get(`${owner}.${field}`) ?? [];
  }

  /** The function or object literal that starts there. */
  literalAt(start: number): Scope | undefined {
    return this.literals.get(start);
  }

  /** The innermost function around a position, or else the innermost definition of any kind. */
  symbolAround(at: number): CodeSymbol | undefined {
    let innermost: CodeSymbol | undefined;
    for (let index = this.lastSymbolStartedBy(at); index >= 0; index--) {
      const symbol = this.symbols[index];
      if (!symbol || symbol.end <= at || symbol.kind === 'extension') continue;
      if (isFunction(symbol)) return symbol;
      innermost ??= symbol;
    }
    return innermost;
  }

  /** The innermost definition that has the line, with its comment. */
  symbolOnLine(line: number, accepts: (symbol: CodeSymbol) => boolean = () => true): CodeSymbol | undefined {
    return this.symbols.findLast((symbol) => symbol.startLine <= line && line <= symbol.endLine && accepts(symbol));
  }

  usesWithin({ start, end }: { start: number; end: number }): Use[] {
    const firstFrom = (at: number) => firstIndex(this.uses.length, (index) => (this.uses[index]?.at ?? 0) >= at);
    return this.uses.slice(firstFrom(start), firstFrom(end));
  }

  usesOnLine(line: number): Use[] {
    const firstFrom = (least: number) =>
      firstIndex(this.uses.length, (index) => (this.uses[index]?.line ?? 0) >= least);
    return this.uses.slice(firstFrom(line), firstFrom(line + 1));
  }

  /** The package, namespaces and types around a symbol, outermost first. */
  qualifierOf(symbol: CodeSymbol): string[] {
    return qualifierOf(symbol, this.packageName);
  }

  /** The package, namespaces and types around a position, outermost first. */
  namespaceAt(at: number): string[] {
    let scope: Scope | undefined = this.scopeAt(at);
    while (scope && !scope.symbol) scope = scope.parent;
    if (!scope?.symbol) return segmentsOf(this.packageName ?? '');
    return [...this.qualifierOf(scope.symbol), ...(scope.kind === 'function' ? [] : segmentsOf(scope.symbol.name))];
  }

  private lastSymbolStartedBy(at: number): number {
    return firstIndex(this.symbols.length, (index) => (this.symbols[index]?.start ?? 0) > at) - 1;
  }

  private newScope(kind: Scope['kind'], start: number, end: number, symbol?: CodeSymbol, fact?: ScopeFact): Scope {
    const [names, fields] = [new Map<string, Entry[]>(), new Map<string, Entry[]>()];
    const lists = { children: [], wildcards: [], typeParameters: [] };
    return { kind, start, end, file: this, parent: undefined, symbol, fact, names, fields, ...lists };
  }

  private buildScopes(symbols: CodeSymbol[], facts: ScopeFact[]): void {
    const scopes = facts.map((fact) => this.newScope(fact.kind, fact.start, fact.end, undefined, fact));
    const functions = scopes.filter(({ kind }) => kind === 'function').sort((a, b) => a.start - b.start);
    for (const scope of scopes) this.literals.set(scope.start, scope);
    for (const symbol of symbols) {
      const { kind, start, end } = symbol;
      if (isFunction(symbol)) {
        // The function around its name, as in `def f`, or else the first one after it, as in `f = () => …`.
        const after = firstIndex(functions.length, (index) => (functions[index]?.start ?? 0) > symbol.at);
        const body = [functions[after - 1], functions[after]].find(
          (scope) => scope && !scope.symbol && scope.start >= start && scope.start < end && scope.end > symbol.at,
        );
        if (body) body.symbol = symbol;
        symbol.body = body;
        if (!body && kind === 'macro') scopes.push((symbol.body = this.newScope('function', start, end, symbol)));
      } else if (TYPE_KINDS.has(kind) || kind === 'namespace') {
        scopes.push((symbol.body = this.newScope(kind === 'namespace' ? kind : 'type', start, end, symbol)));
      }
    }
    let open = this.root;
    const rank = (scope: Scope) => Number(scope.fact !== undefined);
    for (const scope of scopes.sort((a, b) => a.start - b.start || b.end - a.end || rank(a) - rank(b))) {
      while (open.parent && open.end <= scope.start) open = open.parent;
      scope.parent = open;
      open.children.push(scope);
      open = scope;
    }
  }

  private addSymbol(symbol: CodeSymbol): void {
    const around = this.scopeAt(symbol.at);
    const isWithinItsBody = symbol.body && symbol.body.start <= symbol.at;
    symbol.scope = (isWithinItsBody ? symbol.body?.parent : around) ?? this.root;
    if (symbol.kind === 'namespace') return;
    this.symbols.push(symbol);
    addTo(this.symbolsByName, symbol.name, symbol);
    if (symbol.qualifiers) this.ownerNames.add(symbol.container.at(-1) ?? '');
    else if (symbol.isUnnamed) addTo(this.root.fields, 'default', symbol);
    else if (symbol.kind !== 'extension') addTo(symbol.scope.names, symbol.name, symbol);
  }

  private addBinding(fact: BindingFact, symbol: CodeSymbol | undefined): void {
    const binding: Binding = Object.assign(fact, { scope: this.scopeAt(fact.at) });
    const { name, kind, scope } = binding;
    this.bindings.push(binding);
    if (kind === 'stored') return;
    if (kind === 'wildcard') scope.wildcards.push(binding);
    else if (kind === 'export') addTo(this.root.fields, name, binding);
    else if (kind === 'field') this.addField(binding);
    else if (symbol?.name !== name || kind === 'import') addTo(scope.names, name, binding);
    else if (!isFunction(symbol) && !isType(symbol)) symbol.binding = Object.assign(binding, { symbol });
    if (kind === 'typeParameter' && scope.names.get(name)?.length === 1) scope.typeParameters.push(binding);
  }

  /** A field belongs to the type or object around it, or else to the function's owner, or to the function itself. */
  private addField(binding: Binding): void {
    const around = scopesAround(binding.scope);
    const type = around.find(({ kind }) => kind === 'type' || kind === 'object');
    const { symbol, fields } = type ?? around.find((scope) => scope.symbol) ?? binding.scope;
    if (!type && symbol?.qualifiers) addTo(this.addedFields, `${symbol.container.at(-1)}.${binding.name}`, binding);
    else addTo(fields, binding.name, binding);
  }
}
