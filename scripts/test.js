// `npm test`: installs what is missing, then runs the static checks and every suite. `npm test -- FILES` runs only those,
// and `--quick` the type check and the suites that take seconds.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { ensureChromium } from './chromium.js';
import { ensureDependencies } from './dependencies.js';
import { ensureEditor, missingCompilers } from './editor.js';
import { findOnPath, main, runScript, say } from './programs.js';
import { cache, modules, readJson, root, vsixPath } from './project.js';
import { installWithApt } from './system-packages.js';
import { hostTarget } from './targets.js';

const QUICK_SUITES = 'test/{chats,chunking,claims,extension,graph,retrieval,store,text,webview}/*.test.{ts,tsx}';

/** If more editor suites fail, it is not by chance, and none is retried. */
const MAX_RETRIED_SUITES = 2;

const chosen = process.argv.slice(2);
const totals = { passed: 0, failed: 0 };

async function node(args, env) {
  const child = spawn(process.execPath, args, { cwd: root, stdio: 'inherit', env: { ...process.env, ...env } });
  const [code] = await once(child, 'exit');
  return code === 0;
}

async function check(name, ...args) {
  const started = Date.now();
  const passed = await node(args);
  totals[passed ? 'passed' : 'failed']++;
  say(`${passed ? '✔' : '✖'} ${name} (${Math.round((Date.now() - started) / 1000)} s)`);
  return passed;
}

/** What cannot be installed is reported here and fails the suites that need it; the others still run. */
async function installTools() {
  const compilers = missingCompilers();
  if (compilers.length > 0) installWithApt(compilers);
  if (!findOnPath('tesseract')) installWithApt(['tesseract-ocr', 'tesseract-ocr-eng', 'tesseract-ocr-osd']);
  await main(ensureEditor);
  await main(ensureChromium);
}

async function staticChecks() {
  await check('ESLint', path.join(modules, 'eslint/bin/eslint.js'), '--max-warnings=0', '.');
  await check('Prettier', path.join(modules, 'prettier/bin/prettier.cjs'), '--check', '--log-level=warn', '.');
}

const checkTypes = () => check('TypeScript', path.join(modules, 'typescript/bin/tsc'));

async function typesAndPackage() {
  await checkTypes();
  fs.rmSync(vsixPath(hostTarget), { force: true });
  await check('Packaging', 'scripts/package.js');
}

/** Returns how many tests passed and failed, by file. */
async function mocha(files, env) {
  const counts = path.join(cache, 'test-counts.json');
  fs.mkdirSync(cache, { recursive: true });
  fs.rmSync(counts, { force: true });
  const command = [path.join(modules, 'mocha/bin/mocha.js'), '--reporter', path.join(root, 'scripts/test-reporter.js')];
  const succeeded = await node([...command, ...files], { ...env, CODECITE_TEST_COUNTS: counts });
  const byFile = fs.existsSync(counts) ? readJson(counts) : {};
  // Mocha can fail without a failed test, such as on a suite that does not load.
  if (!succeeded && failedIn(byFile).length === 0) byFile[''] = { passed: 0, failed: 1 };
  return byFile;
}

const failedIn = (byFile) => Object.keys(byFile).filter((file) => byFile[file].failed > 0);

async function suites(files, env, { retriesEditor = false } = {}) {
  const byFile = await mocha(files, env);
  // These drive a whole editor through a browser, and a busy machine can make either miss a step.
  const inEditor = failedIn(byFile).filter((file) => file.startsWith(path.join(root, 'test/editor')));
  if (retriesEditor && inEditor.length > 0 && inEditor.length <= MAX_RETRIED_SUITES) {
    const names = inEditor.map((file) => path.relative(root, file)).join(', ');
    say(`These failed, as shown above, and run once more in a new editor: ${names}`);
    Object.assign(byFile, await mocha(inEditor, env));
  }
  for (const { passed, failed } of Object.values(byFile)) {
    totals.passed += passed;
    totals.failed += failed;
  }
}

await main(async () => {
  ensureDependencies();
  if (chosen.length > 0) {
    runScript('esbuild.js');
    if (chosen[0] !== '--quick') return suites(chosen);
    return Promise.all([checkTypes(), suites([QUICK_SUITES])]);
  }
  await installTools();
  await Promise.all([staticChecks(), typesAndPackage()]);
  const all = ['test/**/*.test.{ts,tsx}', '--ignore', '**/fixtures/**'];
  await suites(all, { CODECITE_VSIX: vsixPath(hostTarget) }, { retriesEditor: true });
});

if (process.exitCode) totals.failed++;
console.log(`\n${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed > 0 ? 1 : 0;
