// Copies what the bundles load at run time: the model from its publisher, and all else out of npm packages.
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { modelFile } from './model-files.js';
import { dist, modules, root } from './project.js';
import { onnxFolder, TARGETS } from './targets.js';

/** The tree-sitter files that the languages' own files name: each one's folder in node_modules, and its short name. */
export const GRAMMARS = fs.readdirSync(path.join(root, 'src/chunking/grammars')).flatMap((file) => {
  const source = fs.readFileSync(path.join(root, 'src/chunking/grammars', file), 'utf8');
  return [...source.matchAll(/'([^']+)\/tree-sitter-([\w-]+)\.wasm'/g)].map(([, folder, name]) => ({ folder, name }));
});
const MODEL = 'Xenova/all-MiniLM-L6-v2';
export const WEIGHTS = 'onnx/model_quantized.onnx';
export const WEIGHTS_SHA256 = 'afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1';
/** Stored vectors are valid only for exactly this model. */
const MODEL_SHA256 = {
  'config.json': '7135149f7cffa1a573466c6e4d8423ed73b62fd2332c575bf738a0d033f70df7',
  'tokenizer.json': 'da0e79933b9ed51798a3ae27893d3c5fa4a201126cef75586296df9b4d2c62a0',
  'tokenizer_config.json': '9261e7d79b44c8195c1cada2b453e55b00aeb81e907a6664974b4d7776172ab3',
  [WEIGHTS]: WEIGHTS_SHA256,
};
export const MODEL_FILES = Object.keys(MODEL_SHA256);

/** `from` is absolute, or in node_modules. Leaves an unchanged file alone: it may be large, and a running process may have it open. */
export function copyAsset(from, to) {
  const [source, copy] = [path.resolve(modules, from), path.join(dist, to)];
  const [wanted, present] = [source, copy].map((file) => fs.statSync(file, { throwIfNoEntry: file === source }));
  if (present?.size === wanted.size && present.mtimeMs >= wanted.mtimeMs) return;
  fs.mkdirSync(path.dirname(copy), { recursive: true });
  fs.rmSync(copy, { force: true });
  fs.copyFileSync(source, copy, fs.constants.COPYFILE_FICLONE);
}

function copyGrammars() {
  copyAsset('web-tree-sitter/web-tree-sitter.wasm', 'grammars/web-tree-sitter.wasm');
  for (const { folder, name } of GRAMMARS) copyAsset(`${folder}/tree-sitter-${name}.wasm`, `grammars/${name}.wasm`);
}

/** The character maps and the JPEG 2000 decoder of PDF.js, which unpdf leaves out. */
function copyPdfFiles() {
  for (const file of fs.readdirSync(path.join(modules, 'pdfjs-dist/cmaps')))
    copyAsset(`pdfjs-dist/cmaps/${file}`, `cmaps/${file}`);
  for (const file of ['openjpeg.wasm', 'LICENSE_OPENJPEG', 'LICENSE_PDFJS_OPENJPEG'])
    copyAsset(`pdfjs-dist/wasm/${file}`, `decoders/${file}`);
}

async function copyModel() {
  for (const [file, sha256] of Object.entries(MODEL_SHA256))
    copyAsset(await modelFile(MODEL, file, sha256), `model/${file}`);
}

/** What `training` made. */
function copyVocabulary() {
  copyAsset(path.join(root, 'models/concepts.f32'), 'concepts.f32');
  const [packed, unpacked] = [path.join(root, 'models/lexicon.txt.gz'), path.join(dist, 'lexicon.txt')];
  const isCurrent = fs.statSync(unpacked, { throwIfNoEntry: false })?.mtimeMs >= fs.statSync(packed).mtimeMs;
  if (!isCurrent) fs.writeFileSync(unpacked, gunzipSync(fs.readFileSync(packed)));
}

/** A copy and not a dependency of the CLI, because the package's install script fails without the internet. */
function copyOnnxRuntime() {
  const scriptsIn = (folder) =>
    fs
      .readdirSync(path.join(modules, folder))
      .filter((name) => /\.js(on)?$/.test(name))
      .map((name) => `${folder}/${name}`);
  const natives = Object.entries(TARGETS).flatMap(([target, { onnx }]) =>
    [onnx, 'onnxruntime_binding.node'].map((name) => `${onnxFolder(target)}/${name}`),
  );
  const scripts = ['onnxruntime-node', 'onnxruntime-node/dist', 'onnxruntime-common', 'onnxruntime-common/dist/cjs'];
  for (const file of [...scripts.flatMap(scriptsIn), ...natives]) copyAsset(file, `node_modules/${file}`);
}

export async function copyAssets() {
  copyGrammars();
  copyPdfFiles();
  await copyModel();
  copyVocabulary();
  copyOnnxRuntime();
}
