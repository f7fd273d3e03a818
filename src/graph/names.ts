// What a bare name means where it stands: its scopes, then its imports, then its package.
import { segmentsOf } from '../chunking/facts/facts';
import { wordsIn } from '../chunking/facts/lexicon';
import { KEYS } from '../chunking/facts/name-keys';
import { joinPaths } from '../chunking/grammars/graph-rules';
import { evaluate, valueOfBinding, valueOfEntries } from './evaluate';
import { basesOf, memberOf, memberOfType, ownerOf } from './members';
import { nearness } from './modules';
import type { Resolver } from './resolver';
import { isFunction, isSymbol, isType, type CodeSymbol, type Scope, type SourceFile } from './source-file';
import { either, isOfProject, outside, typeValue, UNKNOWN, type Place, type Value, type Wanted } from './values';

/** Nothing if the name is not in scope. */
export function lookUp(resolver: Resolver, name: string, place: Place, wanted: Wanted): Value | undefined {
  const { file, at } = place;
  const { rules } = file;
  const innermost = file.scopeAt(at);
  const isSelf = wordsIn(rules.self).has(name);
  if (wordsIn(rules.base).has(name) && !(rules.modules?.namedWithoutImport ?? false)) {
    const self = selfAt(resolver, innermost);
    if (self?.kind === 'type') return firstBases(basesOf(resolver, self));
  }
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    let entries = visibleIn(resolver, scope, name, place, wanted, scope === innermost);
    // `self` as a parameter says nothing; `var self = this` does.
    if (isSelf) entries = entries.filter((entry) => !isSymbol(entry) && (entry.value ?? entry.type));
    const [first] = entries;
    const given = first && !isSymbol(first) ? place.typeArguments?.get(first) : undefined;
    if (given) return given;
    const found = first && valueOfEntries(resolver, entries, wanted);
    if (found && (!isSelf || isOfProject(found))) return withBodies(resolver, found, scope, place, wanted);
    const member = !isSelf && rules.hasImplicitSelf ? implicitMember(resolver, scope, name, place, wanted) : undefined;
    if (member) return member;
  }
  const self = isSelf ? (place.self ?? selfAt(resolver, innermost)) : undefined;
  if (self) return self;
  return (
    inOwnPackage(resolver, name, place, wanted) ??
    throughWildcards(resolver, innermost, name, place, wanted) ??
    inOuterNamespaces(resolver, name, place, wanted) ??
    namedModule(resolver, name, innermost) ??
    (isSelf ? UNKNOWN : undefined)
  );
}

/** `super` means the first base that has the member, and classes come before interfaces. */
const firstBases = (bases: Value[]) => bases.find(isOfProject) ?? bases[0] ?? outside();

function visibleIn(resolver: Resolver, scope: Scope, name: string, place: Place, wanted: Wanted, isInnermost: boolean) {
  const all = scope.names.get(name);
  if (!all) return [];
  const { rules } = place.file;
  const isClass = scope.kind === 'type' && scope.symbol?.kind !== 'module';
  const hidesMembers =
    scope.kind === 'object' ? !rules.hasImplicitSelf : isClass && (!isInnermost || !!rules.hasImplicitSelf);
  const entries = all.filter((entry) => {
    if (!isSymbol(entry) && entry.kind === 'typeParameter') return true;
    if (hidesMembers || resolver.isUnderWay(isSymbol(entry) ? entry.binding : entry)) return false;
    if (!isSymbol(entry) && entry.kind === 'import') return true;
    if (wanted === 'type')
      return isSymbol(entry) ? !isFunction(entry) || !!rules.functionsCanBeMembers : scope.kind === 'file';
    if (isSymbol(entry)) return !isClass || isType(entry) || entry.end < place.at;
    if (rules.callsSkipVariables && typeof wanted === 'number') return false;
    return scope.kind !== 'function' || !isInnermost || (entry.from ?? entry.at) <= place.at;
  });
  if (scope.kind !== 'function' || entries.length < 2) return entries;
  // The latest assignment before the use comes first. A declared type holds only until the name is declared again.
  const before = entries.filter((entry) => isSymbol(entry) || (entry.from ?? entry.at) <= place.at).reverse();
  const redeclares = rules.hasPrefixCasts ?? rules.hasBraceLiterals;
  return before.length === 0 ? entries : redeclares ? before.slice(0, 1) : before;
}

/** Where names are found by their namespace, a prototype in this file may have its body in another. */
function withBodies(resolver: Resolver, found: Value, scope: Scope, place: Place, wanted: Wanted): Value {
  const symbol = found.kind === 'function' ? found.symbols[0] : undefined;
  if (!symbol || place.file.rules.modules || scope.kind === 'function' || symbol.isFileLocal) return found;
  const isWhole = found.kind === 'function' && found.symbols.some(({ declarationOnly }) => !declarationOnly);
  if (isWhole && !place.file.rules.hasOverloads) return found;
  return memberOfNamespace(resolver, place.file.qualifierOf(symbol), symbol.name, place, wanted) ?? found;
}

