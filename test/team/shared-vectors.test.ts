import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import * as lancedb from '@lancedb/lancedb';
import { runCli } from '../support/cli';
import { fakeEmbedder } from '../support/fake-embedder';
import { s3At, startS3 } from '../support/s3';
import { assetsWith, contentOf, filesIn, sampleModule, sampleProject, usingIndex } from '../support/sample-project';
import { makeFolder } from '../support/workspace';

const PROJECT = sampleProject(6);

describe("a team's shared vectors", () => {
  let server;
  beforeEach(async () => (server = await fakeEmbedder()));
  afterEach(() => server.close());

  /** With the fake embedder, which counts what is embedded on this machine. */
  const codecite = (args, env = {}) =>
    runCli([...args, '--json', '--embedder', 'ollama', '--embed-model', 'words', '--embed-url', server.url], { env });

  it('give a second checkout the same index without running the model, and hold no text or path', async () => {
    const store = makeFolder();
    const expected = await usingIndex(PROJECT, {}, async (index) => {
      assert.deepEqual(await index.publish(store), { added: 12, total: 12 });
      assert.deepEqual(await index.publish(store), { added: 0, total: 12 });
      return contentOf(index);
    });
    const root = makeFolder(PROJECT);
    const assets = assetsWith('embed-worker.js', 'throw new Error("The model was run.");');
    await usingIndex(root, { sharedVectors: store, assets }, () => undefined);
    assert.deepEqual(await usingIndex(root, {}, contentOf), expected);

    const connection = await lancedb.connect(store);
    const { fields } = await (await connection.openTable((await connection.tableNames())[0])).schema();
    assert.deepEqual(
      fields.map(({ name }) => name),
      ['key', 'vector'],
    );
    for (const file of filesIn(store))
      assert.doesNotMatch(fs.readFileSync(file, 'latin1'), /pkg0|mod1|invoice|folder-/);
  });

  it('are published to S3 and taken from there, and only the rest is embedded', async () => {
    const s3 = await startS3();
    const { env } = s3;
    try {
      const root = makeFolder(PROJECT);
      const published = await codecite(['publish', 's3://team/vectors', '--root', root], env);
      assert.deepEqual([published.stderr, published.json], ['', { added: 12, total: 12 }]);
      const again = await codecite(['publish', 's3://team/vectors', '--root', root], env);
      assert.deepEqual(again.json, { added: 0, total: 12 });
      const astray = await codecite(['publish', 's3://other/vectors', '--root', root], env);
      assert.match(astray.stderr, /s3:\/\/other\/vectors failed: The specified bucket does not exist\n/);
      server.inputs.length = 0;
      const checkout = makeFolder({ ...PROJECT, 'pkg0/mod0.py': sampleModule(0, 2, 1) });
      const { stderr, json } = await codecite(['index', checkout, '--shared-vectors', 's3://team/vectors'], env);
      assert.deepEqual([stderr, json.embedded], ['', 12]);
      // Three check that the model is the publisher's.
      assert.deepEqual(
        [server.inputs.length, server.inputs.filter((text) => text.includes('edition1')).length],
        [5, 2],
      );
    } finally {
      await s3.close();
    }
  });

  async function noticeOf(sharedVectors, name = 'words') {
    const { embedded, notices } = await usingIndex(
      PROJECT,
      { sharedVectors, embedder: server.settings('ollama', name) },
      (index) => index.status(),
    );
    assert.deepEqual([embedded, notices.length], [12, 1]);
    return notices[0];
  }

  it('that are missing, or made with another model, mean local embedding and one notice', async () => {
    const store = path.join(makeFolder(), 'store');
    assert.match(await noticeOf(store), /were not used .*no such file/);
    assert.ok(!fs.existsSync(store));
    await usingIndex(PROJECT, { embedder: server.settings() }, (index) => index.publish(store));
    assert.match(await noticeOf(store, 'other'), /another model or version/);
    server.model.weights = 'b';
    assert.match(await noticeOf(store), /another model of the same name/);
  });

  it('that are unreachable or slow mean the same, and credentials in the address are never shown', async () => {
    const stores = [net.createServer((socket) => socket.destroy()), net.createServer((socket) => socket.resume())];
    const runs = stores.map(async (store) => {
      await once(store.listen(0, '127.0.0.1'), 'listening');
      const uri = 's3://AKIAUSER:hunter2@team/vectors?token=sesame';
      return codecite(
        ['index', makeFolder(PROJECT), '--shared-vectors', uri],
        s3At((store.address() as net.AddressInfo).port),
      );
    });
    for (const { code, stdout, stderr, json } of await Promise.all(runs).finally(() =>
      stores.forEach((store) => store.close()),
    )) {
      assert.deepEqual([code, json.embedded, json.notices.length], [0, 12, 1]);
      assert.match(stderr, /shared vectors at s3:\/\/\*\*\*@team\/vectors\?\*\*\* were not used/);
      assert.doesNotMatch(stdout + stderr, /AKIAUSER|hunter2|sesame|HttpError/);
    }
  });

  it('that cannot be published say so, without the credentials', async () => {
    const { code, stderr } = await codecite([
      'publish',
      'nowhere://user:hunter2@team/vectors',
      '--root',
      makeFolder(PROJECT),
    ]);
    assert.equal(code, 1);
    assert.match(stderr, /Publishing to nowhere:\/\/\*\*\*@team\/vectors failed/);
    assert.doesNotMatch(stderr, /hunter2/);
  });
});
