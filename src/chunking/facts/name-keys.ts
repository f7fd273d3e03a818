// A file's facts are loaded only when needed. Its name keys stay in memory, and tell whether a lookup needs the file.
import { segmentsOf, SHARED_WILDCARD, STEP, type Expression, type FileFacts, type SymbolFact } from './facts';

/** Builds the keys. Each is named for what a file with that key does with the name. */
export const KEYS = {
  defines: (name: string) => `=${name}`,
  /** `owner` is the type, namespace or package right around it, and empty at the very top. */
  definesIn: (owner: string, name: string) => `${owner}.${name}`,
  opensNamespace: (owner: string, name: string) => `${owner}/${name}`,
  extends: (type: string) => `+${type}`,
  addsMember: (name: string) => `~${name}`,
  stores: (field: string) => `&${field}`,
  sharesImports: SHARED_WILDCARD,
  derivesFrom: (type: string) => `<${type}`,
  uses: (name: string) => `>${name}`,
  importsModule: (name: string) => `"${name}`,
};

/** The FNV-1a hash. A collision is harmless: it only makes a lookup load a file that it does not need. */
export function hashOf(key: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

export const lastStepOf = (expression: Expression) => expression.slice(expression.lastIndexOf(STEP) + 1);

/** The name by which others import a file or a module: `client` for `./api/client.js` and `api/client/index.ts`. */
export const moduleNameOf = (path: string) =>
  /([^/"]*?)(?:\/(?:index|init))?(?:\.\w+)?\/?$/.exec(path)?.[1]?.replace(/^\.+$/, '') ?? '';

export const importedNameOf = (target: Expression) => moduleNameOf(target.split(STEP)[0] ?? '');

/** The namespaces and types around a symbol, outermost first. */
export const qualifierOf = (symbol: Pick<SymbolFact, 'container'>, packageName: string | undefined) =>
  [packageName ?? '', ...symbol.container].flatMap(segmentsOf);

export function nameKeysOf({ package: packageName, symbols, bindings, uses, imports }: FileFacts): Uint32Array {
  const keys = new Set<string>();
  const addNamespaces = (path: string[]) =>
    path.forEach((name, at) => keys.add(KEYS.opensNamespace(path[at - 1] ?? '', name)));
  const packagePath = segmentsOf(packageName ?? '');
  addNamespaces(packagePath);
  for (const symbol of symbols) {
    const { name, kind, container, bases = [] } = symbol;
    const owner = container.length > 0 ? segmentsOf(container.at(-1) ?? '').at(-1) : packagePath.at(-1);
    if (kind === 'namespace') addNamespaces([...qualifierOf(symbol, packageName), ...segmentsOf(name)]);
    else if (kind === 'extension') keys.add(KEYS.extends(name));
    else keys.add(KEYS.defines(name)).add(KEYS.definesIn(owner ?? '', name));
    if (symbol.qualifiers && kind === 'module') addNamespaces(qualifierOf(symbol, packageName));
    if (symbol.receiver) keys.add(KEYS.addsMember(name));
    for (const base of bases) {
      for (const word of base.replace(/(?<=\w)[<[(].*/, '').match(/[\p{L}\p{N}_$]+/gu) ?? [])
        keys.add(KEYS.derivesFrom(word));
    }
  }
  const used = new Set(uses.map(([name]) => name));
  for (const { name, kind, value } of bindings) {
    if (value && (kind === 'import' || kind === 'export')) used.add(lastStepOf(value));
    if (kind === 'stored') keys.add(KEYS.stores(name));
    if (name === SHARED_WILDCARD) keys.add(KEYS.sharesImports);
  }
  for (const name of used) keys.add(KEYS.uses(name));
  for (const { target } of imports) keys.add(KEYS.importsModule(importedNameOf(target)));
  return Uint32Array.from(keys, hashOf);
}
