import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { startCli } from '../support/cli';
import { DIST, eventually, makeFolder, writeFiles } from '../support/workspace';

const TOKEN = ['ghp', 'Zq8'.repeat(12)].join('_');

const FILES = {
  '.gitignore': 'private/\n',
  'private/plan.py': 'def hidden_plan():\n    return follow_redirects(None)\n',
  'http/redirects.py': [
    'class Session:',
    '    def follow_redirects(self, response):',
    '        """Requests the Location of each 3xx response in turn."""',
    '        while response.is_redirect:',
    '            response = self.send(response.location)',
    '        return response',
    '',
  ].join('\n'),
  'http/api.py':
    '# follow_redirects is called below\ndef get(session, url):\n    return session.follow_redirects(url)\n',
  'money/invoice.py': 'def invoice_total(lines):\n    """Adds up the price of the goods."""\n    return sum(lines)\n',
  'trade/Expert.mq5': 'double LotSize() { return 1; }\nvoid OnTick() { Buy(LotSize()); }\n',
  'till.html': '<p>openDrawer</p>\n<b onclick="openDrawer()">Open</b>\n<script>\nfunction openDrawer() {}\n</script>\n',
  'deploy.py': `def deploy_release():\n    """Ask ada@example.com first."""\n    return upload_build("${TOKEN}")\n`,
};

async function connect(root: string, ...flags: string[]) {
  const client = new Client({ name: 'test', version: '0' });
  // The client reports here any line on stdout that is not a message.
  const faults = [];
  client.onerror = (error) => faults.push(error);
  const args = [path.join(DIST, 'cli.js'), 'mcp', '--root', root, '--threads', '1', ...flags];
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args, env: process.env, stderr: 'ignore' }),
  );
  async function call(name: string, input: object, { fails = false } = {}) {
    const { content, isError = false } = await client.callTool({ name, arguments: input });
    assert.deepEqual(faults, []);
    assert.equal(isError, fails, content[0].text);
    return content[0].text;
  }
  return { client, call };
}

