import { extractedFormatOf } from '../text/extracted';
import type { ChunkedFile } from './chunk';
import { bash } from './grammars/bash';
import { c, cpp } from './grammars/c';
import { component } from './grammars/component';
import { csharp } from './grammars/csharp';
import { dart } from './grammars/dart';
import { elixir } from './grammars/elixir';
import { go } from './grammars/go';
import type { Grammar } from './grammars/grammar';
import type { GraphRules } from './grammars/graph-rules';
import { haskell } from './grammars/haskell';
import { java } from './grammars/java';
import { javascript, tsx, typescript } from './grammars/javascript';
import { kotlin } from './grammars/kotlin';
import { lua } from './grammars/lua';
import { php } from './grammars/php';
import { python } from './grammars/python';
import { ruby } from './grammars/ruby';
import { rust } from './grammars/rust';
import { scala } from './grammars/scala';
import { swift } from './grammars/swift';
import { zig } from './grammars/zig';
import { readLinguist, type Linguist } from './linguist';

export type FormatName =
  | 'asciidoc'
  | 'csv'
  | 'dockerfile'
  | 'html'
  | 'indented'
  | 'makefile'
  | 'markdown'
  | 'restructuredText'
  | 'sheet'
  | 'sql'
  | 'toml';

/** Lists are in lower case, with spaces between. With neither a grammar nor a format, a language is cut as text. */
export interface Language {
  id: string;
  category: ChunkedFile['category'];
  extensions: string;
  /** Whole file names. */
  files?: string;
  /** What else people, notebooks and `#!` lines call it. */
  aliases?: string;
  grammar?: Grammar;
  format?: FormatName;
  /** The grammar of the code within it that the code graph reads: a page's scripts, a notebook's cells. */
  embeds?: Grammar;
  /**
   * Raise it when its files would now give other rows, as when it gains a grammar. Stored indexes then read them again.
   * Default: 0.
   */
  revision?: number;
}

type Details = Omit<Language, 'id' | 'category' | 'extensions'>;
const row =
  (category: Language['category']) =>
  (id: string, extensions: string, details?: Details): Language => ({ id, category, extensions, ...details });
const [code, prose, data] = [row('code'), row('prose'), row('data')];

const TEXT = prose('text', 'txt text', { aliases: 'plaintext plain' });

