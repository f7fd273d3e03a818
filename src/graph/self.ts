// What `this`, `self` and `super` stand for, and the members that are named without them.
import { wordsIn } from '../chunking/facts/lexicon';
import { basesOf } from './ancestry';
import { valueOfEntries } from './entries';
import { addedMember, memberOf, memberOfType, ownerOf } from './members';
import type { Resolver } from './resolver';
import { isSymbol, scopesAround, type CodeSymbol, type Scope } from './source-file';
import { isOfProject, outside, typeValue, UNKNOWN, type Place, type Value, type Wanted } from './values';

/** `scopes` are those around the place, the innermost first. */
export function selfIn(resolver: Resolver, scopes: Scope[], word: string, place: Place): Value {
  for (const scope of scopes) {
    const given = explicitSelf(resolver, scope, word);
    if (given) return given;
  }
  return place.self ?? selfAt(resolver, place.file.scopeAt(place.at)) ?? UNKNOWN;
}

/**
 * The value that a scope itself binds to `self`, as by `var self = this` or an extension's receiver. A plain parameter
 * named `self` does not count.
 */
function explicitSelf(resolver: Resolver, scope: Scope, word: string): Value | undefined {
  const entries = scope.names
    .get(word)
    ?.filter((entry) =>
      isSymbol(entry) ? entry.binding : (entry.value ?? entry.type) && !resolver.isInProgress(entry),
    );
  const value = entries?.length ? valueOfEntries(resolver, entries, 'value') : UNKNOWN;
  const isReceiver = value.kind === 'outside' && scope.file.rules.hasImplicitSelf;
  return isOfProject(value) || isReceiver ? value : undefined;
}

/** The object or type whose method a scope lies in. */
export function selfAt(resolver: Resolver, innermost: Scope): Value | undefined {
  const { rules } = innermost.file;
  let method: CodeSymbol | undefined;
  let object: Value | undefined;
  for (const scope of scopesAround(innermost)) {
    const { kind, symbol } = scope;
    if (kind === 'object' && method?.scope === scope) {
      object ??= { kind: 'literal', scope };
      // `key() {}` has a `this` of its own. `key: () => {}` has that of a class around it, if there is one.
      if ((method.body?.start ?? 0) <= method.at) return object;
    }
    if (!symbol) continue;
    const isInstance = !!method && !method.isStatic;
    if (symbol.kind === 'extension') {
      const extended = ownerOf(resolver, symbol);
      return extended ? typeValue(extended, isInstance) : outside(symbol.name);
    }
    if (kind === 'type' && (symbol.kind !== 'module' || !rules.modules)) return typeValue(symbol, isInstance);
    if (kind !== 'function') continue;
    method = symbol;
    const owner = symbol.qualifiers ? ownerOf(resolver, symbol) : undefined;
    if (owner) return typeValue(owner, !symbol.isStatic);
    if (scope.fields.size > 0) return typeValue(symbol, true);
  }
  return object;
}

/** `super` means the first base that is the project's. */
export function baseAt(resolver: Resolver, { file, at }: Place): Value | undefined {
  const self = selfAt(resolver, file.scopeAt(at));
  if (self?.kind !== 'type') return undefined;
  const bases = basesOf(resolver, self);
  const isClass = (base: Value) => base.kind === 'type' && base.symbol.kind !== 'interface';
  return bases.find(isClass) ?? bases.find(({ kind }) => kind === 'outside') ?? bases.find(isOfProject) ?? outside();
}

/** The member that a bare name means through the implicit `self` of one scope. */
export function implicitMember(resolver: Resolver, scope: Scope, name: string, place: Place, wanted: Wanted) {
  const [word = ''] = wordsIn(scope.file.rules.self);
  const given = wanted === 'type' ? undefined : explicitSelf(resolver, scope, word);
  const explicitMember = given && memberOf(resolver, given, name, place, wanted);
  if (explicitMember && (isOfProject(explicitMember) || explicitMember.holder)) return explicitMember;

  const { symbol } = scope;
  const hasOwnSelf = symbol && (scope.kind === 'type' || symbol.qualifiers);
  // The bases of a type are looked up from the start of its declaration, where its members are not visible yet.
  if (!hasOwnSelf || (scope.kind === 'type' && place.at <= symbol.at)) return undefined;
  const self = selfAt(resolver, scope.kind === 'type' ? methodAround(scope, place) : scope);
  if (self?.kind === 'outside' && wanted !== 'type') {
    const added = memberOf(resolver, self, name, place, wanted);
    return added && isOfProject(added) ? added : undefined;
  }
  if (self?.kind !== 'type') return undefined;
  const member = memberOfType(resolver, self, name, wanted) ?? addedMember(resolver, self, name, place, wanted);
  const isConstructor = member?.kind === 'function' && member.owner?.symbol.name === name;
  return isConstructor ? undefined : member;
}

/** The method of a type that holds the place, or else the type's own scope. */
function methodAround(type: Scope, { file, at }: Place): Scope {
  const child = scopesAround(file.scopeAt(at)).find(({ parent }) => parent === type);
  return child?.kind === 'function' ? child : type;
}
