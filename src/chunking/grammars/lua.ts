import type { Node } from 'web-tree-sitter';
import { STEP, type Expression } from '../facts/facts';
import { bind, functionWith, written, type DeclarationRule } from './declarations';
import {
  childOfType,
  field,
  found,
  qualified,
  valueKind,
  type Found,
  type Grammar,
  type DefinitionRule,
} from './grammar';
import type { GraphRules } from './graph-rules';
import type { ModuleRules } from './module-rules';

function named(name: Node | undefined, kind: Found['kind']): Found | undefined {
  if (!name || !/^[\w.:]+$/.test(name.text)) return undefined;
  return found(name, name.type === 'method_index_expression' ? 'method' : kind, qualified(name.text, /[.:]/));
}

const assignment: DefinitionRule = (node, { local }) => {
  const values = childOfType(node, 'expression_list')?.namedChildren ?? [];
  return childOfType(node, 'variable_list')
    ?.childrenForFieldName('name')
    .map((name, index) => {
      const value = values[index];
      if (value?.type === 'function_definition') return named(name, 'function');
      return local || /^require\b/.test(value?.text ?? '')
        ? undefined
        : named(name, valueKind(field(name, 'field')?.text ?? name.text));
    });
};

/** `setmetatable(object, Class)` and `setmetatable(object, { __index = Class })` give an object of that class. */
function valueOf(value: Node | undefined): Node | Expression | undefined {
  if (!value?.text.startsWith('setmetatable')) return value;
  const metatable = field(value, 'arguments')?.lastNamedChild?.text ?? '';
  return (/^([\w.]+)$/.exec(metatable) ?? /__index *= *([\w.]+)/.exec(metatable))?.[1]?.replaceAll('.', STEP);
}

const assigned: DeclarationRule = (node) => {
  const values = childOfType(node, 'expression_list')?.namedChildren ?? [];
  return childOfType(node, 'variable_list')
    ?.childrenForFieldName('name')
    .map((target, at) => {
      const source = { value: valueOf(values[at]), from: node.endIndex };
      if (target.type === 'identifier') return bind(target, source);
      const isField = field(target, 'table')?.text === 'self';
      // Outside functions, `M.name = value` is a definition, of which this is the value.
      return (
        (isField || node.parent?.type === 'chunk') &&
        bind(field(target, 'field'), { ...source, kind: isField ? 'field' : 'variable' })
      );
    });
};

const returnStatement: DeclarationRule = (node) => {
  const value = valueOf(node.firstNamedChild?.firstNamedChild ?? undefined);
  if (node.parent?.type !== 'chunk') return !!value && { what: 'return', value };
  return bind(written('default', node.startIndex), { kind: 'export', value, isWholeModule: true });
};

const modules: ModuleRules = {
  folderFiles: 'init',
  loaders: 'require',
  locate: (spec, from, project) => project.endingWith(spec.replaceAll('.', '/'), from)[0],
};

const graph: GraphRules = {
  family: 'lua',
  modules,
  declarations: {
    function_declaration: functionWith(),
    function_definition: functionWith(),
    parameters: (node) => node.namedChildren.map((name) => bind(name)),
    assignment_statement: assigned,
    return_statement: returnStatement,
    table_constructor: (node) => node.namedChildCount > 0 && { what: 'object' },
    field: (node) => /^\w+ *=/.test(node.text) && bind(field(node, 'name'), { value: field(node, 'value') }),
    for_generic_clause: (node) => node.firstNamedChild?.namedChildren.map((name) => bind(name)),
  },
  textRules: [
    [
      /^setmetatable\((\w+), *(?:\{\s*__index *= *)?([\w.]+)/gm,
      ({ 1: of, 2: base = '', index }) => ({ what: 'base', type: written(base, index), of }),
    ],
    [
      /[ \t]setmetatable\((\w+), *(\w+)\)/g,
      ({ 1: name = '', 2: value, index }) => bind(written(name, index), { value }),
    ],
  ],
  keywords:
    'and break do else elseif end false for function goto if in local nil not or repeat return then true until while',
  memberOperators: '. :',
  callForms: 'blocks strings',
  self: 'self',
  functionsCanBeMembers: true,
  freeNames: 'anywhere',
  builtinNamespaces: 'string table math io os coroutine debug package',
};

export const lua: Grammar = {
  wasm: '@tree-sitter-grammars/tree-sitter-lua/tree-sitter-lua.wasm',
  wellKnown: 'string table math io os coroutine pairs ipairs pcall require',
  products: 'LuaJIT LuaRocks',
  definitions: {
    function_declaration: (node) => named(field(node, 'name'), 'function'),
    assignment_statement: assignment,
  },
  outerDefinitions: {
    field: (node) =>
      field(node, 'value')?.type === 'function_definition' ? named(field(node, 'name'), 'function') : undefined,
  },
  closures: 'function_definition for_statement while_statement',
  comments: 'comment',
  strings: 'string',
  graph,
};
