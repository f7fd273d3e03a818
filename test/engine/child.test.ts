import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { spawnIndex } from '../../src/engine/client';
import { assetsWith, pathsFound, sampleProject } from '../support/sample-project';
import { DIST, eventually, isRunning, makeFolder, writeFiles } from '../support/workspace';

const TELLS = `console.error('pid', process.pid); process.on('exit', (code) => console.error('exit', code));`;
const QUIET_MS = 100;

describe("the engine's process", () => {
  let index;
  let log;
  const pids = () => log.flatMap((line) => /^pid (\d+)/.exec(line)?.[1] ?? []).map(Number);

  function start(files, options = {}, prelude = '') {
    const root = makeFolder(files);
    log = [];
    const assets = assetsWith('engine.js', TELLS + prelude);
    const settings = { root, assets, threads: 1, keywordsOnly: true, ...options };
    index = spawnIndex(settings, (line) => log.push(line), {}, QUIET_MS);
    return root;
  }

  afterEach(() => index?.close());

  it('is replaced when it dies, and the call that it had is made again', async () => {
    const root = start({ 'a.txt': 'walrus' });
    await index.update();
    writeFiles(root, { 'b.txt': 'walrus' });
    process.kill(await eventually(() => pids()[0]), 'SIGKILL');
    assert.ok((await pathsFound(index, 'walrus')).includes('a.txt'));
    await index.finished();
    assert.deepEqual(await pathsFound(index, 'walrus'), ['a.txt', 'b.txt']);
    assert.equal(pids().length, 2);
  });

  it('is replaced once after a large pass, unnoticed, and not after a small one', async () => {
    const root = start({ 'a.txt': 'walrus' });
    await index.update();
    await sleep(5 * QUIET_MS);
    assert.equal(pids().length, 1);

    const code = (at) => `def seal_${at}(fish):\n    return fish.weight(${at})\n`.repeat(10);
    writeFiles(root, Object.fromEntries(Array.from({ length: 600 }, (_, at) => [`seal${at}.py`, code(at)])));
    const phases = new Set();
    index.onStatus(({ phase }) => phases.add(phase));
    await index.update();
    await eventually(() => pids().length === 2 && !isRunning(pids()[0]));
    assert.deepEqual(await pathsFound(index, 'walrus'), ['a.txt']);
    await sleep(5 * QUIET_MS);
    assert.equal(pids().length, 2);
    assert.deepEqual([...phases].sort(), ['keywords', 'ready']);
    assert.ok(!log.some((line) => line.includes('stopped')));
  });

  it('reports failed when it keeps dying, and starts again on a rebuild', async () => {
    const poison = path.join(makeFolder({ poison: '' }), 'poison');
    start({ 'a.txt': 'walrus' }, {}, `if (require('fs').existsSync(${JSON.stringify(poison)})) process.exit(7);`);
    await assert.rejects(index.update(), /keeps stopping \(exit code 7\)/);
    assert.equal((await index.status()).phase, 'failed');
    fs.rmSync(poison);
    await index.rebuild();
    assert.deepEqual(await pathsFound(index, 'walrus'), ['a.txt']);
  });

  it('reports why an index cannot be opened, without trying again', async () => {
    start({}, { root: path.join(makeFolder(), 'nowhere') });
    await assert.rejects(index.update(), /nowhere does not exist/);
    assert.match((await index.status()).error, /nowhere does not exist/);
    assert.ok(!log.some((line) => line.includes('stopped')));
  });

  it('passes on a cancellation and an error, and goes on', async () => {
    start({ 'a.txt': 'walrus' });
    await index.update();
    await assert.rejects(index.search('walrus', {}, AbortSignal.abort()), { name: 'AbortError' });
    await assert.rejects(index.publish(makeFolder()), /no vectors to publish/);
    assert.deepEqual(await pathsFound(index, 'walrus'), ['a.txt']);
  });

  it('exits with 0 when it is closed in the middle of embedding', async () => {
    start(sampleProject(40, 20), { keywordsOnly: false, background: false });
    await index.update();
    await eventually(async () => (await index.status()).progress?.done > 0);
    await index.close();
    await assert.rejects(index.search('socket'), /closed/);
    assert.equal(await eventually(() => log.find((line) => !line.startsWith('pid'))), 'exit 0');
  });

  it('ends when its parent is killed', async () => {
    const options = { root: makeFolder(sampleProject(20)), assets: assetsWith('engine.js', TELLS) };
    const client = path.resolve(DIST, '../src/engine/client.ts');
    const script = `const { spawnIndex } = await import(${JSON.stringify(client)});
      let pid; const index = spawnIndex(${JSON.stringify(options)}, (line) => (pid ??= line.split(' ')[1]));
      await index.update(); console.log(pid);`;
    const parent = spawn(process.execPath, ['--import=tsx', '--input-type=module', '-e', script]);
    const pid = Number(await once(parent.stdout, 'data'));
    assert.ok(isRunning(pid));
    parent.kill('SIGKILL');
    await eventually(() => !isRunning(pid));
  });
});
