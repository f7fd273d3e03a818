// What a language tells the code graph: which nodes declare what, and a few settings for the one shared resolver.
import type { Node } from 'web-tree-sitter';
import { STEP, type BindingKind, type Expression } from '../facts/facts';
import { field } from './grammar';

/** A node, or some text with its place. */
export type Written = Pick<Node, 'text' | 'startIndex'>;

export interface Binding {
  what: 'binding';
  kind: BindingKind;
  name: Written;
  type?: Written;
  /** A node is read as an expression. */
  value?: Pick<Node, 'startIndex' | 'endIndex'> | Expression;
  /** Steps from the value to what is bound: `[]` for a loop's variable, `0` or a name for a part of a pattern. */
  steps?: string[];
  /** Where the name starts to count, if not after its value. */
  from?: number;
}

export type Declaration =
  | Binding
  /** `body` is an expression that is its result. `end` is for a function that goes on beyond its node. */
  | { what: 'function'; result?: Written; parameters?: Node[]; body?: Node; end?: number }
  | { what: 'object' }
  | { what: 'return'; value: Node }
  /** Of the innermost type around the node. */
  | { what: 'base'; type: Written }
  /** The definitions within the node belong to their class and not to its instances. */
  | { what: 'statics' }
  | { what: 'package'; name: string }
  /** An import that binds no name, such as `#include`. */
  | { what: 'dependency'; target: Expression };

type Declared = Declaration | undefined | false;

/** `text` is the whole file as it was written, which the tree may have seen only in part. */
export type DeclarationRule = (node: Node, text: string) => Declared | Declared[];

/** What the rules for imports can ask of the project. A module's path has no extension, and a folder is its main file's. */
export interface ProjectPaths {
  /** The name of the workspace's folder, which may itself be a package. */
  rootName: string;
  hasFile(path: string): boolean;
  hasModule(path: string): boolean;
  hasFolder(path: string): boolean;
  /** The modules and folders whose path ends with these whole segments, those nearest to `from` first. */
  endingWith(suffix: string, from: string): string[];
  /** The names that the language's manifests publish, each with its folder. The longest name comes first. */
  packages(): { name: string; folder: string }[];
}

/** For a language whose imports name files or folders. */
export interface ModuleRules {
  /** The path of the module that `spec` names in the file `from`. Nothing if it is not in the project. */
  locate(spec: string, from: string, project: ProjectPaths): string | undefined;
  /** The files that stand for their folder, without extensions. `*` where a module is a whole folder. */
  folderFiles: string;
  /** A module's members include the modules in its folder. */
  hasSubmodules?: true;
  /** Matches a spec that surely means a file of the project, so that calls through it are possible even if it is missing. */
  ownSpec?: RegExp;
  /** Functions that take a spec and give its module. */
  loaders?: string;
  /** A name that is not in scope may be a module's, as with Rust's crates. */
  namedWithoutImport?: true;
  /** The file that names a package, and the name within it. */
  manifest?: { file: string; name: RegExp };
}

/** Lists are words, with spaces between. */
export interface GraphRules {
  /** Languages of one family can name each other's definitions. */
  family: string;
  /** By node type. */
  declarations: Record<string, DeclarationRule>;
  /** Without these, definitions are found by their package or namespace, wherever their file lies. */
  modules?: ModuleRules;

  /** Words that name nothing, at least where they follow no member operator. */
  keywords: string;
  /** What stands between a receiver and its member. Default: `.`. */
  memberOperators?: string;
  /** What a name may start with, and end with, besides letters, digits and `_`. */
  namePrefixes?: string;
  nameSuffixes?: string;
  /** What a name may hold anywhere, besides those. */
  nameCharacters?: string;
  /** What makes a call besides `name(`: `name {` (`blocks`), `name!(` (`macros`), `<Name` (`tags`), or any name (`always`). */
  callForms?: string;
  /** `name<T>(…)` passes a type. */
  hasTypeArguments?: true;
  /** `(Type) value` is a cast. */
  hasPrefixCasts?: true;
  /** `Type{…}` makes a value of the type. */
  hasBraceLiterals?: true;
  /** The grammar leaves some strings unmarked, as in the body of a C macro. */
  hasUnparsedStrings?: true;

  /** Each is tested on a definition's text up to its name. */
  isStatic?: RegExp;
  isGetter?: RegExp;
  isFileLocal?: RegExp;

