/**
 * Files that mark a folder as a tool's. A name such as `vendor`, `env` or `target` proves nothing by itself, but a file
 * that the tool leaves in or beside the folder does.
 */
export const MARKERS: { folder?: string; marker: string; holds: 'dependencies' | 'output' }[] = [
  { marker: 'pyvenv.cfg', holds: 'dependencies' },
  { marker: 'conda-meta/history', holds: 'dependencies' },
  { marker: 'CACHEDIR.TAG', holds: 'output' },
  { folder: 'vendor', marker: 'modules.txt', holds: 'dependencies' },
  { folder: 'vendor', marker: 'autoload.php', holds: 'dependencies' },
  { folder: 'bundle', marker: 'ruby', holds: 'dependencies' },
  { folder: 'Pods', marker: 'Manifest.lock', holds: 'dependencies' },
  { folder: 'deps', marker: '../mix.lock', holds: 'dependencies' },
  { folder: '_build', marker: '../mix.exs', holds: 'output' },
  { folder: 'obj', marker: 'project.assets.json', holds: 'output' },
  { folder: 'target', marker: 'maven-status', holds: 'output' },
];

const RULE_FILES = [
  ...['.gitignore', '.codeciteignore', '.git', '.git/index', '.git/config', '.git/info/exclude'],
  ...MARKERS.map(({ folder, marker }) => (folder ? `${folder}/${marker}`.replace(`${folder}/../`, '') : marker)),
];

/** Whether a change to this path (relative, with `/`) can alter which other files count, and so calls for a full listing. */
export function isRuleFile(path: string): boolean {
  return RULE_FILES.some((name) => path === name || path.endsWith(`/${name}`));
}
