// The members of modules, which are files or folders, and of namespaces, which any file can add to.
import { segmentsOf } from '../chunking/facts/facts';
import { KEYS, moduleNameOf } from '../chunking/facts/name-keys';
import { joinPaths } from '../chunking/grammars/module-rules';
import { valueOfBinding, valueOfEntries } from './entries';
import { memberOf } from './members';
import { sharedFolderDepth } from './modules';
import { inWildcardsOf } from './names';
import type { Resolver } from './resolver';
import { isFunction, isSymbol, isType, type CodeSymbol, type Scope, type SourceFile } from './source-file';
import { ANY_CALL, either, isOfProject, outside, UNKNOWN, type Place, type Value, type Wanted } from './values';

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

/** What a module stands for as a whole, as by `module.exports = …`. */
export function mainExportOf(resolver: Resolver, module: { path: string }, place: Place): Value | undefined {
  const main = memberOfModule(resolver, module.path, 'default', place, ANY_CALL);
  return main?.kind === 'module' ? undefined : main;
}

export function memberOfModule(
  resolver: Resolver,
  path: string,
  name: string,
  place: Place,
  wanted: Wanted,
): Value | undefined {
  const { rules } = place.file;
  const modules = resolver.modulesOf(rules);
  const moduleFiles = rules.modules?.areFolders
    ? resolver.sources.withKey(KEYS.defines(name), rules).filter((file) => modules.moduleOf(file.path) === path)
    : modules.filesOf(path);
  const roots = resolver.sources.load(moduleFiles).map(({ root }) => root);
  const entriesIn = (part: 'fields' | 'names') =>
    roots
      .flatMap((root) => root[part].get(name) ?? [])
      .filter((entry) => !resolver.isInProgress(entry))
      .filter((entry) => wanted !== 'type' || !isSymbol(entry) || !isFunction(entry) || rules.functionsCanBeTypes);
  const exported = entriesIn('fields');
  const entries = exported.length > 0 ? exported : entriesIn('names');
  // A member of the module's main export is preferred to the module's private names.
  const ofMain =
    exported.length > 0 ? undefined : firstOf(roots, (root) => inMainExport(resolver, root, name, place, wanted));
  if (ofMain) return ofMain;
  if (entries.length > 0) return valueOfEntries(resolver, entries, wanted);

  const child = joinPaths(path, name);
  if (rules.modules?.hasSubmodules && (modules.hasModule(child) || modules.hasFolder(child))) {
    return { kind: 'module', path: child, file: place.file };
  }
  if (rules.modules?.areFolders) return undefined;
  return firstOf(roots, (root) => inWildcardsOf(resolver, root, name, place, wanted));
}

function firstOf(roots: Scope[], find: (root: Scope) => Value | undefined): Value | undefined {
  for (const root of roots) {
    const found = find(root);
    if (found) return found;
  }
  return undefined;
}

/** `module.exports = { name }`, or Lua's `return M`. */
function inMainExport(resolver: Resolver, root: Scope, name: string, place: Place, wanted: Wanted): Value | undefined {
  const [main] = name === 'default' ? [] : (root.fields.get('default') ?? []);
  if (!main || isSymbol(main) || !main.isWholeModule) return undefined;
  const whole = valueOfBinding(resolver, main, 'value');
  const member =
    isOfProject(whole) &&
    resolver.withCycleGuard(main, undefined, () => memberOf(resolver, whole, name, place, wanted));
  return member && (isOfProject(member) || member.holder) ? member : undefined;
}

export function memberOfNamespace(
  resolver: Resolver,
  path: string[],
  name: string,
  place: Place,
  wanted: Wanted,
): Value | undefined {
  const { file } = place;
  const [owner, qualifier] = [path.at(-1) ?? '', path.join('.')];
  const defined = resolver.remember('defined in namespace', `${file.rules.family} ${qualifier} ${name}`, () =>
    resolver
      .symbolsWith(KEYS.definesIn(owner, name), name, file)
      .filter(({ kind, scope }) => kind !== 'extension' && scope.kind !== 'function' && scope.kind !== 'object')
      .filter((symbol) => symbol.file.qualifierOf(symbol).join('.') === qualifier),
  );
  const visible = defined.filter(
    (symbol) =>
      (!symbol.isFileLocal || symbol.file === file || file.rules.headers?.test(symbol.file.path)) &&
      (wanted !== 'type' || (file.rules.keepsTypesApart ? isType(symbol) : !isFunction(symbol))) &&
      // A bare name means a method of an outer class only through an implicit `self`, which was tried earlier.
      (symbol.scope.kind !== 'type' || !isFunction(symbol) || symbol.scope.symbol?.kind === 'module'),
  );
  if (visible.length > 0) return nearestOf(resolver, visible, file, wanted);
  const isNamespace =
    typeof wanted !== 'number' && resolver.sources.withKey(KEYS.opensNamespace(owner, name), file.rules).length > 0;
  return isNamespace ? { kind: 'namespace', path: [...path, name], file } : undefined;
}

/**
 * A name may be defined once for each platform or program. The nearest file wins, and a tie gives only possible
 * targets.
 */
function nearestOf(resolver: Resolver, symbols: CodeSymbol[], from: SourceFile, wanted: Wanted): Value {
  const bodies = symbols.filter(({ declarationOnly }) => !declarationOnly);
  const prototypes = symbols.filter(({ declarationOnly }) => declarationOnly);
  const { hasOverloads, hasOpenTypes } = from.rules;
  const areOneDefinition = (hasOverloads && symbols.every(isFunction)) || (hasOpenTypes && symbols.some(isType));
  const isInOneFile = bodies.every(({ file }) => file === bodies[0]?.file);
  const best = Math.max(...bodies.map(({ file }) => proximityScore(file, from)));
  const nearest = bodies.filter(({ file }) => proximityScore(file, from) === best);
  if (areOneDefinition || isInOneFile) {
    const farther = bodies.filter((symbol) => !nearest.includes(symbol));
    return valueOfEntries(resolver, [...nearest, ...farther, ...prototypes], wanted);
  }
  // If there is a prototype, the bodies are versions of one function for several platforms.
  if (prototypes.length > 0 || !nearest.every(isFunction)) {
    return valueOfEntries(resolver, [...nearest, ...prototypes], wanted);
  }
  const inFile = (each: SourceFile) => nearest.filter(({ file }) => file === each);
  const files = [...new Set(nearest.map(({ file }) => file))];
  return either(files.map((each) => valueOfEntries(resolver, inFile(each), wanted)));
}

/**
 * Scores highest the same file, then an imported file, then a source file or one with the same role, then shared
 * folders.
 */
function proximityScore(other: SourceFile, from: SourceFile): number {
  const name = moduleNameOf(other.path);
  return (
    (other === from ? 1000 : 0) +
    (from.importedModuleNames.has(name) ? 200 : 0) +
    (other.role === 'source' || other.role === from.role ? 100 : 0) +
    sharedFolderDepth(other.path, from.path)
  );
}
