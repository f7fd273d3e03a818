import type { Node } from 'web-tree-sitter';
import { EACH, INDEX, segmentsOf, SHARED_WILDCARD, STEP } from '../facts/facts';
import {
  basesIn,
  bind,
  byPosition,
  construction,
  closureParameter,
  imported,
  inModule,
  patternBindings,
  typeOrValue,
  written,
  type Binding,
  type DeclarationRule,
  type Declared,
} from './declarations';
import { blank, callable, childOfType, field, found, type Grammar, type DefinitionRule } from './grammar';
import type { GraphRules } from './graph-rules';

const fields: DefinitionRule = (node) => {
  const constant = node.namedChildren.some((child) => child.type === 'modifier' && child.text === 'const');
  return childOfType(node, 'variable_declaration')
    ?.namedChildren.filter((child) => child.type === 'variable_declarator')
    .map((declarator) => found(field(declarator, 'name'), constant ? 'constant' : 'variable'));
};

/**
 * The type or value of a variable. The type of `new Type { … }` is taken from the tree, because the scanner cannot
 * follow it over several lines.
 */
function sourceOf(type: Node | undefined, value: Node | null | undefined): Partial<Binding> {
  const made = value?.type === 'object_creation_expression' ? field(value, 'type') : undefined;
  return typeOrValue(type?.text === 'var' ? made : type, value ?? undefined);
}

/** `Type name = new()` runs the constructor of a type that it does not name. */
const targetTyped = (type: Node | undefined, value: Node | null | undefined): Declared =>
  !!type &&
  value?.type === 'implicit_object_creation_expression' &&
  construction(type.text.replace('?', ''), value.startIndex);

const variables: DeclarationRule = (node) => {
  const type = field(node, 'type');
  return node.namedChildren.slice(1).flatMap((declarator) => {
    const [target, value] = declarator.namedChildren;
    if (target?.type !== 'tuple_pattern') return [bind(target, sourceOf(type, value)), targetTyped(type, value)];
    return byPosition(target).map(([name, step]) => bind(name, { value, steps: [step] }));
  });
};

const method: DeclarationRule = (node) => {
  const [name, parameters] = [field(node, 'name'), field(node, 'parameters')];
  const type = /^\(\s*this\s/.test(parameters?.text ?? '') && field(parameters?.firstNamedChild, 'type');
  return [
    { what: 'function', result: field(node, 'returns') ?? field(node, 'type'), parameters: parameters?.text },
    !!type && !!name && { what: 'receiver', type, extent: name },
  ];
};

const lambda: DeclarationRule = (node) => {
  const list = field(node, 'parameters');
  const parameters = list?.type === 'parameter_list' ? list.namedChildren : [list];
  const bindings = parameters.map(
    (each, at) =>
      !field(each, 'type') && bind(field(each, 'name') ?? each, closureParameter(node, at, parameters.length)),
  );
  return [{ what: 'function' }, ...bindings];
};

const usingDirective: DeclarationRule = (node) => {
  const target = inModule('', ...segmentsOf(node.lastNamedChild?.text.replace(/^global::|<.*/gs, '') ?? ''));
  const alias = field(node, 'name')?.text;
  if (alias || !node.text.startsWith('global')) return imported(node, alias ?? '*', target);
  return imported(node, SHARED_WILDCARD, target, 'wildcard');
};

const typedName: DeclarationRule = (node) => {
  const type = field(node, 'type');
  return !!type && type.text !== 'var' && bind(field(node, 'name'), { type });
};

const graph: GraphRules = {
  family: 'csharp',
  declarations: {
    file_scoped_namespace_declaration: (node) => ({ what: 'package', name: field(node, 'name')?.text ?? '' }),
    using_directive: usingDirective,
    method_declaration: method,
    constructor_declaration: method,
    local_function_statement: method,
    accessor_declaration: (node) => !!field(node, 'body') && { what: 'function' },
    lambda_expression: lambda,
    base_list: (node) =>
      basesIn(
        node.namedChildren.map((each) => (each.type === 'argument_list' ? undefined : (field(each, 'type') ?? each))),
      ),
    type_parameter: (node) => bind(field(node, 'name'), { kind: 'typeParameter' }),
    type_parameter_constraints_clause: (node) =>
      node.namedChildren.map((each) => {
        const type = field(each, 'type');
        return !!type && bind(node.firstNamedChild, { kind: 'typeParameter', type });
      }),
    variable_declaration: variables,
    property_declaration: (node) => [
      bind(field(node, 'name'), { type: field(node, 'type') }),
      targetTyped(field(node, 'type'), field(node, 'value')),
    ],
    indexer_declaration: (node) => bind(written(INDEX, node.startIndex), { type: field(node, 'type') }),
    parameter: typedName,
    declaration_pattern: typedName,
    declaration_expression: typedName,
    catch_declaration: typedName,
    foreach_statement: (node) =>
      patternBindings(field(node, 'left'), typeOrValue(field(node, 'type'), field(node, 'right'), [EACH]), (part) =>
        part.type === 'tuple_pattern' ? byPosition(part) : undefined,
      ),
    from_clause: (node) => bind(field(node, 'name'), { value: node.lastNamedChild ?? undefined, steps: [EACH] }),
  },
  textRules: [
    [
      /\bnameof\([\w.]+/g,
      ({ 0: { length }, index }) => ({ what: 'noUses', extent: { startIndex: index, endIndex: index + length } }),
    ],
    [
      /(?<![\w.])([\w.]+)\.Try(?:GetValue|Dequeue|Pop|Peek|Remove)\([^()\n]*out var (\w+)/g,
      ({ 1: container = '', 2: name = '', index }) =>
        bind(written(name, index), { value: [...segmentsOf(container), INDEX].join(STEP) }),
    ],
  ],
  keywords: `as await case catch checked default do else false finally fixed for foreach if in is lock namespace new null
    out ref return sizeof switch throw true try typeof using var when while yield`,
  memberOperators: '. ?.',
  hasTypeArguments: true,
  hasPrefixCasts: true,
  isStatic: /\b(?:static|const)\s[^(){};=]*$/,
  self: 'this',
  base: 'base',
  hasImplicitSelf: true,
  selfCallsConstructor: true,
  namesConstructorsLikeType: true,
  hasOverloads: true,
  keepsTypesApart: true,
  redeclaresVariables: true,
  hasOpenTypes: true,
  capitalisesMethods: true,
  emptyBases: 'IDisposable IAsyncDisposable IEquatable IComparable',
  wrappers: 'Task ValueTask Nullable',
  casts: 'GetService GetRequiredService Deserialize DeserializeObject',
  functionTypes: 'Action Func Predicate',
  elementMethods: `First FirstOrDefault Last LastOrDefault Single SingleOrDefault ElementAt Find Peek Pop Dequeue Value
    Current GetValueOrDefault GetOrAdd`,
  builtinMethods: `ToString GetHashCode GetType CompareTo ToList ToArray AddRange ContainsKey TryGetValue GetEnumerator
    FirstOrDefault WriteLine StartsWith EndsWith IndexOf ConfigureAwait`,
};

export const csharp: Grammar = {
  wasm: '@vscode/tree-sitter-wasm/wasm/tree-sitter-c-sharp.wasm',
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
  // The grammar knows conditions only around whole members and statements, and not within a list of bases or a switch.
  prepare: (text) => text.replace(/^[ \t]*#(?:if|elif|else|endif)\b.*/gm, blank),
  graph,
};
