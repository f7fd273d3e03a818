import { callable, childOfType, field, found, type Grammar, type Rule } from './grammar';

const fields: Rule = (node) => {
  const constant = node.namedChildren.some((child) => child.type === 'modifier' && child.text === 'const');
  return childOfType(node, 'variable_declaration')
    ?.namedChildren.filter((child) => child.type === 'variable_declarator')
    .map((declarator) => found(field(declarator, 'name'), constant ? 'constant' : 'variable'));
};

export const csharp: Grammar = {
  wasm: 'c-sharp',
  wellKnown: `System Console Task List Dictionary IEnumerable IDisposable CancellationToken Exception TimeSpan
    DateTime LINQ`,
  products: 'NuGet',
  definitions: {
    namespace_declaration: 'scope',
    class_declaration: 'class',
    struct_declaration: 'class',
    record_declaration: 'class',
    interface_declaration: 'interface',
    enum_declaration: 'enum',
    enum_member_declaration: 'constant',
    delegate_declaration: 'type',
    method_declaration: callable,
    constructor_declaration: 'method',
    local_function_statement: 'function',
    property_declaration: 'variable',
    event_declaration: 'variable',
    field_declaration: fields,
    event_field_declaration: fields,
  },
  comments: 'comment',
  strings: 'string_literal verbatim_string_literal raw_string_literal interpolated_string_expression',
  interpolations: 'interpolation',
  preambles: 'attribute_list',
};
