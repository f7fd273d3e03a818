import type { Node } from 'web-tree-sitter';
import { callable, field, found, type Found, type Grammar } from './grammar';

const value = (kind: Found['kind']) => (node: Node) => {
  const name = field(node, 'pattern');
  return name?.type === 'identifier' ? found(name, kind) : undefined;
};

export const scala: Grammar = {
  wasm: 'scala',
  wellKnown: 'Any Unit String Int Option Some None Either List Seq Map Future',
  definitions: {
    class_definition: 'class',
    object_definition: 'class',
    package_object: 'module',
    trait_definition: 'interface',
    enum_definition: 'enum',
    simple_enum_case: 'constant',
    full_enum_case: 'class',
    function_definition: 'function',
    function_declaration: callable,
  },
  outerDefinitions: {
    val_definition: value('constant'),
    var_definition: value('variable'),
    given_definition: 'constant',
    type_definition: 'type',
  },
  closures: 'block indented_block case_block lambda_expression',
  comments: 'comment block_comment',
  strings: 'string interpolated_string',
  interpolations: 'interpolation',
  preambles: 'annotation',
};
