import { callable, childOfType, field, found, type Grammar, type Rule } from './grammar';

const fields: Rule = (node) => {
  const modifiers = childOfType(node, 'modifiers')?.text ?? '';
  const constant =
    node.type === 'constant_declaration' || (/\bstatic\b/.test(modifiers) && /\bfinal\b/.test(modifiers));
  return node
    .childrenForFieldName('declarator')
    .map((each) => found(field(each, 'name'), constant ? 'constant' : 'variable'));
};

export const java: Grammar = {
  wasm: 'java',
  definitions: {
    class_declaration: 'class',
    record_declaration: 'class',
    interface_declaration: 'interface',
    annotation_type_declaration: 'interface',
    enum_declaration: 'enum',
    method_declaration: callable,
    annotation_type_element_declaration: 'method',
    constructor_declaration: 'method',
  },
  outerDefinitions: { field_declaration: fields, constant_declaration: fields, enum_constant: 'constant' },
  comments: 'line_comment block_comment',
  strings: 'string_literal',
  preambles: 'annotation marker_annotation',
};