function implicitMember(resolver: Resolver, scope: Scope, name: string, place: Place, wanted: Wanted) {
  const { symbol } = scope;
  const hasOwnSelf = symbol && (scope.kind === 'type' || symbol.qualifiers);
  // The bases of a type are looked up from its head, where its members do not count yet.
  if (!hasOwnSelf || (scope.kind === 'type' && place.at <= symbol.at)) return undefined;
  const self = selfAt(resolver, scope.kind === 'type' ? innermostBelow(scope, place) : scope);
  const member = self?.kind === 'type' ? memberOfType(resolver, self, name, wanted) : undefined;
  const isConstructor = member?.kind === 'function' && self?.kind === 'type' && self.symbol.name === name;
  return isConstructor ? undefined : member;
}

/** The child of `scope` that holds the place, if that is a method; otherwise the scope itself. */
function innermostBelow(scope: Scope, { file, at }: Place): Scope {
  let below: Scope | undefined = file.scopeAt(at);
  while (below && below.parent !== scope) below = below.parent;
  return below?.kind === 'function' ? below : scope;
}

/** What `this` is in a scope. */
export function selfAt(resolver: Resolver, innermost: Scope): Value | undefined {
  let method: CodeSymbol | undefined;
  let object: Value | undefined;
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    const { kind, symbol } = scope;
    if (kind === 'object' && method?.scope === scope) {
      object ??= { kind: 'literal', scope };
      // `key() {}` has a `this` of its own. `key: () => {}` has that of a class around it, if there is one.
      if ((method.body?.start ?? 0) <= method.at) return object;
    }
    if (!symbol) continue;
    const isInstance = !!method && !method.isStatic;
    if (symbol.kind === 'extension') return asSelf(evaluate(resolver, `${symbol.name}:`, before(symbol)), isInstance);
    if (kind === 'type' && (symbol.kind !== 'module' || !scope.file.rules.modules))
      return typeValue(symbol, isInstance);
    if (kind !== 'function') continue;
    method = symbol;
    const owner = symbol.qualifiers ? ownerOf(resolver, symbol) : undefined;
    if (owner) return typeValue(owner, !symbol.isStatic);
    if (scope.fields.size > 0) return typeValue(symbol, true);
  }
  return object;
}

const asSelf = (value: Value, isInstance: boolean) => (value.kind === 'type' ? { ...value, isInstance } : value);

/** The place just outside a definition. */
export const before = (symbol: CodeSymbol): Place => ({ file: symbol.file, at: Math.max(0, symbol.start - 1) });

function inOwnPackage(resolver: Resolver, name: string, place: Place, wanted: Wanted): Value | undefined {
  const { file } = place;
  if (!file.rules.modules) return memberOfNamespace(resolver, file.namespaceAt(place.at), name, place, wanted);
  if (file.rules.modules.folderFiles !== '*') return undefined;
  return memberOfModule(resolver, resolver.modulesOf(file.rules).moduleOf(file.path), name, place, wanted);
}

function inOuterNamespaces(resolver: Resolver, name: string, place: Place, wanted: Wanted): Value | undefined {
  const path = place.file.rules.modules ? [] : place.file.namespaceAt(place.at);
  while (path.pop() !== undefined) {
    const found = memberOfNamespace(resolver, path, name, place, wanted);
    if (found) return found;
  }
  return undefined;
}

function throughWildcards(resolver: Resolver, innermost: Scope, name: string, place: Place, wanted: Wanted) {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    const found = scope.kind === 'object' ? undefined : inWildcardsOf(resolver, scope, name, place, wanted);
    if (found) return found;
  }
  return undefined;
}

/** What a scope has by `import *`, or an object by `...other`. */
export function inWildcardsOf(resolver: Resolver, scope: Scope, name: string, place: Place, wanted: Wanted) {
  for (const wildcard of scope.wildcards) {
    if (resolver.isUnderWay(wildcard)) continue;
    const source = valueOfBinding(resolver, wildcard, scope.kind === 'object' ? 'value' : 'type');
    if (!isOfProject(source)) continue;
    const found = resolver.once(wildcard, undefined, () => memberOf(resolver, source, name, place, wanted));
    if (found && (isOfProject(found) || found.holder)) return found;
  }
  return undefined;
}

/** Rust's `crate`, `super` and the names of crates. */
function namedModule(resolver: Resolver, name: string, scope: Scope): Value | undefined {
  const { file } = scope;
  if (!file.rules.modules?.namedWithoutImport) return undefined;
  let inline: Scope | undefined = scope;
  while (inline && inline.symbol?.kind !== 'module') inline = inline.parent;
  const found = moduleNamed(resolver, name === 'super' && inline ? 'self' : name, file);
  return found.kind === 'module' ? found : undefined;
}

/** The module that an import names. An empty spec is the root namespace. */
export function moduleNamed(resolver: Resolver, spec: string, file: SourceFile): Value {
  const { rules } = file;
  if (!rules.modules) return { kind: 'namespace', path: segmentsOf(spec), file };
  const modules = resolver.modulesOf(rules);
  const path = rules.modules.locate(spec, file.path, modules);
  const exists =
    path !== undefined && (modules.hasModule(path) || (rules.modules.hasSubmodules && modules.hasFolder(path)));
  if (exists) return { kind: 'module', path, file };
  return rules.modules.ownSpec?.test(spec) ? UNKNOWN : outside(spec);
}