/** What we can parse, and what we name or group in our own way. Every other language comes from Linguist. */
const LANGUAGES: Language[] = [
  code('typescript', 'ts mts cts', { grammar: typescript, aliases: 'ts-node deno bun' }),
  code('tsx', 'tsx', { grammar: tsx, aliases: 'typescriptreact' }),
  code('javascript', 'js jsx mjs cjs', { grammar: javascript, aliases: 'node nodejs javascriptreact' }),
  code('python', 'py pyi pyw', { grammar: python, files: 'sconstruct sconscript', aliases: 'ipython pypy' }),
  code('go', 'go', { grammar: go, aliases: 'golang' }),
  code('rust', 'rs', { grammar: rust }),
  code('java', 'java', { grammar: java }),
  code('c', 'c h', { grammar: c }),
  code('cpp', 'cpp cc cxx c++ hpp hh hxx h++ ipp inl tpp cu cuh ino', { grammar: cpp }),
  code('csharp', 'cs csx', { grammar: csharp, aliases: 'c# c-sharp' }),
  code('ruby', 'rb rake gemspec ru', {
    grammar: ruby,
    files: 'rakefile gemfile guardfile podfile vagrantfile brewfile',
  }),
  code('php', 'php phtml', { grammar: php }),
  code('bash', 'sh bash zsh ksh bats', {
    grammar: bash,
    files: '.bashrc .bash_profile .zshrc .profile',
    aliases: 'shell shellscript dash ash',
  }),
  code('kotlin', 'kt kts', { grammar: kotlin }),
  code('swift', 'swift', { grammar: swift }),
  code('scala', 'scala sc sbt', { grammar: scala }),
  code('dart', 'dart', { grammar: dart }),
  code('lua', 'lua', { grammar: lua, aliases: 'luajit' }),
  code('elixir', 'ex exs', { grammar: elixir }),
  code('haskell', 'hs hsc', { grammar: haskell, aliases: 'runhaskell runghc' }),
  code('zig', 'zig', { grammar: zig }),
  code('vue', 'vue', { grammar: component }),
  code('svelte', 'svelte', { grammar: component }),

  code('sql', 'sql ddl psql', { format: 'sql' }),
  code('makefile', 'mk mak', { format: 'makefile', files: 'makefile gnumakefile', aliases: 'make' }),
  code('dockerfile', 'dockerfile', { format: 'dockerfile', files: 'dockerfile containerfile', aliases: 'docker' }),

  code('assembly', 'asm s'),
  code('astro', 'astro'),
  code('batch', 'bat cmd'),
  code('clojure', 'clj cljs cljc'),
  code('cmake', 'cmake', { files: 'cmakelists.txt' }),
  code('cobol', 'cob cbl'),
  code('coffeescript', 'coffee'),
  code('crystal', 'cr'),
  code('css', 'css scss sass less styl'),
  code('cython', 'pyx pxd'),
  code('d', 'd'),
  code('elm', 'elm'),
  code('erlang', 'erl hrl', { aliases: 'escript' }),
  code('fish', 'fish'),
  code('fortran', 'f f77 f90 f95 f03'),
  code('fsharp', 'fs fsi fsx', { aliases: 'f#' }),
  code('gdscript', 'gd'),
  code('gleam', 'gleam'),
  code('graphql', 'graphql gql'),
  code('groovy', 'groovy gradle', { files: 'jenkinsfile' }),
  code('julia', 'jl'),
  code('lisp', 'lisp el scm rkt'),
  code('nim', 'nim'),
  code('nix', 'nix'),
  code('objective-c', 'm mm', { aliases: 'objc' }),
  code('ocaml', 'ml mli'),
  code('pascal', 'pas'),
  code('perl', 'pl pm'),
  code('powershell', 'ps1 psm1', { aliases: 'pwsh' }),
  code('protobuf', 'proto'),
  code('r', 'r', { aliases: 'rscript' }),
  code('shader', 'glsl hlsl wgsl vert frag metal'),
  code('solidity', 'sol'),
  code('starlark', 'bzl bazel star'),
  code('tcl', 'tcl', { aliases: 'tclsh' }),
  code('template', 'erb ejs haml hbs jinja j2 twig liquid pug cshtml razor jsp eex heex'),
  code('terraform', 'tf hcl'),
  code('verilog', 'v sv svh'),
  code('vhdl', 'vhd vhdl'),
  code('vim', 'vim'),
  code('visual-basic', 'vb vbs bas'),

  prose('markdown', 'md markdown mdown mkd mdx qmd rmd', { format: 'markdown' }),
  prose('restructuredtext', 'rst rest', { format: 'restructuredText' }),
  prose('asciidoc', 'adoc asciidoc', { format: 'asciidoc' }),
  prose('html', 'html htm xhtml', { format: 'html', embeds: javascript }),
  prose('latex', 'tex'),
  prose('pdf', 'pdf'),
  prose('docx', 'docx', { format: 'markdown', aliases: 'word' }),
  prose('odt', 'odt', { format: 'markdown' }),
  prose('rtf', 'rtf', { format: 'markdown' }),
  prose('pptx', 'pptx pptm', { format: 'markdown', aliases: 'powerpoint' }),
  prose('odp', 'odp', { format: 'markdown' }),
  prose('svg', 'svg'),
  prose('image', 'png'),
  prose('drawio', 'drawio dio', { format: 'markdown' }),
  code('notebook', 'ipynb', { aliases: 'jupyter', embeds: python }),
  TEXT,

  data('csv', 'csv tsv', { format: 'csv' }),
  data('xlsx', 'xlsx xlsm', { format: 'sheet', aliases: 'excel' }),
  data('ods', 'ods', { format: 'sheet' }),
  data('json', 'json jsonc json5 jsonl ndjson', { format: 'indented' }),
  data('yaml', 'yaml yml', { format: 'indented' }),
  data('toml', 'toml', { format: 'toml', files: 'pipfile' }),
  data('ini', 'ini cfg conf properties', { format: 'toml', files: '.editorconfig .gitconfig .npmrc' }),
  data('xml', 'xml xsd xsl xslt plist csproj xaml', { format: 'indented' }),
];

const indexBy = (words: (language: Language) => string | undefined) =>
  new Map(
    LANGUAGES.flatMap(
      (language) =>
        words(language)
          ?.split(' ')
          .map((word) => [word, language] as const) ?? [],
    ),
  );

