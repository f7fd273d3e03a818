import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { skippedRows } from '../../src/indexing/file-rows';
import { readingRulesOf } from '../../src/indexing/reading-rules';
import { openStore } from '../../src/store/store';
import { openWorkspace } from '../../src/workspace/folder';
import { runCli } from '../support/cli';
import { fakeOllama } from '../support/fake-ollama';
import { DIST, indexOf, makeFolder } from '../support/workspace';
import { fixtures } from '../workspace/office-files';

describe('sheets and slides', () => {
  let root;
  const cli = (...args) => runCli([...args, '--keywords-only', '--threads', '1'], { cwd: root });
  before(() => (root = makeFolder(fixtures('inventory.xlsx', 'roadmap.odp'))));

  it('are cited by row and by slide in the CLI', async () => {
    assert.match((await cli('search', 'grand total')).stdout, /^inventory\.xlsx \(sheet Costs & fees, row 500\)/);
    const { stdout } = await cli('ask', 'When does the platypus cluster move?', '--provider', 'none');
    assert.match(stdout, /\[1\] roadmap\.odp \(slide 3\)/);
  });

  it('reach a model sheet by sheet when attached, without their passwords', async () => {
    const ollama = await fakeOllama();
    try {
      let sent = '';
      ollama.reply(({ prompt }) => {
        sent = prompt;
        return `Ada owns the domains ${/id="(\[\d+\])"[^>]*Costs & fees, rows/.exec(prompt)?.[1]}.`;
      });
      const { stdout } = await cli(
        'ask',
        'Who owns the domains?',
        '--attach',
        'inventory.xlsx',
        '--provider',
        'ollama',
        '--url',
        ollama.url,
      );
      assert.match(stdout, /inventory\.xlsx \(sheet Costs & fees, rows? (\d-)?3\)/);
      assert.match(sent, /quokka,/);
      assert.doesNotMatch(sent, /tulip|sunflower/);
    } finally {
      await ollama.close();
    }
  });

  it('are cited likewise over MCP, without their passwords', async () => {
    const client = new Client({ name: 'test', version: '0' });
    const args = [path.join(DIST, 'cli.js'), 'mcp', '--root', root, '--keywords-only', '--threads', '1'];
    await client.connect(new StdioClientTransport({ command: process.execPath, args, env: process.env }));
    try {
      const { content } = await client.callTool({ name: 'search', arguments: { query: 'quokka platypus' } });
      assert.match(content[0].text, /inventory\.xlsx:1-6 \(sheet Servers, rows 1-5\)/);
      assert.match(content[0].text, /roadmap\.odp:5-14 \(slide 3\)/);
      assert.match(content[0].text, /quokka,.*2024-02-01/);
      assert.doesNotMatch(content[0].text, /tulip|sunflower/);
    } finally {
      await client.close();
    }
  });

  it('are read again where an earlier build skipped them, or took them for text', async () => {
    const folder = makeFolder(fixtures('handbook.rtf', 'inventory.xlsx'));
    const indexDirectory = makeFolder();
    const earlier = (await openWorkspace(folder).list()).files.map((file) => {
      const rows = skippedRows(file, 'binary file');
      const skipped = file.path.endsWith('.rtf') ? undefined : rows.record.skipped;
      return { ...rows, record: { ...rows.record, skipped, rules: readingRulesOf('plain.txt', 'text') } };
    });
    await (await openStore(indexDirectory, fs.realpathSync(folder), () => undefined)).chunks.replace([], earlier);
    const index = await indexOf(folder, { indexDirectory, keywordsOnly: true });
    try {
      const { results } = await index.search('wombat quokka');
      assert.deepEqual([...new Set(results.map(({ path }) => path))].sort(), ['handbook.rtf', 'inventory.xlsx']);
    } finally {
      await index.close();
    }
  });
});
