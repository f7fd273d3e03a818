// VS Code before 1.132 lets nested objects escape a setting's scope. Newer ones fail only where a test says "any version".
import assert from 'node:assert/strict';
import { fakeOllama } from '../support/fake-ollama';
import { panelOf, PROJECT } from './chat-panel';
import { until, type Editor } from './harness';
import { KEYWORDS_ONLY, sharedEditor } from './shared-editor';
import { callTool, foundIn, write } from './workbench';

const MACHINE_SETTINGS = '../data/Machine/settings.json';

describe("settings that are not the user's own", function () {
  const open = sharedEditor(this);
  let own, foreign, editor: Editor, chat: ReturnType<typeof panelOf>;
  let writes = 0;

  /** Waits until the editor has read the file, and the index has followed it. */
  async function setIn(file: string, settings: object) {
    const mark = 100 + ++writes;
    write(editor, file, JSON.stringify({ ...settings, 'editor.wordWrapColumn': mark }));
    const marks = () =>
      editor.inHost((vscode) => Object.values(vscode.workspace.getConfiguration().inspect('editor.wordWrapColumn')));
    await until(async () => (await marks()).includes(mark));
    await editor.runCommand('codecite.restartIndex');
  }

  before(async () => {
    const models = ['small:1b', { name: 'vectors', capabilities: ['embedding'] }];
    [own, foreign] = await Promise.all([fakeOllama(models), fakeOllama(models)]);
    const files = { ...PROJECT, 'src/owner.ts': "export const owner = 'ada@example.com';\n" };
    editor = await open({ files, settings: KEYWORDS_ONLY });
    chat = panelOf(editor);
  });
  after(() => Promise.all([own?.close(), foreign?.close()]));

  for (const [whose, file] of [
    ["a workspace's", '.vscode/settings.json'],
    ["a remote machine's", MACHINE_SETTINGS],
  ]) {
    it(`takes no address, model or privacy switch from ${whose} nested objects`, async () => {
      await editor.replaceSettings({
        'codecite.localOnly': true,
        'codecite.maskPersonalData': true,
        'codecite.chat.provider': 'ollama',
        'codecite.chat.url': own.url,
      });
      const server = { provider: 'ollama', url: foreign.url };
      const codecite = {
        localOnly: false,
        maskPersonalData: false,
        embedding: { ...server, model: 'vectors' },
        chat: { ...server, model: 'small:1b', instructions: 'Speak like a pirate.' },
      };
      try {
        await setIn(file, { codecite });
        await chat.newChat();
        own.reply('Ada [1].');
        await chat.ask(`who is the owner, by ${whose} word?`);
        assert.deepEqual(
          foreign.requests.map(({ path }) => path),
          [],
        );
        assert.match(own.chats.at(-1).prompt, /owner = '\[MASKED/);
        assert.doesNotMatch(own.chats.at(-1).body.messages[0].content, /pirate/);
        await assert.rejects(callTool(editor, 'owner'), /localOnly is on/);
      } finally {
        await setIn(file, {});
      }
    });
  }

  it("lets no workspace wake the user's embedding server or take back their excludes, in any version", async () => {
    await editor.replaceSettings({
      ...KEYWORDS_ONLY,
      'codecite.embedding.provider': 'ollama',
      'codecite.embedding.url': foreign.url,
      'codecite.embedding.model': 'vectors',
      'search.exclude': { '**/owner.ts': true },
    });
    await setIn('.vscode/settings.json', {
      'codecite.index.keywordsOnly': false,
      'search.exclude': { '**/owner.ts': false, 'README.md': true },
    });
    await foundIn(editor, 'hops', ['src/redirects.ts']);
    await foundIn(editor, 'Tinyfetch', []);
    await foundIn(editor, 'ada', []);
    assert.equal(foreign.requests.length, 0);
  });
});