export function memberOfModule(resolver: Resolver, path: string, name: string, place: Place, wanted: Wanted) {
  const { rules } = place.file;
  const modules = resolver.modulesOf(rules);
  const isFolder = rules.modules?.folderFiles === '*';
  const holders = isFolder
    ? resolver.sources.withKey(KEYS.defines(name), rules).filter((file) => modules.moduleOf(file.path) === path)
    : modules.filesOf(path);
  const files = resolver.sources.load(holders);
  const entriesIn = (part: 'fields' | 'names') =>
    files
      .flatMap(({ root }) => root[part].get(name) ?? [])
      .filter((entry) => !resolver.isUnderWay(entry) && (wanted !== 'type' || !isSymbol(entry) || !isFunction(entry)));
  const exported = entriesIn('fields');
  const entries = exported.length > 0 ? exported : entriesIn('names');
  if (entries.length > 0) return valueOfEntries(resolver, entries, wanted);

  const child = joinPaths(path, name);
  if (rules.modules?.hasSubmodules && (modules.hasModule(child) || modules.hasFolder(child))) {
    return { kind: 'module', path: child, file: place.file } satisfies Value;
  }
  for (const { root } of isFolder ? [] : files) {
    const found = inWildcardsOf(resolver, root, name, place, wanted);
    if (found) return found;
    // `module.exports = { name }`.
    const [main] = name === 'default' ? [] : (root.fields.get('default') ?? []);
    if (!main || isSymbol(main)) continue;
    const whole = valueOfBinding(resolver, main, 'value');
    const member =
      isOfProject(whole) && resolver.once(main, undefined, () => memberOf(resolver, whole, name, place, wanted));
    if (member) return member;
  }
  return undefined;
}

export function memberOfNamespace(resolver: Resolver, path: string[], name: string, place: Place, wanted: Wanted) {
  const { file } = place;
  const [owner, qualifier] = [path.at(-1) ?? '', path.join('.')];
  const defined = resolver.remember('defined in namespace', `${file.rules.family} ${qualifier} ${name}`, () =>
    resolver
      .filesWith(KEYS.definesIn(owner, name), file.rules)
      .flatMap((other) => other.symbolsByName.get(name) ?? [])
      .filter(
        (symbol) => symbol.kind !== 'extension' && symbol.scope.kind !== 'function' && symbol.scope.kind !== 'object',
      )
      .filter((symbol) => symbol.file.qualifierOf(symbol).join('.') === qualifier),
  );
  const visible = defined.filter(
    (symbol) =>
      (!symbol.isFileLocal || symbol.file === file || isIncluded(symbol.file)) &&
      (wanted !== 'type' || !isFunction(symbol)) &&
      // A bare name means no method of an outer class, unless the language says so, and that was tried before.
      (symbol.scope.kind !== 'type' || !isFunction(symbol) || symbol.scope.symbol?.kind === 'module'),
  );
  if (visible.length > 0) return nearestOf(resolver, visible, place, wanted);
  const isNamespace =
    typeof wanted !== 'number' && resolver.sources.withKey(KEYS.opensNamespace(owner, name), file.rules).length > 0;
  return isNamespace ? ({ kind: 'namespace', path: [...path, name], file } satisfies Value) : undefined;
}

/** What is static in a header is seen by all that include it. */
const isIncluded = ({ path }: SourceFile) => /\.h\w*$/.test(path);

/** One name may be defined once for each platform or program. The nearest file wins, and a tie is only possible. */
function nearestOf(resolver: Resolver, symbols: CodeSymbol[], { file }: Place, wanted: Wanted): Value {
  const bodies = symbols.filter(({ declarationOnly }) => !declarationOnly);
  const isOneThing = file.rules.hasOverloads
    ? symbols.every(isFunction)
    : file.rules.hasOpenTypes && symbols.some(isType);
  if (isOneThing || new Set(bodies.map((symbol) => symbol.file)).size < 2) {
    return valueOfEntries(resolver, [...bodies, ...symbols.filter(({ declarationOnly }) => declarationOnly)], wanted);
  }
  const scoreOf = ({ file: other }: CodeSymbol) =>
    (other === file ? 1000 : 0) +
    (other.role === 'source' || other.role === file.role ? 100 : 0) +
    nearness(other.path, file.path);
  const best = Math.max(...bodies.map(scoreOf));
  const nearest = bodies.filter((symbol) => scoreOf(symbol) === best);
  const prototypes = symbols.filter(({ declarationOnly }) => declarationOnly);
  const files = [...new Set(nearest.map((symbol) => symbol.file))];
  // With a prototype, the bodies are one function's, for several platforms.
  if (prototypes.length > 0 || !nearest.every(isFunction))
    return valueOfEntries(resolver, [...nearest, ...prototypes], wanted);
  return either(
    files.map((each) =>
      valueOfEntries(
        resolver,
        nearest.filter((symbol) => symbol.file === each),
        wanted,
      ),
    ),
  );
}
