// Functions that are called as members of a type that does not have them.
import { wordsIn } from '../chunking/facts/lexicon';
import { KEYS } from '../chunking/facts/name-keys';
import { ancestryOf } from './ancestry';
import { valueOfEntries } from './entries';
import { instanceOf } from './evaluate';
import { membersAddedTo, isSameType, ownerOf } from './members';
import type { Resolver } from './resolver';
import { isFunction, isSymbol, type CodeSymbol } from './source-file';
import type { Place, Value, Wanted } from './values';

/** The extension of that name whose receiver fits the value most closely. */
export function extensionOf(resolver: Resolver, value: Value, name: string, place: Place, wanted: Wanted) {
  const callForms = wordsIn(place.file.rules.callForms);
  // `list.Count` reads the list's own property, even if an extension function `Count()` exists for lists.
  const isRead = wanted === 'value' && value.kind === 'outside' && !callForms.has('bare') && !callForms.has('always');
  const candidates = resolver
    .symbolsWith(KEYS.addsMember(name), name, place.file)
    .filter((symbol) => symbol.receiver && !(isRead && isFunction(symbol) && !symbol.isGetter));
  if (candidates.length === 0) return memberFromImplBlocks(resolver, value, name, place, wanted);
  const receivers = candidates.map(({ receiver = '', file, at }) => instanceOf(resolver, receiver, { file, at }));
  const types = value.kind === 'type' ? [value, ...ancestryOf(resolver, value)] : [value];
  const tests = [
    ...types.map((type) => (receiver: Value) => isSame(receiver, type)),
    (receiver: Value) => mayBeSame(receiver, value),
  ];
  const fitting = tests
    .map((fits) => candidates.filter((_, at) => receivers[at] && fits(receivers[at])))
    .find((some) => some.length > 0);
  const found = fitting && valueOfEntries(resolver, fitting, wanted);
  return found?.kind === 'function' && value.kind === 'type' ? { ...found, receiver: value } : found;
}

function isSame(receiver: Value, type: Value): boolean {
  if (receiver.kind === 'type') return type.kind === 'type' && isSameType(receiver.symbol, type.symbol);
  return receiver.kind === 'outside' && type.kind === 'outside' && receiver.name === type.name && !type.member;
}

/**
 * Whether the extension's receiver type may fit the value. An unknown type or a type parameter fits anything. Outside
 * types are matched loosely, because we do not know their bases, and a literal's type has no name.
 */
function mayBeSame(receiver: Value, value: Value): boolean {
  const isTypeParameter = receiver.holder && !isSymbol(receiver.holder) && receiver.holder.kind === 'typeParameter';
  if (receiver.kind === 'unknown' || isTypeParameter) return true;
  if (receiver.kind !== 'outside' || value.kind !== 'outside') return false;
  return !value.name || (receiver.arguments.length > 0 && value.arguments.length > 0);
}

/** What a block such as `impl Trait for String` adds to an outside type. */
function memberFromImplBlocks(
  resolver: Resolver,
  value: Value,
  name: string,
  place: Place,
  wanted: Wanted,
): Value | undefined {
  if (!place.file.rules.hasBlanketTraits || value.kind !== 'outside' || !value.name || value.member) return undefined;
  const added = membersAddedTo(resolver, value.name, name, place).filter((symbol) => !ownerOf(resolver, symbol));
  return added.length > 0 ? valueOfEntries(resolver, added, wanted) : undefined;
}

/** Whether a value of an outside type may have the definition as a member. */
export function canExtendOutside(resolver: Resolver, symbol: CodeSymbol): boolean {
  const { receiver, file, at, scope } = symbol;
  if (receiver) return instanceOf(resolver, receiver, { file, at }).kind !== 'type';
  if (!file.rules.hasBlanketTraits || scope.kind !== 'type') return false;
  const owner = ownerOf(resolver, symbol);
  return !owner || owner.kind === 'interface';
}
