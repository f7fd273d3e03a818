// Writes dist. With --sourcemap, our own bundles get source maps.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { copyAssets } from './scripts/assets.js';
import { removeBytecode, saveBytecode } from './scripts/bytecode.js';
import { writeNotices } from './scripts/notices.js';
import { dist, root } from './scripts/project.js';
import { shareArrow, splitVendors, vendorEntry, vendorFile } from './scripts/vendor.js';

const NODE_BUNDLES = {
  'cli.js': 'src/cli/start.ts',
  'commands.js': 'src/cli/main.ts',
  'extension.cjs': 'src/extension/main.ts',
  'engine.js': 'src/engine/server.ts',
  'chunk-worker.js': 'src/indexing/chunk-worker.ts',
  'scan-worker.js': 'src/indexing/scan-worker.ts',
  'page-worker.js': 'src/sources/sites/page-worker.ts',
  'embed-worker.js': 'src/embedding/embed-worker.ts',
  'refresh-worker.js': 'src/server/refresh-worker.ts',
};

/** These can freeze or crash the process that loads them, which must never be the editor's extension host. */
const ENGINE_ONLY = /@lancedb|apache-arrow|@huggingface|onnxruntime|tree-sitter/;

/**
 * transformers.js imports an image library and the browser's runtime, and zod its messages in every language. With its
 * beta and admin APIs, Anthropic's SDK would block the extension host for 50 ms.
 */
const withoutUnusedParts = {
  name: 'without-unused-parts',
  setup(build) {
    build.onResolve({ filter: /^(sharp|onnxruntime-web)(\/|$)/ }, ({ path }) => ({ path, namespace: 'unused' }));
    build.onResolve({ filter: /^(@huggingface\/transformers|openai)$/ }, ({ path, importer }) =>
      importer.includes('@lancedb') ? { path, namespace: 'unused' } : undefined,
    );
    build.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
    build.onResolve({ filter: /^\..*\/(beta|organization)\// }, ({ importer }) =>
      importer.includes('@anthropic-ai') ? { path: 'anthropic-extras', namespace: 'unused' } : undefined,
    );
    build.onLoad({ filter: /^anthropic-extras$/, namespace: 'unused' }, () => ({
      contents: 'module.exports = { Beta: class {}, Organization: class {} };',
    }));
    build.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: 'module.exports = {};' }));
  },
};

/** Left alone, esbuild copies the editor's whole API for each file that imports it, in a third of the time to load. */
const oneEditorApi = {
  name: 'one-editor-api',
  setup(build) {
    build.onResolve({ filter: /^vscode$/, namespace: 'file' }, ({ path }) => ({ path, namespace: 'editor' }));
    build.onLoad({ filter: /./, namespace: 'editor' }, () => ({ contents: "export * from 'vscode';" }));
  },
};

const sourcemap = process.argv.includes('--sourcemap');
const vendors = new Set();

/** Returns the files and the packages that the bundle is made of. */
async function bundle(options) {
  const { metafile } = await build({
    absWorkingDir: root,
    bundle: true,
    metafile: true,
    logLevel: 'warning',
    ...options,
  });
  return Object.values(metafile.outputs).flatMap(({ inputs, imports }) => [
    ...Object.keys(inputs),
    ...imports.map(({ path }) => path),
  ]);
}

const SHEBANG = '#!/usr/bin/env node\n';
const PRELUDE = `'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename).href;`;

const nodeBundle = (file, entry, options) =>
  bundle({
    entryPoints: [entry],
    outfile: path.join(dist, file),
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    external: ['vscode', 'onnxruntime-node', '@lancedb/lancedb-*', '*.node'],
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: (file === 'cli.js' ? SHEBANG : '') + PRELUDE },
    ...options,
  });

async function ownBundle([file, entry]) {
  // src/cli/start.ts runs the commands as a `vm.Script`, so their `import()` must become `require`.
  const supported = file === 'commands.js' ? { 'dynamic-import': false } : {};
  const inputs = await nodeBundle(file, entry, {
    sourcemap,
    supported,
    plugins: [splitVendors(vendors), oneEditorApi],
  });
  const intruder =
    file === 'extension.cjs' && inputs.find((input) => !input.startsWith('src/') && ENGINE_ONLY.test(input));
  if (intruder) throw new Error(`The extension imports ${intruder}. It may reach the engine only through its client.`);
  if (file === 'extension.cjs' && inputs.some((input) => input.startsWith('src/server/')))
    throw new Error('The extension imports the team server. It may reach one only over HTTP.');
  return inputs;
}

async function vendorBundles() {
  const inputs = [];
  // One at a time, because a bundle can add to the set.
  for (const specifier of vendors) {
    const plugins = [withoutUnusedParts, shareArrow(vendors)];
    // Names are kept: some of these packages look at those of their classes.
    const options = { ...vendorEntry(specifier), plugins, minifyWhitespace: true, minifySyntax: true };
    inputs.push(...(await nodeBundle(vendorFile(specifier), specifier, options)));
  }
  return inputs;
}

const webviewBundle = () =>
  bundle({
    entryPoints: { webview: 'src/webview/main.tsx', map: 'src/webview/map/main.tsx' },
    outdir: dist,
    target: 'es2022',
    minify: true,
    sourcemap,
    loader: { '.ttf': 'file' },
  });

/** A page imports each when it first draws such a diagram. */
const diagramBundles = () =>
  bundle({
    entryPoints: ['src/webview/diagram/layout.ts', 'src/webview/diagram/mermaid.ts'],
    outdir: dist,
    format: 'esm',
    target: 'es2022',
    minify: true,
  });

fs.mkdirSync(dist, { recursive: true });
fs.writeFileSync(path.join(dist, 'package.json'), '{ "type": "commonjs" }\n');
removeBytecode();
await copyAssets();
const inputs = await Promise.all([...Object.entries(NODE_BUNDLES).map(ownBundle), webviewBundle(), diagramBundles()]);
writeNotices([...inputs.flat(), ...(await vendorBundles())]);
saveBytecode();
