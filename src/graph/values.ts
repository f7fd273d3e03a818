// What an expression stands for, as far as the syntax tells.
import type { Binding, CodeSymbol, Scope, SourceFile } from './source-file';

export interface TypeValue {
  kind: 'type';
  /** Mostly a class. A function or a variable is one too where methods are added to it. */
  symbol: CodeSymbol;
  isInstance: boolean;
  arguments: Value[];
}

export interface FunctionValue {
  kind: 'function';
  /** Its overloads, prototypes and bodies. */
  symbols: CodeSymbol[];
  /** `receiver` is the type through which it was reached, and `owner` the type that defines it. */
  receiver?: TypeValue;
  owner?: TypeValue;
  arguments?: Value[];
}

/** A value from outside the project, such as a library or a built-in. Its type arguments may still be the project's. */
export interface OutsideValue {
  kind: 'outside';
  name: string;
  arguments: Value[];
  /** Set for a member of an outside value, and for what that gives. */
  member?: string;
}

export type Value = (
  | TypeValue
  | FunctionValue
  | OutsideValue
  /** By its path, in a language whose imports name files. */
  | { kind: 'module'; path: string; file: SourceFile }
  | { kind: 'namespace'; path: string[]; file: SourceFile }
  /** An object literal, or a function without a name. */
  | { kind: 'literal'; scope: Scope }
  | { kind: 'either'; options: Value[] }
  | { kind: 'unknown' }
) & {
  /** The variable or field that holds it. */
  holder?: Binding | CodeSymbol;
};

export const UNKNOWN: Value = { kind: 'unknown' };

export const outside = (name = '', typeArguments: Value[] = []): OutsideValue => ({
  kind: 'outside',
  name,
  arguments: typeArguments,
});

/**
 * Names for the outside types that are written without one. A `method` is a function whose first parameter is `this`.
 */
export const UNNAMED_TYPES = { list: '', tuple: '()', wrapper: '&', function: '=>', method: '.=>' };

export const typeValue = (symbol: CodeSymbol, isInstance = false): TypeValue => ({
  kind: 'type',
  symbol,
  isInstance,
  arguments: [],
});

export const asInstance = (value: Value): Value => (value.kind === 'type' ? { ...value, isInstance: true } : value);

export function either(values: Value[]): Value {
  const options = values.flatMap((value) => (value.kind === 'either' ? value.options : value));
  return options.length > 1 ? { kind: 'either', options: options.slice(0, MAX_OPTIONS) } : (options[0] ?? UNKNOWN);
}

const MAX_OPTIONS = 12;

export const isOfProject = ({ kind }: Value) => kind !== 'outside' && kind !== 'unknown';

/** Whether it is the project's, or holds something that is. */
export const involvesProject = (value: Value): boolean =>
  isOfProject(value) || (value.kind === 'outside' && value.arguments.some(involvesProject));

/** Where an expression or a type stands, and what its type parameters and `self` stand for this time. */
export interface Place {
  file: SourceFile;
  at: number;
  typeArguments?: Map<Binding, Value>;
  self?: TypeValue;
}

/** The place just outside a definition. */
export const placeBefore = ({ file, start }: CodeSymbol): Place => ({ file, at: start - 1 });

export const ANY_CALL = -1;

/**
 * What a name must be to fit where it stands. A number means a call with that many arguments, or with any if it is
 * negative.
 */
export type Wanted = 'type' | 'value' | number;
