// What one file says of itself for the code graph. Nothing here depends on another file, so a save outdates no other
// file's facts. Positions are offsets in the file's text.
import type { Definition, SymbolKind } from '../chunk';

/**
 * The steps by which a value is reached, joined by `;`: `self.pool.get(key)[0]` is `self;pool;get;();[]`.
 *
 * | Step        | Means                                                            |
 * | ----------- | ---------------------------------------------------------------- |
 * | `name`      | A name in scope, or a member of what went before                 |
 * | `name:`     | The same, where only a type or a module can be meant (`name::`)  |
 * | `()`, `[]`  | Its result; what indexing it gives                               |
 * | `[*]`       | What a loop over it gives                                        |
 * | `*`, `&`    | A list of it; a wrapper around it                                |
 * | `^`, `^1`   | What it passes to a closure: the only parameter, or that one     |
 * | `.`         | Itself and not what it points to, where `->` would mean that     |
 * | `0`, `1`    | That part of a tuple                                             |
 * | `<A, B>`    | With these type arguments                                        |
 * | `"spec`     | First only: the module that an import names. `"` is the root one |
 * | `@120`      | First only: the function or object literal that starts there     |
 * | `#`, `?`    | First only: a literal; something that could not be read          |
 */
export type Expression = string;

export const STEP = ';';
export const [CALL, INDEX, EACH, LIST, WRAP, CALLBACK, DOT] = ['()', '[]', '[*]', '*', '&', '^', '.'];

/** The prefix of a type that comes only from a doc comment. */
export const DOCUMENTED = '~';

/** `extension` adds members to a type that is defined elsewhere, as Rust's `impl` does. */
export type FactKind = SymbolKind | 'namespace' | 'extension';

export interface SymbolFact extends Omit<Definition, 'kind'> {
  kind: FactKind;
  /** Where its name stands. */
  at: number;
  start: number;
  end: number;
  /** How many names at the end of `container` are written in the definition itself, as a Go method's receiver is. */
  qualifiers?: number;
  /** The types that it extends, implements, embeds or stands for, as written. */
  bases?: string[];
  /** For an extension function, the type on which it is called. */
  receiver?: string;
  isStatic?: true;
  /** Reading it runs it. */
  isGetter?: true;
  /** No other file can name it. */
  isFileLocal?: true;
  /** It is its module's main export, and is named after its file. That name is in no scope. */
  isUnnamed?: true;
}

/** A function, named or not, or an object literal. */
export interface ScopeFact {
  kind: 'function' | 'object';
  start: number;
  end: number;
  /** The declared type of its result. */
  result?: string;
  /** What it returns, where no type is declared, each with its position. */
  returns?: [Expression, number][];
  /** The fewest and the most arguments that it takes. */
  arity?: [number, number];
  /** The label of its first argument, in a language where labels tell overloads apart. */
  label?: string;
}

/**
 * - `field` is assigned through `self`, and belongs to the type around it.
 * - `export` is a name only for other files.
 * - `wildcard` brings in all names of its value, and has none of its own.
 * - `stored` is put in a field of that name, of any type.
 */
export type BindingKind = 'variable' | 'field' | 'typeParameter' | 'import' | 'export' | 'wildcard' | 'stored';

/** The name of a wildcard import that applies to every file, such as C#'s `global using`. */
export const SHARED_WILDCARD = '**';

export interface BindingFact {
  name: string;
  /** Left out for a variable. */
  kind?: Exclude<BindingKind, 'variable'>;
  at: number;
  /** Where its value ends, and so where the name starts to mean it. */
  from?: number;
  /** Where the name goes out of scope, if that is before its scope ends. */
  until?: number;
  /** The start of the closure whose parameter it is. Its value is read from just before that. */
  givenAt?: number;
  /** Set on a `default` export whose members are the module's own, as with `module.exports = …`. */
  isWholeModule?: true;
  /** Its type as written. An object type is `@` and its position. */
  type?: string;
  value?: Expression;
}

/** Special argument counts: for a name that is not called, and for a call whose arguments were not counted. */
export const [NOT_CALLED, UNCOUNTED] = [-2, -1];

/** A name that is called, passed on, or read as a member. `receiver` is empty for a bare name. */
export type UseFact = [
  name: string,
  at: number,
  line: number,
  argumentCount: number,
  receiver: Expression,
  label?: string,
];

/** A name under which a path is imported. In a manifest's facts, the path starts at its folder. */
export interface Published {
  name: string;
  folder: string;
}

export interface FileFacts {
  /** The package or namespace that the file declares. */
  package?: string;
  /** Set only for a manifest such as go.mod. */
  published?: Published[];
  symbols: SymbolFact[];
  scopes: ScopeFact[];
  bindings: BindingFact[];
  uses: UseFact[];
  /** What it imports: a module, or a name within one. */
  imports: { target: Expression; line: number }[];
}

export const noFacts = (): FileFacts => ({ symbols: [], scopes: [], bindings: [], uses: [], imports: [] });

/** The parts of `a.b`, `a::b` or `a\b`. */
export const segmentsOf = (qualified: string) => qualified.split(/\.|::|\\/).filter(Boolean);
