import { childOfType, field, found, type Grammar } from './grammar';

export const kotlin: Grammar = {
  wasm: 'kotlin',
  wellKnown: 'Any Unit String Int Long Boolean List Map Set Sequence Flow Exception Throwable',
  definitions: {
    class_declaration: (node) => {
      const isInterface = node.children.some((child) => child.type === 'interface');
      return found(
        field(node, 'name'),
        isInterface ? 'interface' : childOfType(node, 'enum_class_body') ? 'enum' : 'class',
      );
    },
    object_declaration: 'class',
    function_declaration: (node) =>
      found(field(node, 'name'), 'function', { declarationOnly: !childOfType(node, 'function_body') }),
    type_alias: (node) => found(field(node, 'type'), 'type'),
    class_parameter: (node) =>
      node.children.some(({ type }) => type === 'val' || type === 'var')
        ? found(childOfType(node, 'identifier'), 'variable', { leaf: true })
        : undefined,
    enum_entry: (node) => found(childOfType(node, 'identifier'), 'constant'),
  },
  outerDefinitions: {
    property_declaration: (node) => {
      const isConstant = /\bconst\b/.test(childOfType(node, 'modifiers')?.text ?? '');
      return found(
        childOfType(childOfType(node, 'variable_declaration'), 'identifier'),
        isConstant ? 'constant' : 'variable',
      );
    },
  },
  closures: 'block lambda_literal',
  comments: 'line_comment block_comment',
  strings: 'string_literal multiline_string_literal',
  interpolations: 'interpolation',
  bareInterpolation: /(?<!\\)\$\w+/g,
  preambles: 'annotation',
};
