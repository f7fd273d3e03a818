import assert from 'node:assert/strict';
import { serverEmbedder } from '../../src/embedding/server';
import { openIndex } from '../../src/engine/open';
import { fakeEmbedder } from '../support/fake-embedder';
import { contentOf, freshContentOf, sampleProject, usingIndex } from '../support/sample-project';
import { DIST, makeFolder, writeFiles } from '../support/workspace';

const FILES = { 'a.txt': 'walrus on ice', 'b.txt': 'heron in reeds', 'c.txt': 'otter by river' };
const best = async (index, query) => (await index.search(query, { mode: 'vectors' })).results[0].path;

describe('an embedding server', () => {
  let server;
  beforeEach(async () => (server = await fakeEmbedder()));
  afterEach(() => server.close());

  async function failureOf(embedder) {
    const index = await openIndex({ root: makeFolder(FILES), assets: DIST, embedder });
    await index.update();
    const error = await index.finished().then(() => assert.fail('It embedded.'), String);
    await index.close();
    return error;
  }

  for (const provider of ['ollama', 'openai']) {
    it(`of ${provider} embeds chunks and queries, with a known model's prefixes`, () =>
      usingIndex(
        FILES,
        { embedder: { ...server.settings(provider, 'nomic-embed-text'), apiKey: 'k1' } },
        async (index) => {
          assert.deepEqual([await best(index, 'walrus'), await best(index, 'otter')], ['a.txt', 'c.txt']);
          assert.equal(server.inputs.filter((text) => text.startsWith('search_document: ')).length, 3);
          assert.deepEqual(server.inputs.slice(3), ['search_query: walrus', 'search_query: otter']);
          assert.deepEqual([...server.keys], ['Bearer k1']);
        },
      ));
  }

  it('that refuses an overlong text gets it shorter, and the others whole', () => {
    server.model.longest = 200;
    return usingIndex(
      { ...FILES, 'long.txt': 'badger '.repeat(120) },
      { embedder: server.settings('openai') },
      async (index) => {
        assert.equal((await index.status()).embedded, 4);
        assert.equal(await best(index, 'badger'), 'long.txt');
        assert.ok(server.inputs.some((text) => text.endsWith('otter by river')));
      },
    );
  });

  for (const provider of ['ollama', 'openai']) {
    it(`of ${provider} that always fails on one text has that set aside, until it changes`, () => {
      server.model.failsOn = /heron/;
      return usingIndex({ ...sampleProject(20), ...FILES }, { embedder: server.settings(provider) }, async (index) => {
        const { chunks, embedded, notices } = await index.status();
        assert.equal(embedded, chunks - 1);
        assert.match(notices.join('\n'), /^Set aside 1 chunk.*unsupported value: NaN.*b\.txt:1\..*$/);
        const requests = server.requests.length;
        await index.finished();
        assert.equal(server.requests.length, requests);
        const found = await index.search('reeds');
        assert.deepEqual([found.results.some(({ path }) => path === 'b.txt'), found.notices], [true, []]);

        writeFiles(index.root, { 'b.txt': 'egret in the reeds' });
        await index.update();
        await index.finished();
        const after = await index.status();
        assert.deepEqual([after.embedded, after.notices], [chunks, []]);
      });
    });
  }

  for (const status of [400, 403, 503, 0]) {
    it(`that meets one text with ${status || 'a dropped connection'} embeds the other`, async () => {
      Object.assign(server.model, { failsOn: /heron/, failsWith: status });
      const embedder = serverEmbedder(server.settings('openai'));
      const vectors = await embedder.embedDocuments(['otter', 'heron'], new AbortController().signal);
      assert.deepEqual(
        vectors.map((vector) => vector.constructor),
        [Float32Array, Error],
      );
    });
  }

  it('that fails on every text has none set aside', async () => {
    server.model.failsOn = /./;
    assert.match(await failureOf(server.settings()), /failed \(HTTP 500.*NaN/);
  });

  it('that fails on a text only for a moment embeds it after all', () => {
    let failures = 3;
    server.model.failsOn = { test: (text) => text.includes('heron') && failures-- > 0 };
    return usingIndex(FILES, { embedder: server.settings() }, async (index) => {
      assert.deepEqual([(await index.status()).embedded, (await index.status()).notices], [3, []]);
    });
  });

  for (const personalData of [false, true]) {
    it(`is never sent a key, and ${personalData ? 'no' : 'by default an'} e-mail address`, () => {
      const token = `ghp_${'a1B2c3D4e'.repeat(4)}`;
      const text = `Write to ada@lovelace.dev with ${token}`;
      return usingIndex(
        { 'a.txt': text },
        { embedder: server.settings(), masking: { personalData } },
        async (index) => {
          await index.search(text);
          assert.deepEqual(
            server.inputs.map((input) => [input.includes(token), input.includes('ada@lovelace.dev')]),
            [
              [false, !personalData],
              [false, !personalData],
            ],
          );
        },
      );
    });
  }

  it('is not sent a password far below the header of its column', () => {
    const rows = Array.from({ length: 900 }, (_, at) => `user${at},heron${at}`);
    return usingIndex({ 'users.csv': ['name,password', ...rows].join('\n') }, { embedder: server.settings() }, () => {
      assert.match(server.inputs.join('\n'), /^user890,\[MASKED\]$/m);
      assert.doesNotMatch(server.inputs.join('\n'), /heron\d/);
    });
  });

  const CHANGES = { dimension: { dimensions: 48 }, 'model behind the name': { weights: 'b' } };
  for (const [what, change] of Object.entries(CHANGES)) {
    it(`whose ${what} changes has everything embedded again`, () => {
      const options = { embedder: server.settings() };
      return usingIndex(sampleProject(3), options, async (index) => {
        await contentOf(index);
        Object.assign(server.model, change);
        writeFiles(index.root, { 'new.txt': 'retry the socket' });
        await index.update();
        await index.finished();
        assert.deepEqual(await contentOf(index), await freshContentOf(index.root, options));
        assert.match((await index.status()).notices.join('\n'), /^The embedding model has changed.*$/);
      });
    });
  }

  it('whose dimension changes is noticed by a search, which keywords answer', () =>
    usingIndex(FILES, { embedder: server.settings() }, async (index) => {
      server.model.dimensions = 48;
      assert.equal((await index.search('reeds')).results[0].path, 'b.txt');
      await index.finished();
      assert.equal(await best(index, 'reeds'), 'b.txt');
    }));

  it("keeps each model's vectors apart, so that going back costs only a check", async () => {
    const root = makeFolder(sampleProject(5));
    const sentBy = async (name) => {
      await usingIndex(root, { embedder: server.settings('ollama', name) }, () => undefined);
      return server.inputs.splice(0).length;
    };
    assert.deepEqual([await sentBy('one'), await sentBy('two'), await sentBy('one')], [10, 10, 3]);
  });

  it('of Ollama is sent nothing for a cloud model, unless that was allowed', async () => {
    assert.match(await failureOf(server.settings('ollama', 'big:120b-Cloud')), /Nothing was sent.*ollama\.com/);
    server.model.remoteHost = 'https://relay.example';
    assert.match(await failureOf(server.settings()), /Nothing was sent.*relay\.example/);
    assert.deepEqual(server.inputs, []);
    await usingIndex(FILES, { embedder: { ...server.settings(), relayAllowed: true } }, () => undefined);
    assert.equal(server.inputs.length, 3);
  });

  it('cannot redirect the code to another', async () => {
    const other = await fakeEmbedder();
    server.model.redirect = other.url;
    const error = await failureOf({ ...server.settings(), relayAllowed: true });
    await other.close();
    assert.match(error, /The embedding model words failed.*redirects to/);
    assert.deepEqual(other.inputs, []);
  });

  it('that sends empty vectors has none stored', async () => {
    server.model.dimensions = 0;
    assert.match(await failureOf(server.settings()), /something other than vectors/);
  });
});
