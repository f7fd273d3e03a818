import assert from 'node:assert/strict';
import path from 'node:path';
import { PROJECT } from '../claims/project';
import { runCli } from '../support/cli';
import { closeFakes, kept } from '../support/fake-models';
import { fakeOllama } from '../support/fake-ollama';
import { makeFolder } from '../support/workspace';

const TRUE = '`Session.send` calls `sign` (net/session.py:24-35).';
const DESIGN = `# Design\n\n${TRUE}\n\n\`MAX_HOPS\` is 30 ([limits](../net/limits.py#L1)).\n`;

describe('checking claims from the command line', () => {
  const set = JSON.stringify({ queries: [{ query: 'MAX_HOPS lang:python path:limits', files: ['net/limits.py'] }] });
  const cwd = makeFolder({
    ...PROJECT,
    'docs/design.md': Buffer.from(`\ufeff${DESIGN.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'set.json': set,
  });
  const run = (args, input = '') => runCli([...args, '--keywords-only'], { cwd, input, env: { NO_COLOR: '1' } });
  afterEach(closeFakes);

  it('lists what fails in a document and exits with 1, and with 0 when nothing does', async () => {
    const failed = await run(['verify', 'docs/design.md']);
    assert.equal(failed.code, 1);
    assert.match(
      failed.stdout,
      /^docs\/design\.md:5 .*contradicted\n.*Line 1 has `MAX_HOPS = 20`\n1 of 2 citations failed the check\.\n$/,
    );
    const passed = await run(['verify'], TRUE);
    assert.deepEqual([passed.code, passed.stdout], [0, '1 citation: 1 confirmed.\n']);
  });

  it('reads no file that is outside or ignored, and answers each line of --stdin', async () => {
    const outside = path.join(makeFolder({ 'a.py': 'def hidden_plan(): ...\n' }), 'a.py');
    const places = [
      'private/plan.py',
      outside,
      path.relative(cwd, outside),
      'gone.py',
      path.join(cwd, 'net/limits.py'),
      'limits.py',
    ];
    const queries = [...places.map((place) => `It is here [${place}:1].`), 'It is at net/limits.py:9.'];
    const { stdout } = await run(
      ['verify', '--stdin'],
      `${queries.map((query) => JSON.stringify({ query })).join('\n')}\nnonsense\n`,
    );
    const replies = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.deepEqual(
      replies.map(({ citations }) => citations[0]?.check),
      ['invalid', 'invalid', 'invalid', 'invalid', 'unchecked', 'unchecked', 'invalid', undefined],
    );
    assert.ok(!stdout.includes('hidden_plan'));
    assert.match(replies.at(-1).error, /must be JSON/);
  });

  it('names a file that it cannot read', async () => {
    const { code, stderr } = await run(['verify', 'nowhere.md']);
    assert.deepEqual([code, /Cannot read nowhere\.md: there is no such file/.test(stderr)], [2, true]);
  });

  it('says what was checked under an answer, with the verdicts of --verify', async () => {
    const ollama = await kept(fakeOllama());
    ollama.reply('`MAX_HOPS` is 30 [1]. It limits hops [1].', 'LINE: MAX_HOPS = 20\nVERDICT: supported');
    const { stdout } = await run(['ask', 'what is it?', '--attach', 'net/limits.py', '--verify', '--url', ollama.url]);
    assert.match(
      stdout,
      /limits\.py:1 {2}contradicted: .*`MAX_HOPS = 20`\n.*supported, says the model\n1 of 2 citations failed/,
    );
  });

  it('compares two sets of instructions', async () => {
    const ollama = await kept(fakeOllama());
    const reply = ({ prompt }) => `\`MAX_HOPS\` is ${prompt.includes('Guess.') ? 30 : 20} [1].`;
    ollama.reply(reply, reply);
    const { stdout } = await run([
      'eval',
      'set.json',
      '--url',
      ollama.url,
      '--instructions',
      'Read.',
      '--compare',
      'Guess.',
    ]);
    assert.match(stdout, /--instructions +--compare\n[^]*confirmed +100% +0%\n[^]*contradicted +0% +100%\n/);
  });
});
