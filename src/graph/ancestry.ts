// What a type extends, implements, embeds or is another name for.
import { KEYS } from '../chunking/facts/name-keys';
import { isWrapper } from './containers';
import { typeArgumentsOf, valueOfBinding } from './entries';
import { instanceOf } from './evaluate';
import { isSameType, ownerOf } from './members';
import { mainExportOf } from './namespaces';
import type { Resolver } from './resolver';
import type { CodeSymbol } from './source-file';
import type { TypeValue, Value } from './values';

const MAX_ANCESTORS = 60;

/** The bases, their bases and so on, each once. A base that several types share comes after all of those types. */
export function ancestryOf(resolver: Resolver, type: TypeValue): Value[] {
  const work = () => {
    const all = resolver.withCycleGuard(type.symbol.bases ?? type.symbol, [], () =>
      basesOf(resolver, type).flatMap((base) => [base, ...(base.kind === 'type' ? ancestryOf(resolver, base) : [])]),
    );
    const isLast = (base: Value, at: number) =>
      base.kind !== 'type' ||
      all.findLastIndex((other) => other.kind === 'type' && other.symbol === base.symbol) === at;
    return all.filter(isLast).slice(0, MAX_ANCESTORS);
  };
  return type.arguments.length > 0 ? work() : resolver.remember('ancestry', type.symbol, work);
}

/** The direct bases of a type, gathered from every part of its definition. */
export function basesOf(resolver: Resolver, type: TypeValue): Value[] {
  const { symbol } = type;
  const typeArguments = typeArgumentsOf(symbol.body, type);
  const bases = partsOf(resolver, symbol).flatMap((part) =>
    (part.bases ?? []).map((base) => instanceOf(resolver, base, { file: part.file, at: part.at, typeArguments })),
  );
  if (symbol.binding) bases.push(valueOfBinding(resolver, symbol.binding, 'value'));
  const place = { file: symbol.file, at: symbol.at };
  return bases
    .map((base) => (base.kind === 'module' && mainExportOf(resolver, base, place)) || base)
    .flatMap((base) => (base.kind === 'either' ? base.options : base))
    .flatMap((base) => (base.kind === 'outside' && isWrapper(base, symbol) ? base.arguments.slice(0, 1) : base))
    .filter((base) => base.kind !== 'type' || base.symbol !== symbol);
}

/** The definitions of a type, and the blocks that give it more bases. */
function partsOf(resolver: Resolver, symbol: CodeSymbol): CodeSymbol[] {
  const { name, file } = symbol;
  const isOpen = file.rules.hasOpenTypes && symbol.kind !== 'module';
  const definitions = isOpen ? resolver.symbolsWith(KEYS.defines(name), name, file) : file.symbolsByName.get(name);
  const extensions = resolver.symbolsWith(KEYS.extends(name), name, file);
  return [
    ...(definitions ?? []).filter((part) => part.kind !== 'extension' && isSameType(part, symbol)),
    ...extensions.filter(
      (part) => part.kind === 'extension' && part.bases && isSameType(ownerOf(resolver, part), symbol),
    ),
  ];
}
