import { field, found, qualified, type Found, type Grammar, type Rule } from './grammar';

const TYPE_KINDS: Record<string, Found['kind']> = { enum: 'enum', extension: 'scope' };

const property: Rule = (node) => {
  const isConstant = node.namedChildren.some((child) => child.type === 'value_binding_pattern' && child.text === 'let');
  return found(field(field(node, 'name'), 'bound_identifier'), isConstant ? 'constant' : 'variable');
};

export const swift: Grammar = {
  wasm: 'swift',
  wellKnown: 'Any String Int Bool Array Dictionary Optional Result Error Data URL Codable Foundation',
  products: 'SwiftUI',
  definitions: {
    class_declaration: (node) => {
      const name = field(node, 'name');
      const kind = TYPE_KINDS[field(node, 'declaration_kind')?.text ?? ''] ?? 'class';
      return found(name, kind, { ...qualified(name?.text.replace(/<.*/s, '') ?? '', '.'), hasMethods: true });
    },
    protocol_declaration: 'interface',
    function_declaration: 'function',
    init_declaration: 'method',
    protocol_function_declaration: (node) => found(field(node, 'name'), 'method', { declarationOnly: true }),
    enum_entry: (node) => node.childrenForFieldName('name').map((name) => found(name, 'constant')),
  },
  outerDefinitions: {
    typealias_declaration: 'type',
    associatedtype_declaration: 'type',
    property_declaration: property,
    protocol_property_declaration: property,
  },
  closures: 'statements',
  comments: 'comment multiline_comment',
  strings: 'line_string_literal multi_line_string_literal raw_string_literal',
  interpolations: 'interpolated_expression',
  preambles: 'attribute',
};
