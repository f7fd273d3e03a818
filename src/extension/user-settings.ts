import * as vscode from 'vscode';
import type { Masking } from '../text/mask';
import { SETTING_TABLE, type SettingName, type SettingValue } from './setting-table';

/** The editor reports these two parts of `globalValue`, although its types do not list them. */
interface Layers {
  defaultValue?: unknown;
  globalValue?: unknown;
  globalLocalValue?: unknown;
  globalRemoteValue?: unknown;
}

/**
 * The user's own value of a setting, or else its default. Whatever decides what leaves the machine is read here.
 *
 * A setting's scope is not enough: before 1.132, VS Code does not apply it to `{"codecite": {"localOnly": false}}` in a
 * workspace's settings, nor in a remote machine's, which a repository's devcontainer.json can fill.
 */
export function userValue(key: string): unknown {
  const layers: Layers = vscode.workspace.getConfiguration().inspect(key) ?? {};
  const own = layers.globalRemoteValue === undefined ? layers.globalValue : layers.globalLocalValue;
  return own ?? layers.defaultValue;
}

export function setting<Name extends SettingName>(name: Name): SettingValue<Name> {
  return SETTING_TABLE[name](userValue(`codecite.${name}`)) as SettingValue<Name>;
}

/** Undefined takes the setting out of the user's file. */
export async function saveSetting<Name extends SettingName>(name: Name, value: SettingValue<Name> | undefined) {
  await vscode.workspace.getConfiguration('codecite').update(name, value, vscode.ConfigurationTarget.Global);
}

export const chosenMasking = (): Masking => ({ personalData: setting('maskPersonalData') });
