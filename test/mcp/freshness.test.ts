import assert from 'node:assert/strict';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { InMemoryTransport } from '@modelcontextprotocol/sdk/inMemory.js';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { refresherOf } from '../../src/mcp/freshness';
import { registerTools } from '../../src/mcp/tools';
import { withLock } from '../../src/store/lock';
import { usingIndex } from '../support/sample-project';
import { eventually, makeFolder, writeFiles } from '../support/workspace';

describe('an MCP call during a long keyword pass', () => {
  it('answers with what is indexed, and says so until the pass ends', () => {
    const indexDirectory = makeFolder();
    return usingIndex({ 'a.py': 'def walrus(): ...' }, { keywordsOnly: true, indexDirectory }, async (index) => {
      const server = new McpServer({ name: 'codecite', version: '0' });
      registerTools(server, index, refresherOf(index, 200), {});
      const client = new Client({ name: 'test', version: '0' });
      const [near, far] = InMemoryTransport.createLinkedPair();
      await Promise.all([client.connect(near), server.connect(far)]);
      const define = async (name) =>
        (await client.callTool({ name: 'definition', arguments: { name } })).content[0].text;

      writeFiles(index.root, { 'b.py': 'def heron(): ...' });
      // The pass cannot end while its lock is held.
      await withLock(indexDirectory, 'keywords', { signal: new AbortController().signal }, async () => {
        assert.match(await define('walrus'), /^Indexing is not finished.*\n\n## a\.py:1 /);
        assert.match(await define('heron'), /^Indexing is not finished.*\n\nNo definition/);
      });
      await eventually(async () => (await define('heron')).startsWith('## b.py:1 '));
      await client.close();
    });
  });
});