  /** The words for the current object or type, and for its base. */
  self?: string;
  base?: string;
  /** A bare name may be a member of the type around it. */
  hasImplicitSelf?: true;
  /** Methods that run when a type is called. One that is named like its type always does. */
  constructors?: string;
  /** The member that makes an instance without being defined: Ruby's `new`. */
  instantiator?: string;
  /** Functions of one name are told apart by their arguments. */
  hasOverloads?: true;
  /** A variable never hides a function of its name. */
  callsSkipVariables?: true;
  /** A type may be defined in several places. */
  hasOpenTypes?: true;
  /** A type implements an interface by having its methods. */
  hasStructuralTypes?: true;
  /** The project can add methods to outside types. */
  hasExtensions?: true;
  /** A plain function may be called as a member of any object that was given it. */
  functionsCanBeMembers?: true;
  /** What an outside function returns is never of the project's types, unless it was given one as a type argument. */
  outsideStaysOutside?: true;
  /** A bare name that is not in scope may be defined anywhere: in any file, or only in a file without imports. */
  freeNames?: 'anywhere' | 'scripts';
  /** Outside types and functions that stand for their type arguments: `Optional`, `Box`, `static_cast`. */
  wrappers?: string;
  /** Methods of outside containers that give one element, or what is wrapped. */
  elementMethods?: string;
  /** Methods of built-in types whose names have several words. One of these is never resolved by its name alone. */
  builtinMethods?: string;
}

export const written = (text: string, startIndex: number): Written => ({ text, startIndex });

type Maybe<T> = T | null | undefined;

export function bind(name: Maybe<Written>, more: Partial<Omit<Binding, 'what' | 'name'>> = {}): Binding | undefined {
  return name ? { what: 'binding', kind: 'variable', name, ...more } : undefined;
}

/** The rule for a node whose fields hold a name, its type and its value. An empty string is a field that it lacks. */
export const variable =
  (name = 'name', type = 'type', value = 'value', steps?: string[]): DeclarationRule =>
  (node) =>
    bind(field(node, name), {
      type: type ? field(node, type) : undefined,
      value: value ? field(node, value) : undefined,
      steps,
    });

/** The rule for a function, given the field of its result's type, and that of its parameters where they are counted. */
export const functionWith =
  (result?: string, parameters?: string): DeclarationRule =>
  (node) => ({
    what: 'function',
    result: result ? field(node, result) : undefined,
    parameters: parameters ? field(node, parameters)?.namedChildren : undefined,
  });

export const returned: DeclarationRule = ({ firstNamedChild: value }) => !!value && { what: 'return', value };

export const basesIn = (types: Maybe<Maybe<Written>[]>): Declared[] =>
  (types ?? []).map((type) => !!type && { what: 'base', type });

/** A name within a module, or within the root namespace if `spec` is empty. */
export const inModule = (spec: string, ...names: string[]): Expression => [`"${spec}`, ...names].join(STEP);

/** `name` is `*` for all that the target holds. */
export const imported = (node: Node, name: string, value: Expression, kind: BindingKind = 'import') =>
  bind(written(name, node.startIndex), { kind: name === '*' ? 'wildcard' : kind, value });

/** The names in a pattern, each with the steps that lead to it. `partsOf` gives the patterns within one, if any. */
export function patternBindings(
  pattern: Maybe<Node>,
  source: Pick<Binding, 'type' | 'value' | 'steps' | 'from'>,
  partsOf: (node: Node) => [part: Maybe<Node>, step?: string][] | undefined,
): Declared[] {
  const { steps = [] } = source;
  if (!pattern || steps.length > DEEPEST_PATTERN) return [];
  const parts = partsOf(pattern);
  if (!parts) return /identifier|^variable_name$/.test(pattern.type) ? [bind(pattern, source)] : [];
  return parts.flatMap(([part, step]) =>
    patternBindings(part, { ...source, steps: step ? [...steps, step] : steps }, partsOf),
  );
}

const DEEPEST_PATTERN = 6;

/** The parts of a tuple pattern, for `patternBindings`. */
export const byPosition = (tuple: Node): [Node, string][] => tuple.namedChildren.map((part, at) => [part, String(at)]);

export const folderOf = (path: string) => path.slice(0, Math.max(0, path.lastIndexOf('/')));

/** Joins paths, and follows `.` and `..`. The root is the empty path. */
export function joinPaths(...paths: string[]): string {
  const segments: string[] = [];
  for (const segment of paths.join('/').split('/')) {
    if (segment === '..' && segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (segment && segment !== '.') segments.push(segment);
  }
  return segments.join('/');
}
