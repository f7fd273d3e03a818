// Large packages get a bundle of their own in dist/vendor, so that Node parses one only when it is first imported.
import fs from 'node:fs';
import path from 'node:path';
import * as zod from 'zod/mini';
import { root } from './project.js';

const LARGE = [
  '@anthropic-ai/sdk',
  '@hono/node-server',
  '@huggingface/transformers',
  '@lancedb/lancedb',
  '@modelcontextprotocol/sdk',
  'apache-arrow',
  'chardet',
  'dingbat-to-unicode',
  'hono',
  'htmlparser2',
  'iconv-lite',
  'numfmt',
  'ollama',
  'openai',
  'prom-client',
  'undici',
  'unpdf',
  'web-tree-sitter',
  'zod',
];

export const vendorFile = (specifier) => `vendor/${specifier.replace(/^@|\.js$/g, '').replaceAll('/', '-')}.js`;

/**
 * What a vendor bundle is built from. zod/mini loads in the extension host, which all of it would block for 50 ms, so
 * its bundle holds only what the source names.
 */
export function vendorEntry(specifier) {
  if (specifier !== 'zod/mini') return { entryPoints: [specifier] };
  const files = fs.readdirSync(path.join(root, 'src'), { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  const texts = files.map((file) => fs.readFileSync(path.join(root, 'src', file), 'utf8'));
  const named = texts
    .filter((text) => text.includes(specifier))
    .flatMap((text) => text.match(/(?<=\bz\s*\.)\w+/g) ?? []);
  const names = [...new Set(named)].filter((name) => name in zod);
  const contents = `export { ${names.join(', ')} } from '${specifier}';`;
  return { entryPoints: undefined, stdin: { contents, resolveDir: root } };
}

/** Takes the large packages out of a bundle, and adds the specifier of each to `found`. */
export const splitVendors = (found) => ({
  name: 'split-vendors',
  setup(build) {
    build.onResolve({ filter: new RegExp(`^(${LARGE.join('|')})(/|$)`) }, ({ path, importer }) => {
      // Another package may need another version.
      if (importer.includes('node_modules')) return undefined;
      found.add(path);
      return { path, namespace: 'vendor' };
    });
    // Imported straight from our ES modules, a bundle's default export would be the whole bundle.
    build.onLoad({ filter: /./, namespace: 'vendor' }, ({ path }) => ({
      contents: `export * from './${vendorFile(path)}'; export { default } from './${vendorFile(path)}';`,
    }));
    build.onResolve({ filter: /./, namespace: 'vendor' }, ({ path }) => ({ path, external: true }));
  },
});

/** LanceDB and the store exchange Arrow's classes, so they must load the same copy. */
export const shareArrow = (found) => ({
  name: 'share-arrow',
  setup(build) {
    build.onResolve({ filter: /^apache-arrow$/ }, ({ path, kind }) => {
      if (kind === 'entry-point') return undefined;
      found.add(path);
      return { path: `../${vendorFile(path)}`, external: true };
    });
  },
});