const BY_EXTENSION = indexBy((language) => language.extensions);
const BY_FILE = indexBy((language) => language.files);
const BY_PRODUCT = indexBy((language) => language.grammar?.products);
const BY_NAME = indexBy(({ id, aliases }) => (aliases ? `${id} ${aliases}` : id));

/** Our own row for an extension. Unlike `languageOf`, it needs nothing of Linguist. */
export const languageWithExtension = (extension: string) => BY_EXTENSION.get(extension.toLowerCase());

/** Whether a word such as `NumPy` names a language or one of its tools. */
export const isProductName = (word: string) => BY_PRODUCT.has(word);

const ownRow = (word: string) => BY_NAME.get(word) ?? BY_EXTENSION.get(word.replace(/^\./, ''));

let linguistOnce: Linguist | undefined;
const linguist = () => (linguistOnce ??= readLinguist(ownRow));

/** In `README.es` or `COPYING.LIB`, what follows the dot is no extension. */
const NOTICE = /^(?:README|LICEN[CS]E|COPYING|CHANGE(?:S|LOG)|INSTALL|NEWS|NOTICE|AUTHORS)\b/;

function linguistLanguageOf(name: string): Language | undefined {
  if (NOTICE.test(name)) return undefined;
  const { byFile, byExtension } = linguist();
  // The double extension is tried first, for names such as `config.h.in`.
  const extensions = [/\.[^.]+\.[^.]+$/, /\.[^.]+$/].map((ending) => ending.exec(name)?.[0].toLowerCase() ?? '');
  return byFile.get(name) ?? extensions.map((extension) => byExtension.get(extension)).find(Boolean);
}

/** The language of a file, judged by its path. The content can still refine it: see `ChunkedFile.language`. */
export function languageOf(path: string): Language {
  const fileName = path.slice(path.lastIndexOf('/') + 1);
  const name = fileName.toLowerCase();
  const dot = name.lastIndexOf('.');
  const byExtension = dot < 0 ? undefined : BY_EXTENSION.get(name.slice(dot + 1));
  // The last lookup drops the extension, for `Dockerfile.dev` and `Makefile.am`.
  const own =
    BY_NAME.get(extractedFormatOf(name) ?? '') ??
    BY_FILE.get(name) ??
    byExtension ??
    BY_FILE.get(name.slice(0, Math.max(dot, 0)));
  return own ?? linguistLanguageOf(fileName) ?? TEXT;
}

/** A language by its id, another name or an extension. */
export function languageCalled(word: string): Language | undefined {
  return languagesCalled(word)[0];
}

function languagesCalled(word: string): Language[] {
  const name = word.toLowerCase().replace(/^\./, '');
  const own = ownRow(name);
  return own ? [own] : (linguist().byName.get(name) ?? [linguist().byExtension.get(`.${name}`) ?? []].flat());
}

/** Whether the code of a language is cut as text, so that its definitions, comments and strings are not known. */
export function isUnparsed(id: string): boolean {
  const own = BY_NAME.get(id);
  if (own?.id !== id) return languageCalled(id)?.category === 'code';
  // A notebook's cells each have a language of their own.
  return own.category === 'code' && !own.grammar && !own.format && id !== 'notebook';
}

/** The ids that a user means by the word after `lang:`. None if the word is unknown. */
export function languageNamed(word: string): string[] {
  const ids = languagesCalled(word).map(({ id }) => id);
  if (ids[0] === 'typescript') return ['typescript', 'tsx'];
  if (/^\.?h$/i.test(word)) return ['c', 'cpp'];
  return ids;
}

/** What the code graph knows of a language, by its id. */
export function graphRulesOf(id: string): GraphRules | undefined {
  const language = BY_NAME.get(id);
  return (language?.grammar ?? language?.embeds)?.graph;
}

/** A language's part of the number in `indexing/reading-rules.ts`, by its id. */
export const revisionOf = (id: string) => BY_NAME.get(id)?.revision ?? 0;

/** The standard names of a language, separated by spaces. */
export const wellKnownIn = (id: string) => BY_NAME.get(id)?.grammar?.wellKnown;

const MANIFESTS = new Map(
  LANGUAGES.flatMap(({ grammar }) => grammar?.graph?.modules?.manifests ?? []).map((rules) => [rules.file, rules]),
);

/** How to read a file that names a package, such as go.mod. Nothing for any other file. */
export const manifestRulesOf = (path: string) => MANIFESTS.get(path.slice(path.lastIndexOf('/') + 1));
