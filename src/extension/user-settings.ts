import * as vscode from 'vscode';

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
export function userSetting(key: string): unknown {
  const layers: Layers = vscode.workspace.getConfiguration().inspect(key) ?? {};
  const own = layers.globalRemoteValue === undefined ? layers.globalValue : layers.globalLocalValue;
  return own ?? layers.defaultValue;
}
