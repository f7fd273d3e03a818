import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Top to bottom. A folder imports from the rows below its own, never from above or beside. */
export const LAYERS = [
  ['extension', 'cli'],
  ['server'],
  ['webview', 'mcp'],
  ['chats'],
  ['answering'],
  ['engine'],
  ['sources'],
  ['indexing', 'retrieval'],
  ['claims'],
  ['graph'],
  ['store'],
  ['workspace', 'chunking', 'embedding'],
  ['llm'],
  ['text', 'workers'],
];

/** Packages that one folder keeps to itself. */
const PACKAGE_OWNERS = {
  vscode: 'extension',
  '@lancedb/lancedb': 'store',
  'apache-arrow': 'store',
  '@huggingface/tokenizers': 'embedding',
  '@huggingface/transformers': 'embedding',
  'web-tree-sitter': 'chunking',
  'vscode-jsonrpc': 'engine',
  hono: 'server',
};

const BELOW_ENGINE = ['indexing', 'retrieval', 'graph', 'store', 'workspace', 'chunking', 'embedding'];

/** Folders that lie below, but of which a folder may know only the types. */
const TYPES_ONLY = {
  extension: BELOW_ENGINE,
  answering: ['engine', ...BELOW_ENGINE],
  webview: ['llm', 'engine', ...BELOW_ENGINE],
};

const folders = (names) => `^(\\.\\./)+(${names.join('|')})/`;

/** The table of languages is plain data, which any folder above it may read. */
const BUT_LANGUAGES = '(?!languages$)';

function layerRule(folder, row) {
  const notBelow = LAYERS.slice(0, row + 1)
    .flat()
    .filter((other) => other !== folder);
  const patterns = [{ regex: folders(notBelow), message: 'Imports point down the table in docs/architecture.md.' }];
  for (const [name, owner] of Object.entries(PACKAGE_OWNERS)) {
    if (owner !== folder) patterns.push({ regex: `^${name}(/|$)`, message: `Only src/${owner} imports it.` });
  }
  if (TYPES_ONLY[folder]) {
    patterns.push({
      regex: folders(TYPES_ONLY[folder]) + BUT_LANGUAGES,
      allowTypeImports: true,
      message: 'Import its types only.',
    });
  }
  if (['chunking', 'text', 'webview'].includes(folder)) {
    patterns.push({ regex: '^(node:)?(fs|child_process|net|https?)(/|$)', message: `src/${folder} does no I/O.` });
  }
  // The rule for `import` statements does not see `import()`.
  const lazyImports = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002F')}/]`,
    message,
  }));
  return {
    files: [`src/${folder}/**`],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', ...lazyImports],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', '.cache', 'test/**/fixtures'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/no-non-null-assertion': 'error' },
  },
  { files: ['test/**'], languageOptions: { globals: { ...globals.mocha, ...globals.browser } } },
  LAYERS.flatMap((names, row) => names.map((folder) => layerRule(folder, row))),
);
