// Which of the functions of one name a call fits.
import { acceptsArgumentCount } from './members';
import type { CodeSymbol, Use } from './source-file';

/** The overloads that fit the call, or all if none does. Bodies come before prototypes. */
export function fittingOverloads(symbols: CodeSymbol[], use: Use): CodeSymbol[] {
  const fitting = use.file.rules.hasOverloads && symbols.length > 1 ? byLabel(byCount(symbols, use), use) : symbols;
  return fitting.toSorted((a, b) => Number(!!a.declarationOnly) - Number(!!b.declarationOnly));
}

/**
 * Default arguments may be written only in the prototype, so a body is kept if a prototype with as many parameters
 * fits.
 */
function byCount(symbols: CodeSymbol[], { argumentCount }: Use): CodeSymbol[] {
  const lengthOf = (symbol: CodeSymbol) => symbol.body?.fact?.arity?.[1];
  const lengths = new Set(symbols.filter((symbol) => acceptsArgumentCount(symbol, argumentCount)).map(lengthOf));
  return lengths.size > 0 ? symbols.filter((symbol) => lengths.has(lengthOf(symbol))) : symbols;
}

function byLabel(symbols: CodeSymbol[], { label }: Use): CodeSymbol[] {
  const labelled = symbols.filter((symbol) => symbol.body?.fact?.label === label);
  return labelled.length > 0 ? labelled : symbols;
}

/** Leaves out a prototype whose body is among them too. */
export function withoutPrototypes(symbols: CodeSymbol[]): CodeSymbol[] {
  const ownerOf = (symbol: CodeSymbol) => symbol.file.qualifierOf(symbol).join();
  const withBodies = new Set(symbols.filter(({ declarationOnly }) => !declarationOnly).map(ownerOf));
  return symbols.filter(
    (symbol) => !symbol.declarationOnly || !symbol.file.rules.headers || !withBodies.has(ownerOf(symbol)),
  );
}
