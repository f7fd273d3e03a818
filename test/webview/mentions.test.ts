import assert from 'node:assert/strict';
import { completeMention, typedMentions } from '../../src/extension/chat/mentions';

const FILES = ['src/http-client.ts', 'src/client/index.ts', 'src/server/index.ts', 'docs/My Notes.md', 'client.md'];
const paths = (attachments) => attachments.map(({ path }) => path);

describe('@-mentions', () => {
  it('offers names that start with the letters, then names and paths that hold them', () => {
    assert.deepEqual(paths(completeMention(FILES, 'Cli')), [
      'client.md',
      'src/client',
      'src/http-client.ts',
      'src/client/index.ts',
    ]);
  });

  it('takes initials, folders and either separator', () => {
    assert.deepEqual(paths(completeMention(FILES, 'mynotes')), ['docs/My Notes.md']);
    assert.deepEqual(completeMention(FILES, 'src\\server\\')[0], { kind: 'folder', path: 'src/server' });
  });

  it('attaches typed paths and unique names, but never guesses between equal names', () => {
    const text = 'Compare @src/server/, @http-client.ts and @index.ts, says me@client.md?';
    assert.deepEqual(paths(typedMentions(FILES, text, [])), ['src/server', 'src/http-client.ts']);
  });

  it('does not attach again what was picked from the list', () => {
    assert.deepEqual(typedMentions(FILES, '@client.md', [{ kind: 'file', path: 'client.md' }]), []);
  });
});