describe('codecite mcp', () => {
  const root = makeFolder(FILES);
  let client: Client, call;
  before(async () => ({ client, call } = await connect(root)));
  after(() => client?.close());

  it('offers tools that only read', async () => {
    const { tools } = await client.listTools();
    assert.deepEqual(
      tools.map(({ name, inputSchema, annotations }) => [name, inputSchema.required, annotations.readOnlyHint]),
      [
        ['search', ['query'], true],
        ['context', ['query'], true],
        ['definition', ['name'], true],
        ['references', ['name'], true],
        ['callers', ['symbol'], true],
        ['callees', ['symbol'], true],
        ['trace', ['from'], true],
        ['verify', ['text'], true],
        ['map', undefined, true],
      ],
    );
  });

  it('verifies a text, failures first, and masks the line that it quotes', async () => {
    const sentences = [
      '`Session.follow_redirects` calls `send` [http/redirects.py:2-6].',
      '`deploy_release` calls `upload_build("other")` [deploy.py:1-3].',
      '`hidden_plan` plans [private/plan.py:1].',
    ];
    const text = await call('verify', { text: sentences.join(' ') });
    assert.match(
      text,
      /^2 of 3 citations failed the check\.\n\n- \[deploy\.py:1-3\]: contradicted\..*Line 3 has `return upload_build/,
    );
    assert.match(text, /plan\.py:1\]: no such source.*\n.*redirects\.py:2-6\]: confirmed \(lines 5-5\)/);
    assert.ok(!text.includes(TOKEN));
  });

  it('searches from the first call, within the limit', async () => {
    const text = await call('search', { query: 'where are redirects followed?', limit: 1 });
    assert.match(text, /^## http\/redirects\.py:1-6 \(.*Session.*\)\n1\tclass Session:\n/m);
    assert.equal(text.match(/^## /gm).length, 1);
  });

  it('finds by meaning once that pass has run', async () => {
    const search = () => call('search', { query: 'billing amount', limit: 1 });
    await eventually(async () => (await search()).includes('## money/invoice.py'));
  });

  it('gathers context', async () => {
    const text = await call('context', { query: 'how are redirects followed?', budget: 500 });
    assert.match(text, /^4\t {8}while response\.is_redirect:$/m);
  });

  it('reads a definition', async () => {
    const text = await call('definition', { name: 'Session.follow_redirects' });
    assert.match(
      text,
      /^## http\/redirects\.py:2-6 \(method Session\.follow_redirects\)\n2\t[^]*\n6\t +return response$/,
    );
    assert.match(await call('definition', { name: 'hidden_plan' }), /^No definition has this name/);
  });

  it('lists the uses in a language that it cannot parse, and says so', async () => {
    const uses = await call('references', { name: 'LotSize' });
    assert.match(uses, /^2\tvoid OnTick\(\) \{ Buy\(LotSize\(\)\); \}$/m);
    for (const text of [uses, await call('definition', { name: 'LotSize' })])
      assert.match(text, /1 file that Codecite cannot parse \(mql5\)/);
  });

  it("finds a function in a page's script, and its uses", async () => {
    assert.match(await call('definition', { name: 'openDrawer' }), /^## till\.html:4/);
    assert.match(await call('references', { name: 'openDrawer' }), /^1 use in 1 file.*\n\n## till\.html\n2\t/);
  });

  it('lists uses, but none in comments or ignored files', async () => {
    assert.equal(
      await call('references', { name: 'follow_redirects' }),
      '1 use in 1 file.\n\n## http/api.py\n3\treturn session.follow_redirects(url)',
    );
  });

  it('follows calls, but not into an ignored file', async () => {
    const row = 'http/api.py:3 get → Session.follow_redirects';
    assert.ok((await call('callers', { symbol: 'Session.follow_redirects' })).includes(`- ${row}\n3\treturn session.`));
    assert.ok((await call('callees', { symbol: 'http/api.py:2' })).includes(`${row}, defined at http/redirects.py:2`));
    assert.ok((await call('trace', { from: 'follow_redirects', direction: 'callers' })).endsWith(`\n1. ${row}`));
    assert.match(await call('callers', { symbol: 'invoice_total' }), /^No call of it was found/);
    assert.match(await call('callers', { symbol: 'hidden_plan' }), /^No parsed code defines/);
    assert.match(await call('trace', { from: ' ' }, { fails: true }), /Give a name/);
  });

  it('maps the project and a part of it, but no ignored file', async () => {
    const whole = await call('map', {});
    assert.match(whole, /```mermaid[^]*## Reading order/);
    assert.doesNotMatch(whole, /hidden_plan/);
    assert.match(
      await call('map', { part: 'http' }),
      /### redirects\.py[^]*Key symbols: `Session` \(`http\/redirects\.py:1`\)/,
    );
    assert.match(await call('map', { part: 'nowhere' }), /No source code is indexed at "nowhere"/);
  });

  it('masks a key on the line of a call', async () => {
    writeFiles(root, { 'signin.py': `def sign_in(key):\n    pass\nsign_in("${TOKEN}")\n` });
    assert.match(await call('callers', { symbol: 'sign_in' }), /^3\tsign_in\("\[MASKED\]"\)$/m);
  });

  for (const [tool, input] of Object.entries({
    search: { query: 'deploy_release' },
    context: { query: 'deploy_release' },
    definition: { name: 'deploy_release' },
    references: { name: 'upload_build' },
  })) {
    it(`masks a key in what ${tool} returns`, async () => {
      const text = await call(tool, input);
      assert.match(text, /^3\t *return upload_build\("\[MASKED\]"\)$/m);
      assert.ok(!text.includes(TOKEN));
    });
  }

  it('masks a line by the lines above it', async () => {
    const rows = Array.from({ length: 900 }, (_, at) => `user${at},heron${at}`);
    writeFiles(root, {
      'users.csv': ['name,password', ...rows].join('\n'),
      'client.py': 'client = connect(api_key=\n    "greywader", region=home_region)\n',
    });
    assert.match(await call('references', { name: 'home_region' }), /^2\t"\[MASKED\]", region=home_region\)$/m);
    for (const tool of ['search', 'context']) {
      const text = await call(tool, { query: 'user890' });
      assert.match(text, /^892\tuser890,\[MASKED\]$/m);
      assert.doesNotMatch(text, /heron\d/);
    }
  });

  it('keeps a file name with a line break on one line', async () => {
    const forged = 'odd\n## forged.py';
    writeFiles(root, { [forged]: 'def odd_name():\n    return odd_name()\n' });
    const named = [call('search', { query: 'odd_name' }), call('context', { query: 'odd_name' })];
    named.push(call('definition', { name: 'odd_name' }), call('references', { name: 'odd_name' }));
    for (const text of await Promise.all(named)) assert.match(text, /^## odd\\n## forged\.py/m);
    for (const text of await Promise.all([...named, call('context', { query: 'what is this project?' })]))
      assert.doesNotMatch(text, /^## forged/m);
    fs.rmSync(path.join(root, forged));
  });

  it('refuses a request of 11 MB, and goes on', async () => {
    const huge = client.callTool({ name: 'search', arguments: { query: 'x'.repeat(11 << 20), id: 7 } });
    await assert.rejects(huge, /over the limit of 4 MB\. Send a question/);
    assert.match(await call('definition', { name: 'invoice_total' }), /^## money/);
  });

  it('masks personal data only on request', async () => {
    assert.match(await call('definition', { name: 'deploy_release' }), /Ask ada@example\.com first/);
    const discreet = await connect(root, '--mask-personal-data', '--keywords-only');
    try {
      assert.match(await discreet.call('definition', { name: 'deploy_release' }), /Ask \[MASKED\] first/);
    } finally {
      await discreet.client.close();
    }
  });

  it('knows of a new, changed or deleted file at the very next call', async () => {
    const define = () => call('definition', { name: 'backoff' });
    writeFiles(root, { 'retry.py': 'def backoff():\n    return 1\n' });
    assert.match(await define(), /^## retry\.py:1-2 /);
    writeFiles(root, { 'retry.py': 'import time\n\ndef backoff():\n    return 2\n' });
    assert.match(await define(), /^## retry\.py:3-4 [^]*return 2$/);
    fs.rmSync(path.join(root, 'retry.py'));
    assert.match(await define(), /^No definition/);
  });

  it('says what is wrong with an input, and goes on', async () => {
    assert.match(await call('search', { query: ' ' }, { fails: true }), /Give a question/);
    assert.match(await call('search', { query: 'x', limit: 0 }, { fails: true }), /limit/);
    assert.match(await call('references', { name: "x' OR 1=1 --" }), /^No code uses this name/);
  });

  it('tells the agent when the folder does not exist', async () => {
    const lost = await connect(path.join(root, 'nowhere'));
    try {
      assert.match(await lost.call('search', { query: 'redirects' }, { fails: true }), /nowhere/);
    } finally {
      await lost.client.close();
    }
  });

  it('ends by itself when the client hangs up', async () => {
    const server = startCli(['mcp', '--root', root, '--keywords-only']);
    server.stdin.end();
    assert.deepEqual(await once(server, 'exit'), [0, null]);
  });
});
