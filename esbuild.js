import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { copyAssets } from './scripts/assets.js';

const root = import.meta.dirname;
const dist = path.join(root, 'dist');

const NODE_BUNDLES = {
  'cli.js': 'src/cli/main.ts',
  'extension.cjs': 'src/extension/main.ts',
  'engine.js': 'src/engine/server.ts',
  'chunk-worker.js': 'src/indexing/chunk-worker.ts',
  'embed-worker.js': 'src/embedding/embed-worker.ts',
};

/** Text needs neither images nor the browser's runtime, but transformers.js imports both. */
const withoutUnusedRuntimes = {
  name: 'without-unused-runtimes',
  setup(build) {
    build.onResolve({ filter: /^(sharp|onnxruntime-web)(\/|$)/ }, ({ path }) => ({ path, namespace: 'unused' }));
    build.onResolve({ filter: /^(@huggingface\/transformers|openai)$/ }, ({ path, importer }) =>
      importer.includes('@lancedb') ? { path, namespace: 'unused' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: 'module.exports = {};' }));
  },
};

const shared = { absWorkingDir: root, bundle: true, logLevel: 'warning' };

const nodeBundle = ([file, entry]) =>
  build({
    ...shared,
    entryPoints: [entry],
    outfile: path.join(dist, file),
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    external: ['vscode', 'onnxruntime-node', '@lancedb/lancedb-*', '*.node'],
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: `'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename).href;` },
    plugins: [withoutUnusedRuntimes],
  });

const webviewBundle = (entry) =>
  build({
    ...shared,
    entryPoints: { webview: entry },
    outdir: dist,
    target: 'es2022',
    minify: true,
    loader: { '.ttf': 'file' },
  });

const exists = (entry) => fs.existsSync(path.join(root, entry));

fs.mkdirSync(dist, { recursive: true });
fs.writeFileSync(path.join(dist, 'package.json'), '{ "type": "commonjs" }\n');
copyAssets(path.join(root, 'node_modules'), dist);
await Promise.all([
  ...Object.entries(NODE_BUNDLES)
    .filter(([, entry]) => exists(entry))
    .map(nodeBundle),
  ...['src/webview/main.tsx'].filter(exists).map(webviewBundle),
]);
