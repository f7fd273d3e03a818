import fs from 'node:fs';
import path from 'node:path';
import type { IsExcluded } from './excludes';
import { leftOutFile, leftOutFolder } from './left-out';
import { readPatterns, type Match, type Patterns } from './patterns';
import { isWorktreeOf, noRepository, repositoryAt, type Checkout, type Repository } from './repository';
import { secretByName } from './secrets';

/** A rule file, and the path from its folder to the scope's folder: empty, or ending in `/`. */
interface Layer {
  patterns: Patterns;
  prefix: string;
}

interface GitRules {
  repository: Repository;
  /** From the top of the repository to the scope's folder. */
  prefix: string;
  /** The strongest first. */
  layers: Layer[];
  /** Inside an ignored folder only tracked files count. */
  ignored: boolean;
}

export type Verdict =
  /** `isForceIncluded` is set when a `!` line of a .codeciteignore names it. */
  | { kind: 'included'; isForceIncluded: boolean }
  /** One of the user's own rules ignores it. */
  | { kind: 'ignored' }
  | { kind: 'skipped'; reason: string };

/** The rules in force in one folder. */
export interface Scope {
  absolute: string;
  /** From the root to this folder: empty, or ending in `/`. */
  prefix: string;
  isExcluded: IsExcluded;
  /** Folders that have an index of their own, from the root. */
  nestedRoots: string[];
  /** Set while OCR is on. */
  readsPictures?: boolean;
  git: GitRules;
  /** The checkouts whose files are being listed here. Another worktree of one of them would repeat those files. */
  checkouts: () => Checkout[];
  /** The .codeciteignore files, nearest first. */
  own: Layer[];
  /**
   * Set in a folder that is left out, and is entered only because a .codeciteignore re-includes something inside it.
   */
  isLeftOut: boolean;
}

/** A folder. `mayHold` is false for a name that the folder is known not to contain, which saves a disk access. */
export interface Folder {
  absolute: string;
  mayHold: (name: string) => boolean;
}

const unlisted = (absolute: string): Folder => ({ absolute, mayHold: () => true });

const VERSION_CONTROL = new Set(['.git', '.hg', '.svn', '.jj', '.bzr']);
const IGNORED: Verdict = { kind: 'ignored' };
const WORKTREE = 'git worktree: another checkout of this repository. Open it by itself to search it';
const NESTED_ROOT = 'a workspace folder with an index of its own';

/** What the editor or the command line says of a root, beside the rule files in it. */
export type RootRules = Pick<Scope, 'isExcluded' | 'nestedRoots' | 'readsPictures'>;

export function rootScope(root: string, rules: RootRules): Scope {
  const absolute = fs.realpathSync.native(root);
  const inherited = gitRulesAt(absolute);
  // Whoever opens an ignored folder wants to search it, so the repository above it has no say.
  const git =
    inherited && !ignoresEverything(inherited) ? inherited : gitRulesAtTop(noRepository(absolute), unlisted(absolute));
  const own = withRuleFile([], unlisted(absolute), '.codeciteignore', git.repository);
  // A folder that was opened for the worktrees in it, and holds no tracked file, has nothing that they would repeat.
  const holdsTracked = () => git.prefix === '' || git.repository.tracks(git.prefix.slice(0, -1));
  const checkouts = () => (git.repository.checkout && holdsTracked() ? [git.repository.checkout] : []);
  return { ...rules, absolute, prefix: '', git, checkouts, own, isLeftOut: false };
}

/** The verdict on a file in the scope's folder, or on the given subfolder. */
export function verdictInScope(scope: Scope, name: string, subfolder?: Folder): Verdict {
  const isFolder = subfolder !== undefined;
  if (VERSION_CONTROL.has(name)) return IGNORED;
  const own = firstMatch(scope.own, name, isFolder);
  if (own === 'ignored') return IGNORED;
  const isForceIncluded = own === 'negated';
  const file = scope.prefix + name;
  if (isNestedRoot(scope, name)) return { kind: 'skipped', reason: NESTED_ROOT };
  if (
    !isForceIncluded &&
    (scope.isLeftOut || scope.isExcluded(file, isFolder) || gitLeavesOut(scope.git, name, isFolder))
  ) {
    return IGNORED;
  }
  const secret = isFolder ? undefined : secretByName(file);
  if (isForceIncluded && !secret) return { kind: 'included', isForceIncluded };
  const reason = secret ?? (isFolder ? whyLeftOut(scope, subfolder) : leftOutFile(name, scope.readsPictures));
  return reason ? { kind: 'skipped', reason } : { kind: 'included', isForceIncluded };
}

function isNestedRoot({ nestedRoots, prefix }: Scope, name: string): boolean {
  return nestedRoots.length > 0 && nestedRoots.includes((prefix + name).normalize());
}

function whyLeftOut({ checkouts }: Scope, { absolute, mayHold }: Folder): string | undefined {
  return (
    leftOutFolder(absolute, mayHold) ?? (mayHold('.git') && isWorktreeOf(checkouts(), absolute) ? WORKTREE : undefined)
  );
}

