import { Language, Parser, type Node } from 'web-tree-sitter';
import { LimitExceeded, PARSE_MILLISECONDS } from '../limits';

/** tree-sitter's own WebAssembly, which is loaded before any grammar. */
export const RUNTIME = 'web-tree-sitter';

export type LoadWasm = (name: string) => Promise<Uint8Array>;

/** Parses a text and calls `read` with its tree. The tree is freed afterwards, so no node may outlive the call. */
export type WithTree = <T>(wasm: string, text: string, read: (root: Node) => T) => Promise<T>;

/**
 * web-tree-sitter has one runtime for each thread, and starting it again would break the grammars that are already
 * loaded.
 */
let runtime: Promise<void> | undefined;

export function createParser(loadWasm: LoadWasm, milliseconds = PARSE_MILLISECONDS): WithTree {
  const parsers = new Map<string, Promise<Parser>>();

  async function startRuntime() {
    await Parser.init({ wasmBinary: await loadWasm(RUNTIME) });
  }

  async function load(wasm: string): Promise<Parser> {
    await (runtime ??= startRuntime().catch((error: unknown) => {
      runtime = undefined;
      throw error;
    }));
    const language = await Language.load(await loadWasm(wasm.replace(/^.*\/tree-sitter-|\.wasm$/g, '')));
    return new Parser().setLanguage(language);
  }

  function parserFor(wasm: string): Promise<Parser> {
    let parser = parsers.get(wasm);
    if (!parser) {
      parsers.set(wasm, (parser = load(wasm)));
      parser.catch(() => parsers.delete(wasm));
    }
    return parser;
  }

  return async (wasm, text, read) => {
    const parser = await parserFor(wasm);
    const deadline = Date.now() + milliseconds;
    const tree = parser.parse(text, null, { progressCallback: () => Date.now() > deadline });
    if (!tree) {
      // Without a reset, the parser would resume this parse on the next text.
      parser.reset();
      throw new LimitExceeded(`parsing took more than ${milliseconds / 1000} seconds`);
    }
    try {
      return read(tree.rootNode);
    } finally {
      tree.delete();
    }
  };
}
