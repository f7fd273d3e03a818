import assert from 'node:assert/strict';
import os from 'node:os';
import path from 'node:path';
import { JobFailure, Pool } from '../../src/workers/pool';
import { eventually, isRunning, makeFolder } from '../support/workspace';

/** Answers each job with its process id. A job that names a signal sends it that signal. */
const WORKER = `process.once('message', () => {
  process.send({ ready: true });
  process.on('message', ({ signal }) => signal ? process.kill(process.pid, signal) : process.send({ result: process.pid }));
});`;

describe('a pool of workers', () => {
  let pool;
  const start = (options = {}, text = WORKER) => {
    const script = path.join(makeFolder({ 'worker.cjs': text }), 'worker.cjs');
    pool = new Pool({ script, size: 1, data: {}, ...options });
  };
  afterEach(() => pool.close());

  it('ends an idle worker, and starts another for the next job', async () => {
    start({ idleMs: 50 });
    const first = await pool.run({});
    await eventually(() => !isRunning(first));
    assert.notEqual(await pool.run({}), first);
  });

  it('leaves no worker behind when it closes', async () => {
    start({ size: 2 });
    const pids = await Promise.all([pool.run({}), pool.run({})]);
    await pool.close();
    assert.deepEqual([new Set(pids).size, pids.filter(isRunning)], [2, []]);
  });

  it("lowers its workers' priority, and not its own", async () => {
    const own = os.getPriority();
    start({ lowPriority: true });
    assert.equal(os.getPriority(await pool.run({})), Math.max(own, os.constants.priority.PRIORITY_BELOW_NORMAL));
    assert.equal(os.getPriority(), own);
  });

  it('blames a crash on the job, and runs the jobs behind it', async () => {
    start();
    await pool.run({});
    const [crashed, next] = await Promise.allSettled([pool.run({ signal: 'SIGKILL' }), pool.run({})]);
    assert.ok(crashed.reason instanceof JobFailure);
    assert.equal(next.status, 'fulfilled');
  });

  it('does not blame a job for a worker that is killed from outside', async () => {
    start();
    process.kill(await pool.run({}), 'SIGKILL');
    assert.ok(isRunning(await pool.run({})));
  });

  it('rejects its jobs when no process can start', async () => {
    start({ script: 'no\0path' });
    await assert.rejects(pool.run({}), (error) => !(error instanceof JobFailure));
  });

  it('says why a worker cannot start', async () => {
    start({}, "require('./absent');");
    await assert.rejects(pool.run({}), /Cannot find module '.\/absent'/);
  });
});
