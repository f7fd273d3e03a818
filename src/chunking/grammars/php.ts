import { childOfType, field, found, type Grammar, type Rule } from './grammar';

const method: Rule = (node) =>
  found(field(node, 'name'), 'method', {
    declarationOnly: !field(node, 'body'),
    // The properties that a constructor promotes belong to the class.
    leaf: !!childOfType(field(node, 'parameters'), 'property_promotion_parameter'),
  });

/** `define('NAME', 1)`, unless the name is computed. */
const define: Rule = (node) => {
  if (!/^\\?define$/i.test(field(node, 'function')?.text ?? '')) return undefined;
  const name = childOfType(childOfType(field(node, 'arguments'), 'argument'), 'string', 'encapsed_string');
  return /^['"]\w+['"]$/.test(name?.text ?? '') ? found(name?.firstNamedChild, 'constant', { leaf: true }) : undefined;
};

export const php: Grammar = {
  wasm: 'php',
  definitions: {
    class_declaration: 'class',
    trait_declaration: 'class',
    interface_declaration: 'interface',
    enum_declaration: 'enum',
    enum_case: 'constant',
    function_definition: 'function',
    method_declaration: method,
    function_call_expression: define,
    const_element: (node) => found(node.firstNamedChild, 'constant'),
    property_element: (node) => found(field(node, 'name')?.firstNamedChild, 'variable'),
    property_promotion_parameter: (node) =>
      found(field(node, 'name')?.descendantsOfType('name')[0], 'variable', { leaf: true }),
  },
  comments: 'comment',
  // The code within a string has no node of its own, so these name the text around it.
  strings: 'string_content nowdoc_body text',
  preambles: 'attribute_list',
};
