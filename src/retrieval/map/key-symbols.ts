// The definitions that stand for a part.
import { addTo, isFunction, isType, type CodeSymbol, type SourceFile } from '../../graph/source-file';
import type { Link } from './links';

export const linesIn = ({ line, endLine }: CodeSymbol) => endLine - line + 1;

/** A file or folder is about the symbol that it is named after. A type without methods or subtypes is only data. */
const WEIGHTS = { private: 0.5, type: 1.6, bareType: 0.7, namesFile: 1.6, namesFolder: 1.6 };

const normalizedName = (name: string) =>
  name
    .toLowerCase()
    .replace(/\.\w+$|[^\p{L}\p{N}.]/gu, '')
    .replace(/s$/, '');

/** The files' outermost types and functions, each with its weight: how large it is, and how many files use it. */
export function weighSymbols(files: SourceFile[], links: Link[]): Map<CodeSymbol, number> {
  const users = new Map<string, SourceFile[]>();
  const keyOf = (path: string, name: string | undefined) => `${path}\n${name}`;
  const subtypeCounts = new Map<CodeSymbol | undefined, number>();
  for (const { kind, from, to, symbol } of links) {
    if (kind === 'base') subtypeCounts.set(symbol, (subtypeCounts.get(symbol) ?? 0) + 1);
    if (from.path === to) continue;
    for (const name of symbol ? [symbol.name, ...symbol.container.slice(-1)] : []) addTo(users, keyOf(to, name), from);
  }
  const weights = new Map<CodeSymbol, number>();
  for (const file of files) {
    // Go, Rust and old JavaScript define methods outside their type.
    const addedLines = new Map<string | undefined, number>();
    for (const symbol of file.symbols) {
      const owner = symbol.kind === 'extension' ? symbol.name : symbol.qualifiers ? symbol.container.at(-1) : undefined;
      if (owner) addedLines.set(owner, (addedLines.get(owner) ?? 0) + linesIn(symbol));
    }
    for (const symbol of file.symbols.filter(isOutermost)) {
      const { name, isFileLocal } = symbol;
      const lines = linesIn(symbol) + (addedLines.get(name) ?? 0);
      const used = new Set(users.get(keyOf(file.path, name))).size + (subtypeCounts.get(symbol) ?? 0);
      const hasBehaviour =
        addedLines.has(name) ||
        (file.symbolsByName.get(name) ?? []).some(({ binding }) => binding) ||
        symbol.body?.children.some((scope) => scope.kind === 'function');
      const [fileName, folderName] = file.path.split('/').reverse().map(normalizedName);
      const factors = [
        hasBehaviour && !isFunction(symbol)
          ? WEIGHTS.type
          : isType(symbol) && !subtypeCounts.has(symbol)
            ? WEIGHTS.bareType
            : 1,
        /^[_#]/.test(name) || isFileLocal || (file.rules.modules?.areFolders && /^\p{Ll}/u.test(name))
          ? WEIGHTS.private
          : 1,
        Math.sqrt(Math.log(2 + file.symbols.length)),
        normalizedName(name) === fileName ? WEIGHTS.namesFile : 1,
        normalizedName(name) === folderName ? WEIGHTS.namesFolder : 1,
      ];
      weights.set(
        symbol,
        factors.reduce((weight, factor) => weight * factor, Math.log(2 + lines / 8) * Math.log(2 + used)),
      );
    }
  }
  return weights;
}

const isModule = (symbol: CodeSymbol | undefined) => symbol?.kind === 'module';

/** A module that holds types only gives them a name, as in Ruby. */
const isWrapper = (symbol: CodeSymbol) =>
  isModule(symbol) && !symbol.body?.children.some(({ kind }) => kind === 'function');

export function isOutermost(symbol: CodeSymbol): boolean {
  const { scope, qualifiers, declarationOnly, file, name } = symbol;
  if (declarationOnly || isWrapper(symbol)) return false;
  if (isType(symbol)) return scope.kind === 'file' || scope.kind === 'namespace' || isModule(scope.symbol);
  const isAtTop = scope.kind === 'file' || scope.kind === 'namespace';
  return isAtTop && !qualifiers && (isFunction(symbol) || file.ownerNames.has(name));
}
