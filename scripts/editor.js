// VS Code for the browser, from the npm package code-server.
import os from 'node:os';
import path from 'node:path';

const home = process.env.CODECITE_EDITOR_DIR ?? path.join(os.homedir(), '.cache', 'codecite-editor');

/** Keeps the editor off the network, and its welcome pages out of the way. */
export const QUIET_SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.enableExperiments': false,
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'remote.autoForwardPorts': false,
};

export function editorCommand() {
  const entry = path.join(home, 'code-server/out/node/entry.js');
  return [path.join(home, 'node/bin/node'), entry, '--disable-telemetry', '--disable-update-check'];
}
