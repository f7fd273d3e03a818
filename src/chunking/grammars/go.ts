import type { Node } from 'web-tree-sitter';
import { field, found, type Found, type Grammar } from './grammar';

const TYPE_KINDS: Record<string, Found['kind']> = { struct_type: 'class', interface_type: 'interface' };

const values = (kind: Found['kind']) => (node: Node) =>
  node.childrenForFieldName('name').map((name) => (name.isNamed && name.text !== '_' ? found(name, kind) : undefined));

export const go: Grammar = {
  wasm: 'go',
  definitions: {
    function_declaration: 'function',
    method_declaration: (node) => {
      const receiver = field(node, 'receiver')?.descendantsOfType('type_identifier')[0];
      return found(field(node, 'name'), 'method', { qualifiers: receiver ? [receiver.text] : [] });
    },
    type_spec: (node) => found(field(node, 'name'), TYPE_KINDS[field(node, 'type')?.type ?? ''] ?? 'type'),
    type_alias: 'type',
  },
  outerDefinitions: {
    const_spec: values('constant'),
    var_spec: values('variable'),
    method_elem: (node) => found(field(node, 'name'), 'method', { declarationOnly: true }),
  },
  closures: 'func_literal',
  comments: 'comment',
  strings: 'interpreted_string_literal raw_string_literal',
};
