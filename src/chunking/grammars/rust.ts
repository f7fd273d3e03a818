import { callable, field, found, type Grammar } from './grammar';

export const rust: Grammar = {
  wasm: 'rust',
  definitions: {
    function_item: 'function',
    function_signature_item: callable,
    struct_item: 'class',
    union_item: 'class',
    enum_item: 'enum',
    trait_item: 'interface',
    macro_definition: 'macro',
    mod_item: (node) => found(field(node, 'name'), 'module', { declarationOnly: !field(node, 'body') }),
    impl_item: (node) => {
      const type = field(node, 'type');
      return found(type?.descendantsOfType('type_identifier')[0] ?? type, 'scope', { hasMethods: true });
    },
  },
  outerDefinitions: { type_item: 'type', const_item: 'constant', static_item: 'constant' },
  comments: 'line_comment block_comment',
  strings: 'string_literal raw_string_literal',
  preambles: 'attribute_item',
  // To the grammar, a macro's argument is only tokens. One that wraps items, such as `cfg_net! { pub struct A; }`, reads as a module.
  prepare: (text) =>
    text.replace(
      /^( *)([a-z_]{4,}\w*!)(?= \{\n\s*(?:\/\/|#!?\[|(?:pub|impl|fn|async|unsafe|struct|enum|trait|mod|use|const|static|type)\b))/gm,
      (_, indent: string, name: string) => indent + 'mod _'.padEnd(name.length),
    ),
};
