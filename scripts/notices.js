// Writes the licences of everything that ships: bundled packages, grammars, weights and native libraries.
import fs from 'node:fs';
import path from 'node:path';
import { copyAsset, GRAMMARS } from './assets.js';
import { dist, modules, readJson, root } from './project.js';

export const NOTICES = 'THIRD_PARTY_NOTICES.txt';
export const RUST_NOTICES = 'THIRD_PARTY_NOTICES_LANCEDB.html';

/** What a package's own licence file does not say about the files that we take from it. */
const REMARKS = {
  '@lancedb/lancedb': `The licences of the crates in its native library are in ${RUST_NOTICES}.`,
  'onnxruntime-node':
    'Copyright (c) Microsoft Corporation. The notices of the libraries in its native files are in ' +
    'ThirdPartyNotices.txt of its repository.',
  'onnxruntime-common': 'Copyright (c) Microsoft Corporation.',
  'pdfjs-dist':
    "Only Adobe's character maps and OpenJPEG are taken from it. Their licences are in cmaps/ and decoders/.",
  unpdf: 'It includes PDF.js, copyright Mozilla Foundation (Apache-2.0).',
  '@vscode/tree-sitter-wasm': 'Its grammars are builds of those at https://github.com/tree-sitter (MIT).',
  '@repomix/tree-sitter-wasms':
    'Its grammars are builds of tree-sitter-c, tree-sitter-dart and tree-sitter-swift (MIT).',
};

/** For a package that names its licence but carries no copy of it. */
function standardText(licence) {
  const read = (...parts) => fs.readFileSync(path.join(...parts), 'utf8');
  if (licence === 'MIT') return read(root, 'LICENSE').replace(/^[^]*?(?=Permission)/, '');
  if (licence === 'Apache-2.0') return read(modules, '@huggingface/transformers/LICENSE');
  return `The package carries no licence file. The terms are at https://spdx.org/licenses/${licence}.html`;
}

function noticeOf(folder) {
  const { name, version, license, author, repository } = readJson(folder, 'package.json');
  const texts = fs
    .readdirSync(folder)
    .filter((file) => /^(licen[sc]e|copying|notice|ThirdPartyNoticeText)(?!_header)/i.test(file))
    .map((file) => fs.readFileSync(path.join(folder, file), 'utf8').trim());
  if (texts.length === 0 && !license) throw new Error(`${name} states no licence, so it cannot be shipped.`);
  const heading = [`${name} ${version} (${license ?? 'see below'})`, repository?.url ?? repository, REMARKS[name]];
  if (texts.length === 0) texts.push(author && `By ${author.name ?? author}`, standardText(license));
  return [heading.filter(Boolean).join('\n'), ...texts.filter(Boolean)].join('\n\n');
}

const packageOf = (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0];

/** `inputs` are the files that went into the bundles, relative to the project's root. */
export function writeNotices(inputs) {
  const copied = [
    ...new Set(GRAMMARS.map(({ folder }) => folder)),
    'pdfjs-dist',
    'web-tree-sitter',
    'onnxruntime-node',
    'onnxruntime-common',
  ];
  const folders = new Set([...inputs, ...copied.map((name) => `node_modules/${name}`)].map(packageOf).filter(Boolean));
  const packages = new Set([...folders].map((folder) => noticeOf(path.resolve(root, folder))));
  const model =
    'all-MiniLM-L6-v2 (Apache-2.0)\nhttps://huggingface.co/sentence-transformers/all-MiniLM-L6-v2\n' +
    `The embedding model, as converted to ONNX and quantised in Xenova/all-MiniLM-L6-v2.\n\n${standardText('Apache-2.0')}`;
  const lexicon = fs.readFileSync(path.join(root, 'training/lexicon/NOTICE.txt'), 'utf8').trim();
  const sections = ['Codecite includes the following third-party work.', model, lexicon, ...[...packages].sort()];
  fs.writeFileSync(path.join(dist, NOTICES), `${sections.join(`\n\n${'='.repeat(80)}\n`)}\n`);
  copyAsset('@lancedb/lancedb/RUST_THIRD_PARTY_LICENSES.html', RUST_NOTICES);
}
