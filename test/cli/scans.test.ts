import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { runCli } from '../support/cli';
import { makeFolder } from '../support/workspace';
import { fixture, fixtures } from '../workspace/office-files';

describe('scans and pictures', () => {
  let root;
  const cli = (args, env) => runCli([...args, '--keywords-only', '--threads', '1', '--json'], { cwd: root, env });
  const found = async () => (await cli(['search', 'echidna contract'])).json.results.map(({ path }) => path).sort();
  const reasons = ({ json }) => Object.fromEntries(json.skipped.map(({ path, reason }) => [path, reason]));
  beforeEach(() => (root = makeFolder({ 'a.png': fixture('letter.png'), 'b.pdf': fixture('contract.pdf') })));

  it('are read only while OCR is on, and cited by page', async () => {
    assert.deepEqual(reasons(await cli(['index'])), { 'a.png': 'binary file' });
    assert.deepEqual(await found(), []);
    assert.deepEqual(reasons(await cli(['index', '--ocr'])), {});
    assert.deepEqual(await found(), ['a.png', 'b.pdf']);
    const hit = (await cli(['search', 'echidna contract'])).json.results.find(({ path }) => path === 'b.pdf');
    assert.equal(hit.page, 2);
    await cli(['index', '--no-ocr']);
    assert.deepEqual(await found(), []);
  });

  it('are read once, and their saved text goes when they do', async () => {
    const { directory } = (await cli(['index', '--ocr'])).json;
    const withoutTesseract = await cli(['index', '--rebuild'], { PATH: makeFolder() });
    assert.deepEqual(withoutTesseract.json.notices, []);
    assert.deepEqual(await found(), ['a.png', 'b.pdf']);
    fs.rmSync(path.join(root, 'a.png'));
    await cli(['index']);
    assert.equal(fs.readdirSync(path.join(directory, 'codecite-scans')).length, 1);
  });

  it('wait for a missing Tesseract or language, and say how to get it', async () => {
    const missing = await cli(['index', '--ocr'], { PATH: makeFolder(), ProgramFiles: '' });
    assert.match(missing.stderr, /Tesseract was not found.*apt install tesseract-ocr/);
    assert.deepEqual(reasons(missing), { 'a.png': 'waiting for OCR' });
    await cli(['index']);
    assert.deepEqual(await found(), ['a.png', 'b.pdf']);
    assert.match((await cli(['index', '--ocr-languages', 'eng+xyz'])).stderr, /lacks the language "xyz"/);
  });

  it('refuses what is no picture, which Tesseract would take for a list of files', async () => {
    const elsewhere = path.join(makeFolder(fixtures('letter.png')), 'letter.png');
    root = makeFolder({ 'list.png': `${elsewhere}\n`, 'cut.png': fixture('letter.png').subarray(0, 200) });
    const skipped = reasons(await cli(['index', '--ocr']));
    assert.match(skipped['list.png'], /^broken picture: it is no PNG/);
    assert.match(skipped['cut.png'], /^broken picture/);
  });
});
