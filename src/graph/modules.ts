import type { Published } from '../chunking/facts/facts';
import { wordsIn } from '../chunking/facts/lexicon';
import type { GraphRules } from '../chunking/grammars/graph-rules';
import { folderOf, joinPaths, type ProjectPaths } from '../chunking/grammars/module-rules';
import { graphRulesOf } from '../chunking/languages';
import type { IndexedFile } from '../store/records';
import { addTo } from './source-file';
import type { Sources } from './sources';

const lastSegment = (path: string) => path.slice(path.lastIndexOf('/') + 1);

/** How many folders two paths share, from the root. Paths in the very same folder get half a point more. */
export function sharedFolderDepth(one: string, other: string): number {
  const [ones, others] = [one.split('/').slice(0, -1), other.split('/').slice(0, -1)];
  const differs = ones.findIndex((name, at) => others[at] !== name);
  return differs < 0 ? ones.length + (ones.length === others.length ? 0.5 : 0) : differs;
}

/** The files of one family of languages, by the paths that its imports name. */
export class Modules implements ProjectPaths {
  private readonly files = new Map<string, IndexedFile[]>();
  private readonly folders = new Set<string>();
  private readonly byLastSegment = new Map<string, string[]>();
  private readonly published: Published[];

  constructor(
    private readonly sources: Sources,
    private readonly rules: GraphRules,
    readonly rootName: string,
  ) {
    for (const file of sources.catalog.files) {
      if (graphRulesOf(file.language)?.family !== rules.family || rules.modules?.notImported?.test(file.path)) continue;
      addTo(this.files, this.moduleOf(file.path), file);
      for (let folder = folderOf(file.path); folder && !this.folders.has(folder); folder = folderOf(folder)) {
        this.folders.add(folder);
      }
    }
    for (const path of new Set([...this.files.keys(), ...this.folders]))
      addTo(this.byLastSegment, lastSegment(path), path);
    this.published = sources
      .published()
      .filter(({ path }) => rules.modules?.manifests?.some(({ file }) => file === lastSegment(path)))
      .map(({ path, name, folder }) => ({ name, folder: joinPaths(folderOf(path), folder) }))
      .sort((a, b) => b.name.length - a.name.length);
  }

  moduleOf(path: string): string {
    const module = path.replace(/(?:\.d)?\.\w+$/, '');
    const { areFolders, folderFiles } = this.rules.modules ?? {};
    return areFolders || wordsIn(folderFiles).has(lastSegment(module)) ? folderOf(path) : module;
  }

  filesOf = (module: string) => this.files.get(module) ?? [];
  hasFile = (path: string) => this.sources.catalog.byPath.has(path);
  hasModule = (path: string) => this.files.has(path);
  hasFolder = (path: string) => this.folders.has(path);
  packages = () => this.published;

  endingWith(suffix: string, from: string): string[] {
    return (this.byLastSegment.get(lastSegment(suffix)) ?? [])
      .filter((path) => `/${path}`.endsWith(`/${suffix}`))
      .sort(
        (a, b) =>
          Number(this.hasModule(b)) - Number(this.hasModule(a)) ||
          sharedFolderDepth(b, from) - sharedFolderDepth(a, from),
      );
  }
}
