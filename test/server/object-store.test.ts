import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { dropEdition } from '../../src/store/team/editions';
import { Register } from '../../src/store/team/register';
import { openTeamStore } from '../../src/store/team/team-store';
import { withVariables } from '../support/environment';
import { startS3 } from '../support/s3';
import { commit, configFile, startServer, tokenFor } from '../support/team-server';
import { eventually, makeFolder } from '../support/workspace';

const FILES = 8;
const STORE = 's3://team/indexes';

/** Every file names its generation, so a mixture of two would show. */
const generation = (word) =>
  Object.fromEntries(
    Array.from({ length: FILES }, (_, at) => [`part${at}.py`, `def ledger_${at}():\n    return "${word}"\n`]),
  );

describe('an indexer and two readers on S3', function () {
  this.timeout(400_000);
  let s3, source, file, writer, readers, first;
  const startWriter = () => startServer(file, { env: s3.env });
  const editionTables = () =>
    fs.readdirSync(path.join(s3.directory, 'team/indexes')).filter((name) => /_chunks/.test(name));

  /** The commit and the generation of a reader's results, which must be whole and of one. */
  async function seenBy(reader) {
    const { status, json } = await reader.call('/v1/search', { query: 'ledger' });
    assert.equal(status, 200);
    const seen = json.results.map(({ commit, text }) => `${commit} ${/"(\w+)"/.exec(text)[1]}`);
    assert.deepEqual(seen, Array(FILES).fill(seen[0]));
    return seen[0];
  }

  before(async () => {
    s3 = await startS3();
    source = makeFolder();
    first = commit(source, generation('first'));
    const config = { store: STORE, tokens: [tokenFor('all-token', '*')], limits: { requestsPerMinute: 100_000 } };
    file = configFile({ ...config, repositories: [{ name: 'books', source }] });
    const forReaders = configFile({ ...config, repositories: [{ name: 'books', source: 'not-on-this-machine' }] });
    const startReader = () =>
      startServer(forReaders, {
        args: ['--keywords-only', '--read-only'],
        env: { ...s3.env, CODECITE_CACHE_DIR: makeFolder() },
      });
    readers = await Promise.all([startReader(), startReader()]);
  });
  after(async () => {
    await Promise.all([writer, ...(readers ?? [])].map((server) => server?.stop()));
    await s3?.close();
  });

  it('become ready when the indexer has published, and the readers write nothing', async () => {
    assert.equal((await readers[0].call('/readyz')).status, 503);
    assert.equal((await readers[0].call('/v1/search', { query: 'ledger' })).status, 503);
    assert.equal((await readers[0].call('/v1/refresh', {})).status, 409);
    assert.ok(!fs.existsSync(path.join(s3.directory, 'team/indexes')));
    writer = await startWriter();
    await writer.ready();
    assert.equal((await writer.statusOf('books')).error, undefined);
    for (const reader of readers) {
      await reader.ready();
      assert.equal(await seenBy(reader), `${first} first`);
    }
  });

  it('lose nothing when the indexer is killed as it writes, and never show half a refresh', async () => {
    const second = commit(source, generation('second'));
    await writer.call('/v1/refresh', {});
    while (editionTables().length < 2) await new Promise((resolve) => setImmediate(resolve));
    await writer.stop('SIGKILL');
    for (const reader of readers) assert.equal(await seenBy(reader), `${first} first`);

    writer = await startWriter();
    await eventually(async () => {
      const seen = await Promise.all(readers.map(seenBy));
      for (const one of seen) assert.ok([`${first} first`, `${second} second`].includes(one), one);
      return seen.every((one) => one.endsWith('second'));
    });
  });

  it('keep track of the replaced and the unfinished tables, which can be dropped', async () => {
    await withVariables(s3.env, async () => {
      const store = await openTeamStore(STORE, 1 << 20);
      const register = new Register(store);
      await register.load();
      const { unused } = register.entryOf('books');
      assert.equal(unused.length, 2);
      for (const { id } of unused) await dropEdition(store, id);
    });
    assert.equal(editionTables().length, 1);
    assert.match(await seenBy(writer), /second/);
  });
});
