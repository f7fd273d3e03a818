// The resolver is synchronous, and facts are read from the store only when it needs them. Asking for a file that is not
// loaded interrupts the work; `runWithLoading` loads all that was missed in one read, and does the work again.
import { noFacts, type FileFacts, type Published } from '../chunking/facts/facts';
import type { GraphRules } from '../chunking/grammars/graph-rules';
import { graphRulesOf, manifestRulesOf } from '../chunking/languages';
import type { Catalog } from '../store/catalog';
import type { IndexedFile } from '../store/records';
import { KeyIndex } from './key-index';
import { SourceFile } from './source-file';

/**
 * Thrown to interrupt work. It is one shared object, since making an error costs more than the work that it interrupts.
 */
const NOT_LOADED = new Error('The facts of a file are not loaded yet.');

/** What is kept of a file from one version of the index to the next. */
interface FileState {
  stamp: string;
  rules?: number;
  keys: Uint32Array;
  /** Set only for a manifest. */
  published?: Published[];
  source?: SourceFile;
  /** The length of its facts as stored JSON, or 0 until they are loaded. */
  size: number;
}

const decodeKeys = (base64: string) => new Uint32Array(Uint8Array.from(Buffer.from(base64, 'base64')).buffer);

/** The files of one version of the index that have facts. */
export class Sources {
  private readonly index: KeyIndex;
  private readonly missed = new Set<IndexedFile>();

  private constructor(
    readonly catalog: Catalog,
    /** By path. */
    private readonly known: Map<string, FileState>,
  ) {
    this.index = new KeyIndex(catalog.files.map(({ path }) => known.get(path)?.keys));
  }

  /** Takes over from `earlier` all that has not changed. */
  static async open(catalog: Catalog, earlier?: Sources): Promise<Sources> {
    const known = new Map<string, FileState>();
    const unread = catalog.files.filter((file) => {
      if (file.skipped || !(graphRulesOf(file.language) ?? manifestRulesOf(file.path))) return false;
      const kept = earlier?.known.get(file.path);
      const isCurrent = kept && file.stamp && kept.stamp === file.stamp && kept.rules === file.rules;
      if (isCurrent) known.set(file.path, kept);
      return !isCurrent;
    });
    const manifests = unread.filter(({ path }) => manifestRulesOf(path));
    const [keys, published] = await Promise.all([catalog.facts(unread, 'keys'), catalog.facts(manifests, 'json')]);
    unread.forEach(({ path, stamp, rules }, at) =>
      known.set(path, { stamp, rules, keys: decodeKeys(keys[at] ?? ''), size: 0 }),
    );
    manifests.forEach(({ path }, at) => {
      const entry = known.get(path);
      if (entry) entry.published = parseFacts(published[at]).published;
    });
    return new Sources(catalog, known);
  }

  /** The size of the loaded facts, as they are stored. */
  get loadedSize(): number {
    let size = 0;
    for (const known of this.known.values()) size += known.size;
    return size;
  }

  /** A copy with the same files and no facts loaded. Work that is in progress goes on using the original. */
  unloaded(): Sources {
    const known = [...this.known].map(([path, entry]) => [path, { ...entry, source: undefined, size: 0 }] as const);
    return new Sources(this.catalog, new Map(known));
  }

  /** Each name that a manifest publishes, with the manifest's path. */
  published(): (Published & { path: string })[] {
    return [...this.known].flatMap(([path, { published = [] }]) => published.map((each) => ({ ...each, path })));
  }

  /** The manifests that name their own folder. */
  manifests(): { path: string; name: string }[] {
    return this.published().filter(({ folder }) => folder === '');
  }

  /**
   * The files that have a name key, without loading their facts. With `rules`, only the files of that language's
   * family.
   */
  withKey(key: string, rules?: GraphRules): IndexedFile[] {
    const files = this.index.filesWith(key).map((id) => this.catalog.files[id] as IndexedFile);
    return rules ? files.filter(({ language }) => graphRulesOf(language)?.family === rules.family) : files;
  }

  /** Must be called within `runWithLoading`, because it throws if a file is not loaded yet. Files without code are left out. */
  load(files: IndexedFile[]): SourceFile[] {
    const sources: SourceFile[] = [];
    let areAllLoaded = true;
    for (const file of files) {
      const source = this.known.get(file.path)?.source;
      if (source) sources.push(source);
      else if (this.known.has(file.path) && graphRulesOf(file.language)) {
        this.missed.add(file);
        areAllLoaded = false;
      }
    }
    if (!areAllLoaded) throw NOT_LOADED;
    return sources;
  }

  /**
   * Does the work for each item, and retries it after loading the files that it missed. So the work must have no side
   * effects.
   */
  async runWithLoading<Item, Result>(items: readonly Item[], work: (item: Item) => Result): Promise<Result[]> {
    const results = new Array<Result>(items.length);
    for (let waiting = [...items.keys()]; waiting.length > 0;) {
      waiting = waiting.filter((at) => {
        try {
          results[at] = work(items[at] as Item);
          return false;
        } catch (error) {
          if (error !== NOT_LOADED) throw error;
          return true;
        }
      });
      await this.readMissed();
    }
    return results;
  }

  async runOneWithLoading<Result>(work: () => Result): Promise<Result> {
    return (await this.runWithLoading([undefined], work))[0] as Result;
  }

  private async readMissed(): Promise<void> {
    const files = [...this.missed];
    this.missed.clear();
    const stored = await this.catalog.facts(files, 'json');
    files.forEach(({ path, role, language }, at) => {
      const [known, rules] = [this.known.get(path), graphRulesOf(language)];
      if (!known || known.source || !rules) return;
      known.source = new SourceFile(path, role, rules, parseFacts(stored[at]));
      known.size = stored[at]?.length ?? 0;
    });
  }
}

const parseFacts = (json: string | undefined) => (json ? (JSON.parse(json) as FileFacts) : noFacts());
