import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { run } from '../../scripts/programs.js';
import { root } from '../../scripts/project.js';
import { makeFolder } from '../support/workspace';

const START = path.join(root, 'scripts/start.js');

describe('npm start', () => {
  const typedIn = makeFolder({ 'my project/http.py': 'def follow_redirects():\n    pass\n' });
  const project = path.join(typedIn, 'my project');
  const env = { ...process.env, INIT_CWD: typedIn };

  it('runs a CLI command where it was typed, and prints only its result', () => {
    const output = run(process.execPath, [START, 'search', 'redirects', '--json', '--keywords-only'], { env });
    assert.equal(JSON.parse(output).results[0].path, 'my project/http.py');
  });

  it('names a folder that does not exist', () => {
    assert.throws(() => run(process.execPath, [START, './nowhere'], { env }), /nowhere is not a folder/);
  });

  it("opens the user's own VS Code where there is one", () => {
    const bin = makeFolder({ code: '#!/bin/sh\nprintf "%s\\n" "$@"\n' });
    fs.chmodSync(path.join(bin, 'code'), 0o755);
    const PATH = [bin, process.env.PATH].join(path.delimiter);
    const output = run(process.execPath, [START, 'my project'], { env: { ...env, PATH, CODECITE_BROWSER: '' } });
    assert.equal(output, `--new-window\n--extensionDevelopmentPath=${root}\n${project}\n`);
  });

  it('serves the browser editor on loopback, behind the password that it prints, until it is stopped', async () => {
    const start = spawn(process.execPath, [START, 'my project'], { env: { ...env, CODECITE_BROWSER: '1', PORT: '0' } });
    const exited = once(start, 'exit');
    let output = '';
    try {
      for await (const data of start.stdout) if ((output += data).includes('Ctrl+C')) break;
      const [, address, password] = /Open +(http:\/\/127\.0\.0\.1:\S+)\nPassword +(\S+)/.exec(output);
      assert.equal(new URL(address).searchParams.get('folder'), project);
      assert.match((await fetch(address)).url, /\/login/);
      const logIn = async (password: string) => {
        const request = { method: 'POST', body: new URLSearchParams({ password }), redirect: 'manual' };
        return (await fetch(new URL('/login', address), request)).headers.has('set-cookie');
      };
      assert.deepEqual([await logIn('wrong'), await logIn(password)], [false, true]);
    } finally {
      start.kill();
    }
    assert.deepEqual(await exited, [0, null]);
  });
});
