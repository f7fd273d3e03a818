// dist/cli.js. It runs the CLI's bundles from the bytecode that the build saved, since compiling them again would take
// a fifth of a search. Under another version of Node, or with other flags, it compiles the source.
import fs from 'node:fs';
import { createRequire, Module } from 'node:module';
import path from 'node:path';
import v8 from 'node:v8';
import vm from 'node:vm';

/** The bundles that every search loads. They may not use `import()`, which a `vm.Script` lacks. */
const COMPILED = /(commands|apache-arrow|lancedb-lancedb|iconv-lite|chardet)\.js$/;

/** The loaded scripts, by the path of their bytecode. The build saves them. */
export const scripts = new Map<string, vm.Script>();

function load(file: string): unknown {
  const plainRequire = createRequire(file);
  const loaded = plainRequire.cache[file];
  if (loaded) return loaded.exports;
  const bytecode = `${file}.${process.version}-${process.arch}.bytecode`;
  const script = new vm.Script(Module.wrap(fs.readFileSync(file, 'utf8')), {
    filename: file,
    cachedData: fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined,
  });
  scripts.set(bytecode, script);
  const module = (plainRequire.cache[file] = new Module(file));
  const require = (id: string): unknown => (COMPILED.test(id) ? load(plainRequire.resolve(id)) : plainRequire(id));
  const run = script.runInThisContext() as (...moduleScope: unknown[]) => void;
  run.call(module.exports, module.exports, Object.assign(require, plainRequire), module, file, path.dirname(file));
  return module.exports;
}

// Most of a command's objects survive, so early collections free little. This lets V8's space for them grow sooner.
v8.setFlagsFromString('--semi-space-growth-factor=16');
load(path.join(__dirname, 'commands.js'));
