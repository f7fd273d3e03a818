import type { Node } from 'web-tree-sitter';
import { childOfType, found, type Found, type Grammar, type Rule } from './grammar';

/** A body is the sibling of its signature, or of the node around that. A named constructor goes by its last name. */
const signature: Rule = (node) => {
  const next = (node.parent?.type === 'method_signature' ? node.parent : node).nextNamedSibling;
  const body = next?.type === 'function_body' ? next : undefined;
  const name = node.namedChildren.findLast((child) => child.type === 'identifier');
  return found(name, 'function', { end: body?.endIndex, declarationOnly: !body && !node.type.includes('constructor') });
};

const firstName = (kind: Found['kind']) => (node: Node) => found(childOfType(node, 'identifier'), kind);

export const dart: Grammar = {
  wasm: 'dart',
  wellKnown: 'Future Stream List Map Set String Duration DateTime Exception',
  definitions: {
    class_definition: 'class',
    mixin_declaration: firstName('class'),
    extension_declaration: 'class',
    enum_declaration: 'enum',
    enum_constant: 'constant',
    type_alias: (node) => {
      // `typedef Name = ...`, or the older `typedef Result Name(...)`.
      const types = node.namedChildren.filter((child) => child.type === 'type_identifier');
      return found(childOfType(node, 'formal_parameter_list') ? types.at(-1) : types[0], 'type');
    },
    function_signature: signature,
    getter_signature: signature,
    setter_signature: signature,
    constructor_signature: signature,
    constant_constructor_signature: signature,
    factory_constructor_signature: signature,
    redirecting_factory_constructor_signature: signature,
  },
  outerDefinitions: { static_final_declaration: firstName('constant'), initialized_identifier: firstName('variable') },
  closures: 'function_body function_expression',
  comments: 'comment documentation_comment',
  strings: 'string_literal',
  interpolations: 'template_substitution',
  preambles: 'annotation',
};
