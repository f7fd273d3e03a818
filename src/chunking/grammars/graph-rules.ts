// What a language tells the code graph: which nodes declare what, and settings for the one scanner and resolver.
// Lists are words, with spaces between.
import type { DeclarationRule, TextRule } from './declarations';
import type { ModuleRules } from './module-rules';

export interface GraphRules extends TokenRules, NameRules, LibraryRules {
  /** Languages of one family can name each other's definitions. */
  family: string;
  /** By node type. */
  declarations: Record<string, DeclarationRule>;
  textRules?: TextRule[];
  /** Without these, definitions are found by their package or namespace, wherever their file lies. */
  modules?: ModuleRules;

  /** Each is tested on a definition's text up to its name. */
  isStatic?: RegExp;
  isGetter?: RegExp;
  isFileLocal?: RegExp;
}

/** How the scanner reads uses. */
interface TokenRules {
  /** Words that are not names, unless they follow a member operator. */
  keywords?: string;
  /** The scanner is not run, and `declarations` give all uses. */
  hasOnlyDeclaredUses?: true;
  /** What stands between a receiver and its member. Default: `.`. */
  memberOperators?: string;
  /** `::` makes a value of a function. Otherwise it follows a type or a namespace. */
  hasFunctionReferences?: true;
  /** `a..b()..c()` calls both on `a`. */
  hasCascades?: true;
  /** What a name may start with, and end with, besides letters, digits and `_`. */
  namePrefixes?: string;
  nameSuffixes?: string;
  /** What a name may hold anywhere, besides those. */
  nameCharacters?: string;
  /**
   * What makes a use besides `name(`:
   *
   * - `closures`: a call by a trailing closure; `blocks`: by any `name {`; `strings`: by `name "text"`.
   * - `macros`: `name!(`; `tags`: `<Name`; `structs`: `Name { field: … }`.
   * - `generics`: `name[Type](`; `bound`: `name.bind(`, `.call(` and `.apply(` pass the function on.
   * - `always`: any name is a call; `juxtaposition`: any name is, unless it follows another as its argument.
   * - `bare`: any name may be a getter.
   * - `captures`: a function is a value only as `&name/1`, and `|> name` and `name :argument` are calls.
   */
  callForms?: string;
  /** `name<T>(…)` passes a type. */
  hasTypeArguments?: true;
  /** `(Type) value` is a cast. */
  hasPrefixCasts?: true;
  /** `Type{…}` makes a value of the type. */
  hasBraceLiterals?: true;
  /** `name(label: …)` tells overloads apart. */
  hasArgumentLabels?: true;
  /** The grammar leaves some strings unmarked, as in the body of a C macro. */
  hasUnparsedStrings?: true;
}

/** How the resolver finds what a name means. */
interface NameRules {
  /**
   * `self` lists the words for the current object or type, the object's word first. `base` lists the words for its
   * base.
   */
  self?: string;
  base?: string;
  /** A bare name may be a member of the type around it. */
  hasImplicitSelf?: true;
  /** `this(…)` or `new self(…)` runs a constructor. */
  selfCallsConstructor?: true;
  /** `super(…)` runs the base's method of the same name, and not its constructor. */
  baseCallsSameMethod?: true;
  /** Methods that run when a type is called. */
  constructors?: string;
  namesConstructorsLikeType?: true;
  /** The member that makes an instance without being defined: Ruby's `new`. The type itself is then never called. */
  instantiator?: string;
  /** Functions of one name are told apart by their arguments. */
  hasOverloads?: true;
  /** Matches the files whose text others include. A function may then be declared in one file and defined in another. */
  headers?: RegExp;
  /** A variable never hides a function of its name. */
  callsSkipVariables?: true;
  /** A type and a variable or function may share a name, and neither hides the other. */
  keepsTypesApart?: true;
  /** An instance never has its class's static methods. */
  keepsStaticsApart?: true;
  /** Each binding of a local name is a new variable. Otherwise it is one more value of the same variable. */
  redeclaresVariables?: true;
  /** A type may be defined in several places. */
  hasOpenTypes?: true;
  /** A type implements an interface by having its methods. */
  hasStructuralTypes?: true;
  /** A type's method never runs in place of that of a struct that it embeds. */
  embedsBases?: true;
  /** An outside type may have the methods of the project's traits. */
  hasBlanketTraits?: true;
  /** A plain function may be called as a member of any object that was given it. */
  functionsCanBeMembers?: true;
  /** A function may be a constructor, and `prototype` is the member through which its instances get methods. */
  functionsCanBeTypes?: true;
  prototype?: string;
  /** A bare name that is not in scope may be defined anywhere: in any file, or only in a file without imports. */
  freeNames?: 'anywhere' | 'scripts';
  /** `a, b := f()` may take the only result and a flag. */
  hasSeveralResults?: true;
  /** A pointer to a type may be indexed as an array of it. */
  indexesPointers?: true;
}

/** What the resolver knows of the standard library. */
interface LibraryRules {
  /** What an outside function returns is never of the project's types, unless it was given one as a type argument. */
  outsideStaysOutside?: true;
  /** A member with a capital need not be a type. */
  capitalisesMethods?: true;
  /** Namespaces that are surely outside, where `freeNames` leaves that open. */
  builtinNamespaces?: string;
  /** Bases that bring no members. */
  emptyBases?: string;
  /** Types that stand for their first type argument: `Optional`, `Box`. */
  wrappers?: string;
  /** Functions whose result is of their type argument: `static_cast`. */
  casts?: string;
  /** Types of functions whose type arguments are the parameters, then any result: `Func`. */
  functionTypes?: string;
  /** Functions whose result follows from their first argument, by the steps that lead from it: `{ [LIST]: 'listOf' }`. */
  argumentFunctions?: Record<string, string>;
  /** Methods of containers that give one element. */
  elementMethods?: string;
  /** `selfMethods` exist on any value, and return it or pass it to a closure. `receiverMethods` pass it as `this`. */
  selfMethods?: string;
  receiverMethods?: string;
  /**
   * The methods whose results tell what a loop gives: first the one that returns the next item, then those that return
   * an iterator.
   */
  iteratorMethods?: string;
  /** The methods of a function that run it. */
  applyMethods?: string;
  /** A loop over a map gives its keys, and not its pairs. */
  loopsOverKeys?: true;
  /** A container passes a closure the element and then its index or key. */
  callbacksTakeIndex?: true;
  /** Methods of built-in types whose names have several words. One of these is never resolved by its name alone. */
  builtinMethods?: string;
}
