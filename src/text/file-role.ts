export type FileRole = 'source' | 'docs' | 'data' | 'test' | 'example' | 'history' | 'vendored';

/** The first row that matches a path names its role. */
const ROLES: [FileRole, RegExp][] = [
  [
    'vendored',
    /(^|\/)(_?vendor(ed)?|third[-_]?party|3rd[-_]?party|deps|_*generated_*)\/|[._-](generated|gen|pb2?|g)\.\w+$/i,
  ],
  ['test', /(^|\/)(_*tests?_*|specs?|e2e|testdata|test[-_]\w+|\w+[-_.]tests?|_*(fixtures|mocks|snapshots)_*)\//i],
  [
    'test',
    /(^|\/)(test_[^/]+\.(py|rb|c|cc|cpp|lua|jl|r)|conftest\.py|tests?\.(py|rs))$|[._-](tests?|spec|unittest)\.\w+$|\.(bats|snap)$/i,
  ],
  ['test', /[a-z\d](Tests?\.(java|kt|cs|php|swift|scala|groovy)|(Spec|Suite)\.(kt|scala|groovy|hs))$/],
  ['example', /(^|\/)_?(examples?|samples?|demos?|bench|benches|benchmarks?|docs_src)\/|_bench(mark)?\.\w+$/i],
];

const HISTORY =
  /(^|\/)(change(s|log)?|history|news|release[-_ ]?notes?|releases|whats[-_]?new|authors|contributors|licen[cs]e|copying)([/.-]|$)/i;
const DOCS_FOLDER = /^(docs?|documentation)\//i;

/** What a file is for, judged by the conventions for paths that most projects share. */
export function roleOf(path: string, category: 'code' | 'prose' | 'data'): FileRole {
  // A Java package such as `com/example` says nothing of the file.
  const withoutJavaPackage = path.replace(/\/(com|org|net|io)\/(example|sample|demo)\//, '/');
  const role = ROLES.find(([, pattern]) => pattern.test(withoutJavaPackage))?.[0];
  if (category === 'prose') {
    if (HISTORY.test(path)) return 'history';
    return role === 'vendored' || (role === 'test' && !DOCS_FOLDER.test(path)) ? role : 'docs';
  }
  if (role) return role;
  if (category === 'data') return 'data';
  return DOCS_FOLDER.test(path) ? 'example' : 'source';
}
