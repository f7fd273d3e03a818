// Which types derive from which, and which methods override which.
import { KEYS } from '../chunking/facts/name-keys';
import { ancestryOf, basesOf } from './ancestry';
import { isSameType, memberOfType, ownerOf } from './members';
import { withoutPrototypes } from './overloads';
import type { Resolver } from './resolver';
import { isFunction, isSymbol, ownerName, type CodeSymbol } from './source-file';
import { ANY_CALL, typeValue } from './values';

export const typeOf = (resolver: Resolver, part: CodeSymbol) =>
  part.kind === 'extension' ? ownerOf(resolver, part) : part;

export const baseTypesOf = (resolver: Resolver, type: CodeSymbol) =>
  basesOf(resolver, typeValue(type)).flatMap((base) => (base.kind === 'type' ? base.symbol : []));

/** The definitions that name the type as a base: classes, or blocks such as Rust's `impl Trait for Type`. */
export function derivedFrom(resolver: Resolver, type: CodeSymbol): CodeSymbol[] {
  return resolver.remember('derived', type, () =>
    resolver
      .filesWith(KEYS.derivesFrom(type.name), type.file.rules)
      .flatMap((file) => file.symbols)
      .filter((part) => part.bases?.some((base) => base.includes(type.name)))
      .filter((part) => {
        const derived = typeOf(resolver, part);
        // An outside type that implements the project's trait has no definition here to ask.
        return derived
          ? baseTypesOf(resolver, derived).some((base) => isSameType(base, type))
          : part.kind === 'extension';
      }),
  );
}

function isSubtypeOf(resolver: Resolver, type: CodeSymbol, base: CodeSymbol): boolean {
  const declares = ancestryOf(resolver, typeValue(type)).some(
    (each) => each.kind === 'type' && isSameType(each.symbol, base),
  );
  if (declares || !base.file.rules.hasStructuralTypes || (base.kind !== 'interface' && base.kind !== 'type'))
    return declares;
  const methods = [...(base.body?.names.values() ?? [])].flat().filter((entry) => isSymbol(entry) && isFunction(entry));
  return (
    type.kind !== 'interface' &&
    methods.every(({ name }) => memberOfType(resolver, typeValue(type, true), name, ANY_CALL))
  );
}

/** Whether a call of `declared` may run `method`. */
export function overrides(resolver: Resolver, method: CodeSymbol, declared: CodeSymbol): boolean {
  if (method === declared || method.name !== declared.name || !isFunction(method) || !ownerName(method)) return false;
  const [type, base] = [ownerOf(resolver, method), ownerOf(resolver, declared)];
  if (!base || isSameType(type, base)) return false;
  if (base.file.rules.embedsBases && base.kind !== 'interface') return false;
  if (type) return isSubtypeOf(resolver, type, base);
  // An object literal or an anonymous class may implement any interface. For an outside type, the block around the
  // method names the interface.
  if (method.scope.kind === 'object') return !!declared.declarationOnly;
  return method.scope.symbol?.bases?.some((written) => written.includes(base.name)) ?? false;
}

/** The methods that a call of this one may run in its place. */
export function implementationsOf(resolver: Resolver, declared: CodeSymbol): CodeSymbol[] {
  return resolver.remember('implementations', declared, () => {
    const base = isFunction(declared) && ownerName(declared) ? ownerOf(resolver, declared) : undefined;
    const { rules } = declared.file;
    const canBeOverridden =
      base && (declared.declarationOnly ?? resolver.sources.withKey(KEYS.derivesFrom(base.name), rules).length > 0);
    if (!canBeOverridden) return [];
    const named = resolver.symbolsWith(KEYS.defines(declared.name), declared.name, declared.file);
    return withoutPrototypes(named).filter((method) => overrides(resolver, method, declared));
  });
}
