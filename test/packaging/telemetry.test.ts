import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { run } from '../../scripts/programs.js';
import { DIST, makeFolder } from '../support/workspace';

describe("ONNX Runtime's telemetry", () => {
  it('stays off, so it leaves no device id or queue of events in the home folder', () => {
    const [HOME, cwd] = [makeFolder(), makeFolder({ 'a.py': 'def total(goods):\n    return sum(goods)\n' })];
    // A bare environment: the library turns itself off where it sees CI's variables.
    const env = { PATH: process.env.PATH, HOME, CODECITE_CACHE_DIR: makeFolder() };
    const output = run(process.execPath, [path.join(DIST, 'cli.js'), 'index', '--json'], { cwd, env });
    assert.equal(JSON.parse(output).embedded, 1);
    assert.deepEqual(fs.readdirSync(HOME, { recursive: true }), []);
  });
});
