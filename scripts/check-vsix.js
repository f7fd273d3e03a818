// Opens a .vsix and says what is wrong with it. Four of the five cannot be run where they are built.
import { createHash } from 'node:crypto';
import { unzipSync } from 'fflate';
import { GRAMMARS, MODEL_FILES, WEIGHTS, WEIGHTS_SHA256 } from './assets.js';
import { NOTICES, RUST_NOTICES } from './notices.js';
import { deadLinksIn } from './pages.js';
import { onnxFolder, TARGETS } from './targets.js';

const MAX_BYTES = 150e6;
const NATIVE_NAME = /\.(node|dll|exe|dylib|so(\.\d+)*)$/;

/** The platform that a native file's header names: ELF, Mach-O or PE. Undefined for any other file. */
function platformOf(bytes) {
  if (bytes.length < 64) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [short, long] = [(at) => view.getUint16(at, true), (at) => view.getUint32(at, true)];
  const named = (system, machine, x64, arm64) => `${system}-${{ [x64]: 'x64', [arm64]: 'arm64' }[machine] ?? 'other'}`;
  if (long(0) === 0x464c457f) return named('linux', short(18), 0x3e, 0xb7);
  if (long(0) === 0xfeedfacf) return named('darwin', long(4), 0x01000007, 0x0100000c);
  if (short(0) === 0x5a4d && long(0x3c) + 6 <= bytes.length)
    return named('win32', short(long(0x3c) + 4), 0x8664, 0xaa64);
  return undefined;
}

export function requiredFiles(target) {
  const { lance, onnx } = TARGETS[target];
  const grammars = ['web-tree-sitter', ...GRAMMARS.map(({ name }) => name)];
  const inDist = [
    ...['extension.cjs', 'cli.js', 'engine.js', 'chunk-worker.js', 'embed-worker.js', 'webview.js', 'webview.css'],
    ...['page-worker.js', 'refresh-worker.js', 'map.js', 'map.css', 'layout.js', 'mermaid.js'],
    ...grammars.map((name) => `grammars/${name}.wasm`),
    'scan-worker.js',
    'commands.js',
    'decoders/openjpeg.wasm',
    'cmaps/Adobe-Japan1-UCS2.bcmap',
    'lexicon.txt',
    'concepts.f32',
    ...MODEL_FILES.map((file) => `model/${file}`),
    ...[onnx, 'onnxruntime_binding.node'].map((file) => `node_modules/${onnxFolder(target)}/${file}`),
    `vendor/lancedb.${lance}.node`,
    NOTICES,
    RUST_NOTICES,
  ];
  const pages = ['LICENSE.txt', 'readme.md', 'changelog.md', 'docs/README.md'];
  return [...pages, ...inDist.map((file) => `dist/${file}`)].map((file) => `extension/${file}`);
}

export function faultsOfVsix(zip, target) {
  const files = unzipSync(zip);
  const faults = requiredFiles(target)
    .filter((name) => !files[name]?.length)
    .map((name) => `${name} is missing.`);
  for (const [name, bytes] of Object.entries(files)) {
    const platform = platformOf(bytes) ?? (NATIVE_NAME.test(name) ? 'an unknown platform' : target);
    if (platform !== target) faults.push(`${name} is for ${platform}.`);
  }
  if (!new TextDecoder().decode(files['extension.vsixmanifest']).includes(`TargetPlatform="${target}"`)) {
    faults.push(`The manifest does not name ${target}.`);
  }
  const weights = files[`extension/dist/model/${WEIGHTS}`];
  if (weights && createHash('sha256').update(weights).digest('hex') !== WEIGHTS_SHA256) {
    faults.push('The weights have the wrong checksum.');
  }
  if (zip.length > MAX_BYTES) faults.push(`It is larger than ${MAX_BYTES / 1e6} MB.`);
  return [...faults, ...deadLinksIn(files)];
}
