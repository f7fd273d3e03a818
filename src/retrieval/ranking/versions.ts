import type { Catalog } from '../../store/catalog';
import type { IndexedFile } from '../../store/records';
import type { Query } from '../query/query';

/** What a file keeps of its score when the project's entry points use another version than its own. */
const UNUSED_VERSION_FACTOR = 0.7;
const VERSION_FOLDER = /^((?:.*?\/)?)(v\d+)\//;
const ENTRY_POINT = /(^|\/)((index|main|mod|lib|app|server|__init__|__main__)\.\w+|package\.json)$/i;
const COMMENT = /^\s*(\/\/|\/?\*|#\s|--).*/gm;
const MAX_CHUNKS_READ = 60;

/** The chunks of the entry points that lie outside all versions: those nearest above the folder, or else any. */
function entryPointsOf(parent: string, { files }: Catalog) {
  const all = files.filter(
    ({ path, role }) => ENTRY_POINT.test(path) && !VERSION_FOLDER.test(path) && ['source', 'data'].includes(role),
  );
  const beside = all.filter(({ path }) => path.startsWith(parent) && !path.includes('/', parent.length));
  const depthOf = ({ path }: IndexedFile) => path.split('/').length;
  return [beside, all.sort((a, b) => depthOf(a) - depthOf(b))].map((some) =>
    some.flatMap(({ chunks }) => chunks).slice(0, MAX_CHUNKS_READ),
  );
}

/**
 * Maps each file of an unused version to that version. A version is unused if the entry points name another, but not
 * it.
 */
async function unusedVersions(catalog: Catalog): Promise<Map<IndexedFile, string>> {
  const parents = new Map<string, Map<IndexedFile, string>>();
  for (const file of catalog.files) {
    const [, parent, version] = VERSION_FOLDER.exec(file.path) ?? [];
    if (parent !== undefined && version)
      parents.set(parent, (parents.get(parent) ?? new Map<IndexedFile, string>()).set(file, version));
  }
  const unused = new Map<IndexedFile, string>();
  for (const [parent, files] of parents) {
    const versions = [...new Set(files.values())];
    for (const entries of versions.length > 1 ? entryPointsOf(parent, catalog) : []) {
      const chunks = await catalog.fetch(entries);
      // A manifest may export every version, so it is used only if the code names no version.
      const [used] = ['code', 'data']
        .map((category) =>
          chunks.flatMap(({ file, text }) => (file.category === category ? text.replace(COMMENT, '') : [])).join('\n'),
        )
        .map((text) => versions.filter((version) => new RegExp(`\\b${version}\\b`).test(text)))
        .filter(({ length }) => length > 0);
      if (!used) continue;
      for (const [file, version] of files) if (!used.includes(version)) unused.set(file, version);
      break;
    }
  }
  return unused;
}

const unusedVersionsCache = new WeakMap<Catalog, Map<IndexedFile, string>>();

/** Of copies in folders such as `v3/` and `v4/`, prefers those that the entry points use, unless the query names one. */
export async function versionFactors({ written }: Query, catalog: Catalog): Promise<(file: IndexedFile) => number> {
  const unused = unusedVersionsCache.get(catalog) ?? (await unusedVersions(catalog));
  unusedVersionsCache.set(catalog, unused);
  const asked = [...written.matchAll(/\bv(?:ersion )?(\d+)\b/gi)].map(([, number]) => `v${number}`);
  return (file) => {
    const version = asked.length > 0 ? VERSION_FOLDER.exec(file.path)?.[2] : unused.get(file);
    return version && !asked.includes(version) ? UNUSED_VERSION_FACTOR : 1;
  };
}
