// What a node can declare for the code graph, and the rules that many languages share.
import type { Node } from 'web-tree-sitter';
import { CALLBACK, segmentsOf, STEP, type BindingKind, type Expression } from '../facts/facts';
import { field } from './grammar';

/** A node, or some text with its place. */
export type Written = Pick<Node, 'text' | 'startIndex'>;

export type Extent = Pick<Node, 'startIndex' | 'endIndex'>;

export interface Binding {
  what: 'binding';
  kind: BindingKind;
  name: Written;
  type?: Written;
  /** An extent is read as an expression by the scanner. */
  value?: Extent | Expression;
  /** Steps from the value to what is bound: `EACH` for a loop's variable, `0` or a name for a part of a pattern. */
  steps?: string[];
  /** Where the name comes into scope, if that is not after its value. */
  from?: number;
  /** Where the name goes out of scope, if that is before its function ends. */
  until?: number;
  /** The start of the closure whose parameter it is. The steps then lead from the function that is given the closure. */
  givenAt?: number;
  isWholeModule?: true;
}

export interface FunctionDeclaration {
  what: 'function';
  result?: Written;
  /** The parameter list with its brackets, in a language where the number of parameters tells overloads apart. */
  parameters?: string;
  /** The label of its first argument, where that tells overloads apart. */
  label?: string;
  /** An expression that is its result. */
  body?: Extent | Expression;
  /** Where it lies, if that is not its node. */
  extent?: Extent;
}

export type Declaration =
  | Binding
  | FunctionDeclaration
  | { what: 'object' }
  | { what: 'return'; value: Extent | Expression }
  /** A base of the innermost type around the node, or else of the definition that `of` names. */
  | { what: 'base'; type: Written; of?: string }
  /** The definitions whose names lie within the extent are called as members of the type. */
  | { what: 'receiver'; type: Written; extent: Extent }
  /** A use that the tokens do not show, such as a method's name in a string. */
  | { what: 'use'; name: Written; isCall: boolean; receiver?: Expression }
  /** The names within the extent only look like uses, as in a type signature. */
  | { what: 'noUses'; extent: Extent }
  /** The definitions within the node belong to their class and not to its instances. */
  | { what: 'statics' }
  | { what: 'package'; name: string }
  /** An import that binds no name, such as `#include`. */
  | { what: 'dependency'; target: Expression };

export type Declared = Declaration | undefined | false;

/** `text` is the whole file as it was written, which the tree may have seen only in part. */
export type DeclarationRule = (node: Node, text: string) => Declared | Declared[];

/** For what is quicker found in the text than in the tree. A match that starts in a comment or a string is left out. */
export type TextRule = [pattern: RegExp, rule: (match: RegExpExecArray, root: Node) => Declared | Declared[]];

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
    parameters: parameters ? field(node, parameters)?.text : undefined,
  });

export const returned: DeclarationRule = ({ firstNamedChild: value }) => !!value && { what: 'return', value };

export const basesIn = (types: Maybe<Maybe<Written>[]>): Declared[] =>
  (types ?? []).map((type) => !!type && { what: 'base', type });

export const dependency = (spec: string): Declaration => ({ what: 'dependency', target: inModule(spec) });

export const noUses: DeclarationRule = (extent) => ({ what: 'noUses', extent });

/** The declared type, or else the value to infer it from, if the type is missing or is written as `var`. */
export const typeOrValue = (type: Maybe<Written>, value: Binding['value'], steps?: string[]): Partial<Binding> =>
  type && type.text !== 'var' ? { type } : { value, steps };

/** The source of a closure's parameter: what the function that is given the closure passes to it. */
export const closureParameter = (closure: Node, position: number, count: number): Partial<Binding> => ({
  givenAt: closure.startIndex,
  steps: [count > 1 ? CALLBACK + position : CALLBACK],
});

/** `pattern` finds a test such as `if (name is Type)`, within whose branch the name is of the type. */
export const narrowing = (pattern: RegExp): TextRule => [
  pattern,
  ({ index, groups: { name = '', type = '' } = {}, 0: test }, root) => {
    const statement = root.descendantForIndex(index)?.parent;
    const end = index + test.length;
    const branch = field(statement, 'consequence') ?? field(statement, 'body') ?? statement?.namedChildren[1];
    return !!branch && bind(written(name, end - 1), { type: written(type, index), from: end, until: branch.endIndex });
  },
];

/** A call of a type's constructor that does not look like one. */
export function construction(type: string, at: number): Declaration {
  const path = segmentsOf(type.replace(/<.*/s, ''));
  const name = written(path.pop() ?? '', at);
  return { what: 'use', name, isCall: true, receiver: path.map((each) => `${each}:`).join(STEP) };
}

/** The expression for a path of types or namespaces, whose last name may be anything. */
export const pathExpression = (names: string[]): Expression =>
  names.map((name, at) => (at < names.length - 1 ? `${name}:` : name)).join(STEP);

/** A name within a module, or within the root namespace if `spec` is empty. */
export const inModule = (spec: string, ...names: string[]): Expression => [`"${spec}`, ...names].join(STEP);

/** `name` is `*` for all that the target holds. */
export const imported = (node: Node, name: string, value: Expression, kind: BindingKind = 'import') =>
  bind(written(name, node.startIndex), { kind: name === '*' ? 'wildcard' : kind, value });

/** The names in a pattern, each with the steps that lead to it. `partsOf` gives the patterns within one, if any. */
export function patternBindings(
  pattern: Maybe<Node>,
  source: Partial<Binding>,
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
export function byPosition(tuple: Node): [Node, string][] {
  let position = 0;
  return tuple.children.flatMap((part): [Node, string][] => {
    if (part.type === ',') position++;
    return part.isNamed ? [[part, String(position)]] : [];
  });
}
