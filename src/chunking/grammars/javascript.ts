import type { Node } from 'web-tree-sitter';
import { boundNames, field, found, qualified, type Found, type Grammar, type Rule } from './grammar';

const FUNCTIONS = new Set(['arrow_function', 'function_expression', 'generator_function']);
const WRAPPERS = new Set([
  'parenthesized_expression',
  'as_expression',
  'satisfies_expression',
  'assignment_expression',
]);
/** Calls that give back the function they are given, in a new guise. Syntax does not tell them from `map` or `setTimeout`. */
const DECORATING_CALL =
  /^(?:use\w*(?:Callback|Fn|Event)(?:Ref)?|memo|forwardRef|observer|(?:use)?(?:debounce|throttle)\w*|memoize\w*|once|curry|cache|action|flow|promisify|catchAsync|\w*asyncHandler|createAsyncThunk)$/i;
/** Each link of `a = b = ...` looks for the value, so a long chain would take quadratic time. */
const DEEPEST_WRAPPING = 8;
const IMPORT = /^\(?(?:await )?(?:require|import)\(/;
const NO_CONTAINER = new Set(['module', 'exports', 'prototype', 'this', 'window', 'globalThis']);

/** The value that a call passes on: `useCallback(f)`, `f.bind(this)`, `useMemo(() => f)`. */
function passedOn(call: Node): Node | undefined {
  const callee = field(call, 'function');
  const name = (callee?.type === 'identifier' ? callee : field(callee, 'property'))?.text ?? '';
  if (name === 'bind') return field(callee, 'object');
  if (name !== 'useMemo' && !DECORATING_CALL.test(name)) return undefined;
  const given = field(call, 'arguments')?.namedChildren.find(
    ({ type }) => FUNCTIONS.has(type) || type === 'call_expression',
  );
  return name === 'useMemo' ? field(given, 'body') : given;
}

/** What a value makes of the name that it is given, if more than a variable. */
function kindOfValue(value: Node | undefined): 'function' | 'class' | undefined {
  for (let depth = 0; value && depth < DEEPEST_WRAPPING; depth++) {
    if (value.type === 'call_expression') value = passedOn(value);
    else if (WRAPPERS.has(value.type)) value = field(value, 'right') ?? value.firstNamedChild ?? undefined;
    else break;
  }
  if (value?.type === 'class') return 'class';
  return value && FUNCTIONS.has(value.type) ? 'function' : undefined;
}

function partsOfPattern(node: Node): (Node | undefined)[] | undefined {
  if (node.type === 'pair_pattern') return [field(node, 'value')];
  if (node.type.endsWith('assignment_pattern')) return [field(node, 'left')];
  return /^(?:object|array|rest)_pattern$/.test(node.type) ? node.namedChildren : undefined;
}

const variables: Rule = (node, { local }) =>
  node.namedChildren.flatMap((declarator) => {
    const [name, value] = [field(declarator, 'name'), field(declarator, 'value')];
    const kind = kindOfValue(value);
    if (!kind && (local || IMPORT.test(value?.text ?? '') || node.parent?.type.startsWith('for'))) return undefined;
    const plainKind = node.firstChild?.type === 'const' ? 'constant' : 'variable';
    const end = declarator.endIndex;
    if (name?.type === 'identifier')
      return found(name, kind ?? plainKind, { end, leaf: value?.type === 'assignment_expression' });
    // Like an import, `const { useState } = React` only borrows names that are defined elsewhere.
    if (local || (value?.type === 'identifier' && node.parent?.type !== 'export_statement')) return undefined;
    return boundNames(name, partsOfPattern).map((each) => found(each, plainKind, { end, leaf: true }));
  });

/** `exports.x = ...`, `proto.x = function`, `A.prototype.x = function`. */
const assignment: Rule = (node, { local }) => {
  const [target, value] = [field(node, 'left'), field(node, 'right')];
  if (target?.type !== 'member_expression' || !/^[\w$.#]+$/.test(target.text)) return undefined;
  const kind = kindOfValue(value);
  if (target.text === 'module.exports') return kind === 'class' ? found(field(value, 'name'), kind) : undefined;
  const exported = !local && /^(?:module\.)?exports\.[\w$]+$/.test(target.text);
  if (!kind && (!exported || value?.type === 'identifier' || IMPORT.test(value?.text ?? ''))) return undefined;
  const { name, qualifiers = [] } = qualified(target.text, '.');
  const owners = qualifiers.filter((owner) => !NO_CONTAINER.has(owner));
  return found(target, kind === 'function' && owners.length ? 'method' : (kind ?? 'constant'), {
    name,
    qualifiers: owners,
    leaf: value?.type === 'assignment_expression',
  });
};

function member(name: Node | undefined, kind: Found['kind'], more?: Partial<Found>): Found | undefined {
  if (name?.type === 'computed_property_name') return undefined;
  return found(name?.type === 'string' ? name.firstNamedChild : name, kind, more);
}

const classField: Rule = (node) =>
  member(field(node, 'name') ?? field(node, 'property'), kindOfValue(field(node, 'value')) ?? 'variable');

/** `key: () => ...` is a method as much as `key() {...}`, also in the object that a store or a factory returns. */
const property: Rule = (node) => {
  const kind = kindOfValue(field(node, 'value'));
  return kind && member(field(node, 'key'), kind === 'class' ? kind : 'method');
};

/** Elsewhere, a function expression is known by the name that it is assigned to, or is only a callback. */
const namedExpression: Rule = (node, { local, parent }) => {
  const name = field(node, 'name');
  return name && ((!local && !parent) || node.parent?.type === 'return_statement')
    ? found(name, 'function')
    : undefined;
};

const signature: Rule = (node) => member(field(node, 'name'), 'function', { declarationOnly: true });

export const javascript: Grammar = {
  wasm: 'javascript',
  definitions: {
    function_declaration: 'function',
    generator_function_declaration: 'function',
    class_declaration: 'class',
    method_definition: (node) => member(field(node, 'name'), 'method'),
    field_definition: classField,
    lexical_declaration: variables,
    variable_declaration: variables,
    assignment_expression: assignment,
    pair: property,
    function_expression: namedExpression,
  },
  closures: 'arrow_function function_expression generator_function statement_block',
  comments: 'comment',
  strings: 'string template_string regex jsx_text',
  interpolations: 'template_substitution',
  preambles: 'decorator',
};

export const typescript: Grammar = {
  ...javascript,
  wasm: 'typescript',
  definitions: {
    ...javascript.definitions,
    abstract_class_declaration: 'class',
    interface_declaration: 'interface',
    type_alias_declaration: 'type',
    enum_declaration: 'enum',
    internal_module: 'module',
    module: (node) => member(field(node, 'name'), 'module'),
    public_field_definition: classField,
    function_signature: signature,
    abstract_method_signature: signature,
  },
  outerDefinitions: { method_signature: signature },
};

export const tsx: Grammar = { ...typescript, wasm: 'tsx' };
