import path from 'node:path';
import { extractedFormatOf } from '../text/extracted';
import { MARKERS } from './rule-file';
import { statIfThere } from './stamp';

const words = (list: string) => new Set(list.trim().split(/\s+/));

const REASONS = { dependencies: 'installed dependencies', output: 'generated: cache or output of a tool' };

const DEPENDENCY_FOLDERS = words(`
  node_modules bower_components jspm_packages site-packages dist-packages __pypackages__ .eggs .yarn .pnpm-store
  .terraform elm-stuff .tox .nox .pixi`);

const TOOL_FOLDERS = words(`
  __pycache__ .mypy_cache .pytest_cache .ruff_cache .hypothesis .ipynb_checkpoints .gradle .next .nuxt .svelte-kit
  .angular .turbo .parcel-cache .docusaurus .nyc_output lcov-report .dart_tool .stack-work dist-newstyle .zig-cache
  CMakeFiles .vs .vscode-test`);

const LOCK_FILES = words(`
  package-lock.json npm-shrinkwrap.json pnpm-lock.yaml bun.lockb go.sum go.work.sum packages.lock.json package.resolved
  .terraform.lock.hcl cabal.project.freeze conda-lock.yml pylock.toml`);

const BINARY_EXTENSIONS = words(`
  png jpg jpeg gif bmp ico icns webp avif heic tif tiff psd mp3 mp4 m4a wav flac ogg avi mov mkv webm ttf otf woff woff2
  eot zip gz tgz bz2 xz zst 7z rar tar jar war whl egg gem nupkg vsix asar apk deb rpm dmg iso exe dll so dylib o a class pyc
  pyo wasm node rlib beam mo sqlite sqlite3 parquet npy npz onnx safetensors gguf pt h5 ds_store`);

const UNREAD_DOCUMENTS = words('xls xlsb ppt odg epub');

const GENERATED_NAME =
  /\.([cm]?[jt]s|css)\.map$|\.tsbuildinfo$|\.pb\.(go|cc|h|swift)$|_pb2(_grpc)?\.pyi?$|\.(g|freezed)\.dart$|\.designer\.(cs|vb)$|^\.pnp\./;

/** The lock files and backups of Microsoft Office, LibreOffice and draw.io. */
const EDITORS_OWN_FILE = /^~\$.*\.(xls[xm]|ppt[xm]|od[tsp]|rtf)$|^\.~lock\..*#$|\.drawio.*\.(bkp|dtmp)$/;

/** Why a whole folder is left out. */
export function leftOutFolder(absolute: string, mayHold: (name: string) => boolean): string | undefined {
  const name = path.basename(absolute);
  if (DEPENDENCY_FOLDERS.has(name)) return REASONS.dependencies;
  if (TOOL_FOLDERS.has(name) || name.endsWith('.egg-info')) return REASONS.output;
  const marked = MARKERS.find(
    ({ folder = name, marker }) =>
      folder === name && mayHold(marker.replace(/\/.*/, '')) && statIfThere(`${absolute}/${marker}`),
  );
  return marked && REASONS[marked.holds];
}

/** Why a file is left out, as far as its name tells. */
export function leftOutFile(fileName: string, readsPictures = false): string | undefined {
  const name = fileName.toLowerCase();
  // What follows the dot in Dockerfile.node or README.pt is no file type.
  if (/^(dockerfile|makefile|readme)\.\w+$/.test(name)) return undefined;
  const extension = name.includes('.') ? name.slice(name.lastIndexOf('.') + 1) : '';
  if (LOCK_FILES.has(name) || extension === 'lock' || extension === 'lockfile') return 'lock file';
  const format = extractedFormatOf(name);
  if (format === 'image' ? !readsPictures : !format && BINARY_EXTENSIONS.has(extension)) return 'binary file';
  if (UNREAD_DOCUMENTS.has(extension)) return 'document format that is not read: save it as PDF, XLSX or PPTX';
  if (/[.-]min\.([cm]?js|css)$/.test(name)) return 'minified file';
  if (GENERATED_NAME.test(name)) return 'generated file';
  if (/^~\$.*\.docx$/.test(name)) return "Word's temporary file";
  return EDITORS_OWN_FILE.test(name) ? 'lock file or backup of an open document' : undefined;
}
