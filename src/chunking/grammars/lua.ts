import type { Node } from 'web-tree-sitter';
import { childOfType, field, found, qualified, valueKind, type Found, type Grammar, type Rule } from './grammar';

function named(name: Node | undefined, kind: Found['kind']): Found | undefined {
  if (!name || !/^[\w.:]+$/.test(name.text)) return undefined;
  return found(name, name.type === 'method_index_expression' ? 'method' : kind, qualified(name.text, /[.:]/));
}

const assignment: Rule = (node, { local }) => {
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

export const lua: Grammar = {
  wasm: 'lua',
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
};
