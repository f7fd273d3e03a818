// What a bare name means where it stands: its scopes, then its imports, then its package.
import { wordsIn } from '../chunking/facts/lexicon';
import { KEYS } from '../chunking/facts/name-keys';
import { valueOfBinding, valueOfEntries } from './entries';
import { memberOf } from './members';
import { memberOfModule, memberOfNamespace, moduleNamed } from './namespaces';
import type { Resolver } from './resolver';
import { baseAt, implicitMember, selfIn } from './self';
import { isFunction, isSymbol, isType, scopesAround, type Entry, type Scope } from './source-file';
import { isOfProject, type Place, type Value, type Wanted } from './values';

/** Nothing if the name is not in scope. */
export function lookUp(resolver: Resolver, name: string, place: Place, wanted: Wanted): Value | undefined {
  const { rules } = place.file;
  const scopes = scopesAround(place.file.scopeAt(place.at));
  const isModulePath = wanted === 'type' && name === rules.modules?.namedWithoutImport?.own;
  if (isModulePath) return moduleNamed(resolver, name, place.file);
  if (wordsIn(rules.self).has(name)) return selfIn(resolver, scopes, name, place);
  return (
    (wordsIn(rules.base).has(name) ? baseAt(resolver, place) : undefined) ??
    inScopes(resolver, scopes, name, place, wanted) ??
    inOwnPackage(resolver, name, place, wanted) ??
    throughWildcards(resolver, scopes, name, place, wanted) ??
    inOuterNamespaces(resolver, name, place, wanted) ??
    throughSharedImports(resolver, name, place, wanted) ??
    moduleWithoutImport(resolver, scopes, name, place)
  );
}

function inScopes(resolver: Resolver, scopes: Scope[], name: string, place: Place, wanted: Wanted): Value | undefined {
  for (const scope of scopes) {
    const entries = visibleIn(resolver, scope, name, place, wanted, scope === scopes[0]);
    const [first] = entries;
    if (first) {
      const typeArgument = isSymbol(first) ? undefined : place.typeArguments?.get(first);
      return (
        typeArgument ??
        withDefinitionsElsewhere(resolver, valueOfEntries(resolver, entries, wanted), scope, place, wanted)
      );
    }
    const member = place.file.rules.hasImplicitSelf && implicitMember(resolver, scope, name, place, wanted);
    if (member) return member;
  }
  return undefined;
}

/** The entries of a scope with this name that are visible at the place, the likeliest first. */
function visibleIn(resolver: Resolver, scope: Scope, name: string, place: Place, wanted: Wanted, isInnermost: boolean) {
  const all = scope.names.get(name);
  if (!all) return [];
  const { rules } = place.file;
  const isClass = scope.kind === 'type' && scope.symbol?.kind !== 'module';
  // A class's members are reached through `self`, written or implicit. Only the class's own statements see them as bare
  // names.
  const hidesMembers = isClass
    ? !isInnermost || rules.hasImplicitSelf
    : scope.kind === 'object' && !rules.hasImplicitSelf;
  const isBoundYet = (entry: Entry) => isSymbol(entry) || (entry.from ?? entry.at) <= place.at;
  const entries = all.filter((entry) => {
    if (!isSymbol(entry) && entry.kind === 'typeParameter') return true;
    if (!isSymbol(entry) && entry.until !== undefined && (!isBoundYet(entry) || entry.until <= place.at)) return false;
    if (resolver.isInProgress(isSymbol(entry) ? entry.binding : entry)) return false;
    if (!isSymbol(entry) && entry.kind === 'import') return true;
    if (hidesMembers) return false;
    if (wanted === 'type') return canBeType(entry);
    if (isSymbol(entry)) return !isClass || isType(entry) || entry.end < place.at;
    if (rules.callsSkipVariables && typeof wanted === 'number') return false;
    return scope.kind !== 'function' || !isInnermost || isBoundYet(entry);
  });
  if (scope.kind !== 'function' || entries.length < 2 || wanted === 'type') return entries;
  const latestFirst = entries.filter(isBoundYet).sort((a, b) => b.at - a.at);
  if (latestFirst.length === 0) return entries;
  return rules.redeclaresVariables ? latestFirst.slice(0, 1) : latestFirst;
}

function canBeType(entry: Entry): boolean {
  const { file, kind } = entry.scope;
  if (!isSymbol(entry)) return kind === 'file';
  return !isFunction(entry) || !!file.rules.functionsCanBeTypes;
}

/** Where names are found by their namespace, a function in this file may have its body or overloads in another. */
function withDefinitionsElsewhere(resolver: Resolver, found: Value, scope: Scope, place: Place, wanted: Wanted): Value {
  const { file } = place;
  if (found.kind !== 'function' || file.rules.modules || scope.kind === 'function') return found;
  const [symbol] = found.symbols;
  const isWhole = !file.rules.hasOverloads && found.symbols.some(({ declarationOnly }) => !declarationOnly);
  if (!symbol || symbol.isFileLocal || isWhole || found.holder) return found;
  return memberOfNamespace(resolver, symbol.file.qualifierOf(symbol), symbol.name, place, wanted) ?? found;
}

function inOwnPackage(resolver: Resolver, name: string, place: Place, wanted: Wanted): Value | undefined {
  const { file } = place;
  if (!file.rules.modules) return memberOfNamespace(resolver, file.namespaceAt(place.at), name, place, wanted);
  if (!file.rules.modules.areFolders) return undefined;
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

function throughWildcards(resolver: Resolver, scopes: Scope[], name: string, place: Place, wanted: Wanted) {
  for (const scope of scopes) {
    const found = scope.kind === 'object' ? undefined : inWildcardsOf(resolver, scope, name, place, wanted);
    if (found) return found;
  }
  return undefined;
}

/** Looks in the imports that one file makes for all files, as with C#'s `global using`. */
function throughSharedImports(resolver: Resolver, name: string, place: Place, wanted: Wanted): Value | undefined {
  const roots = resolver.filesWith(KEYS.sharesImports, place.file.rules).map(({ root }) => root);
  return throughWildcards(resolver, roots, name, place, wanted);
}

/** Looks in what a scope gets from `import *`, or an object from `...other`. */
export function inWildcardsOf(resolver: Resolver, scope: Scope, name: string, place: Place, wanted: Wanted) {
  for (const wildcard of scope.wildcards) {
    if (resolver.isInProgress(wildcard)) continue;
    const source = valueOfBinding(resolver, wildcard, scope.kind === 'object' ? 'value' : 'type');
    if (!isOfProject(source)) continue;
    const found = resolver.withCycleGuard(wildcard, undefined, () => memberOf(resolver, source, name, place, wanted));
    if (found && (isOfProject(found) || found.holder)) return found;
  }
  return undefined;
}

function moduleWithoutImport(resolver: Resolver, scopes: Scope[], name: string, { file }: Place): Value | undefined {
  const relative = file.rules.modules?.namedWithoutImport;
  if (!relative) return undefined;
  // For a module that is written inline in a file, the parent is that file's module.
  const isInline = scopes.some(({ symbol }) => symbol?.kind === 'module');
  const found = moduleNamed(resolver, isInline && name === relative.parent ? relative.own : name, file);
  return found.kind === 'module' ? found : undefined;
}
