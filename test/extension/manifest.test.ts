import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { manifest, root } from '../../scripts/project.js';
import { SETTING_TABLE } from '../../src/extension/setting-table';
import { PROVIDER_NAMES } from '../../src/llm/providers';

const { configuration, commands, menus } = manifest.contributes;
const settings = configuration.flatMap(({ properties }) => Object.entries(properties));
const userOnly = ({ scope }) => scope === 'application' || scope === 'machine';

const rows = fs
  .readFileSync(path.join(root, 'docs/settings.md'), 'utf8')
  .split('\n')
  .map((line) => line.split(/\s*\|\s*/).slice(1, -1));
const rowsWithIdIn = (column) => rows.filter((row) => row[column]?.startsWith('`codecite.'));
const code = (text) => `\`${text}\``;

describe('the manifest', () => {
  it('has the settings that docs/settings.md lists', () => {
    const expected = settings.map(([name, setting]) => [
      code(name),
      code(JSON.stringify(setting.default)),
      userOnly(setting) ? 'User' : 'Workspace',
      setting.description + (setting.enum ? ` One of ${setting.enum.map(code).join(', ')}.` : ''),
    ]);
    assert.deepEqual(rowsWithIdIn(0), expected);
  });

  it('describes each setting that the extension reads from the user, and no other', () => {
    const described = settings.filter(([, { scope }]) => scope === 'application').map(([name]) => name);
    const read = Object.keys(SETTING_TABLE).map((name) => `codecite.${name}`);
    assert.deepEqual(described.sort(), read.sort());
  });

  it('offers every provider', () => {
    const byName = Object.fromEntries(settings);
    assert.deepEqual(byName['codecite.chat.provider'].enum, ['auto', 'none', ...PROVIDER_NAMES]);
    assert.deepEqual(byName['codecite.chat.fallbackModels'].items.properties.provider.enum, PROVIDER_NAMES);
  });

  it('has a description for each choice, since the editor pairs them by position', () => {
    for (const [name, { enum: choices, enumDescriptions }] of settings) {
      if (enumDescriptions) assert.equal(enumDescriptions.length, choices.length, name);
    }
  });

  it('has the commands that docs/settings.md lists', () => {
    assert.deepEqual(
      rowsWithIdIn(1).map((row) => row.slice(0, 2)),
      commands.map(({ title, command }) => [title.replace(/^Codecite: /, ''), code(command)]),
    );
  });

  it("says Codecite in its entries of the editor's own menus, which show no category", () => {
    for (const { command } of [...menus['editor/context'], ...menus['explorer/context']]) {
      const { title, category } = commands.find((each) => each.command === command);
      assert.deepEqual([/^Codecite: /.test(title), category], [true, undefined], command);
    }
  });

  it('lets a workspace set only what sends nothing and loads nothing', () => {
    assert.deepEqual(
      settings.filter(([, setting]) => !userOnly(setting)).map(([name]) => name),
      ['codecite.hover.enabled', 'codecite.hover.explainAutomatically', 'codecite.index.keywordsOnly'],
    );
  });
});