/** The scope of a subfolder, given its verdict; nothing if no file in it can count. */
export function enter(scope: Scope, name: string, subfolder: Folder, verdict: Verdict): Scope | undefined {
  if (isNestedRoot(scope, name)) return undefined;
  const isLeftOut = verdict.kind !== 'included';
  if (isLeftOut && !scope.own.some(({ patterns, prefix }) => patterns.negatesBelow(prefix + name))) return undefined;
  const { absolute } = subfolder;
  const git = descendGit(scope.git, subfolder, !isLeftOut && verdict.isForceIncluded);
  const own = withRuleFile(descend(scope.own, name), subfolder, '.codeciteignore', git.repository);
  const nested = git.prefix === '' && git.repository.checkout;
  const checkouts = nested ? () => [...scope.checkouts(), nested] : scope.checkouts;
  return { ...scope, absolute, prefix: `${scope.prefix}${name}/`, git, checkouts, own, isLeftOut };
}

/** Finds the scope of a folder by the names that lead to it, and reads each folder's rules once. */
export function scopeFinder(root: Scope): (steps: string[]) => Scope | undefined {
  const known = new Map<string, Scope | undefined>();
  return function find(steps): Scope | undefined {
    const name = steps.at(-1);
    if (name === undefined) return root;
    const key = steps.join('/');
    if (!known.has(key)) {
      const parent = find(steps.slice(0, -1));
      known.set(key, parent && enterUnlisted(parent, name));
    }
    return known.get(key);
  };
}

/**
 * Enters a subfolder without checking marker files, which only the listing does: they protect no privacy, and would
 * double the cost of every search's check.
 */
function enterUnlisted(scope: Scope, name: string): Scope | undefined {
  const absolute = path.join(scope.absolute, name);
  return enter(scope, name, unlisted(absolute), verdictInScope(scope, name, { absolute, mayHold: () => false }));
}

/** The verdict on a file, which need not exist. */
export function verdictOn(find: ReturnType<typeof scopeFinder>, steps: string[]): Verdict {
  const name = steps.at(-1);
  const scope = find(steps.slice(0, -1));
  return scope && name ? verdictInScope(scope, name) : IGNORED;
}

function gitRulesAt(folder: string): GitRules | undefined {
  const repository = repositoryAt(folder);
  if (repository) return gitRulesAtTop(repository, unlisted(folder));
  const parent = path.dirname(folder);
  const above = parent === folder ? undefined : gitRulesAt(parent);
  return above && descendGit(above, unlisted(folder), false);
}

/**
 * Whether git ignores all of the folder. That includes a rule such as `data/*`, which matches the contents and not the
 * folder.
 */
function ignoresEverything(git: GitRules): boolean {
  if (git.prefix === '') return false;
  return git.ignored || (gitIgnores(git, '\u{10ffff}', false) && !git.repository.tracks(git.prefix.slice(0, -1)));
}

function gitRulesAtTop(repository: Repository, folder: Folder): GitRules {
  const excludes = repository.excludes.map((patterns) => ({ patterns, prefix: '' }));
  return { repository, prefix: '', layers: withRuleFile(excludes, folder, '.gitignore', repository), ignored: false };
}

function descendGit(git: GitRules, folder: Folder, isReincluded: boolean): GitRules {
  const nested = folder.mayHold('.git') && repositoryAt(folder.absolute);
  if (nested) return gitRulesAtTop(nested, folder);
  const name = path.basename(folder.absolute);
  return {
    repository: git.repository,
    prefix: `${git.prefix}${name}/`,
    layers: withRuleFile(descend(git.layers, name), folder, '.gitignore', git.repository),
    ignored: !isReincluded && gitIgnores(git, name, true),
  };
}

function gitIgnores(git: GitRules, name: string, isFolder: boolean): boolean {
  return git.ignored || firstMatch(git.layers, name, isFolder) === 'ignored';
}

function gitLeavesOut(git: GitRules, name: string, isFolder: boolean): boolean {
  return gitIgnores(git, name, isFolder) && !git.repository.tracks(git.prefix + name);
}

function firstMatch(layers: Layer[], name: string, isFolder: boolean): Match | undefined {
  for (const { patterns, prefix } of layers) {
    const match = patterns.match(prefix + name, isFolder);
    if (match) return match;
  }
  return undefined;
}

function descend(layers: Layer[], name: string): Layer[] {
  return layers.map(({ patterns, prefix }) => ({ patterns, prefix: `${prefix}${name}/` }));
}

function withRuleFile(layers: Layer[], folder: Folder, name: string, { ignoreCase }: Repository): Layer[] {
  const patterns = folder.mayHold(name) && readPatterns(folder.absolute + path.sep + name, ignoreCase);
  return patterns ? [{ patterns, prefix: '' }, ...layers] : layers;
}
