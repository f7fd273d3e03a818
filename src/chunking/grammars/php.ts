import { field, found, type Grammar } from './grammar';

export const php: Grammar = {
  wasm: 'php',
  definitions: {
    class_declaration: 'class',
    trait_declaration: 'class',
    interface_declaration: 'interface',
    enum_declaration: 'enum',
    enum_case: 'constant',
    function_definition: 'function',
    method_declaration: (node) => found(field(node, 'name'), 'method', { declarationOnly: !field(node, 'body') }),
    const_element: (node) => found(node.firstNamedChild, 'constant'),
    property_element: (node) => found(field(node, 'name')?.firstNamedChild, 'variable'),
  },
  comments: 'comment',
  // The code within a string has no node of its own, so these name the text around it.
  strings: 'string_content nowdoc_body text',
  preambles: 'attribute_list',
};
