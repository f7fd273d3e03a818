import { EACH, LIST } from '../facts/facts';
import {
  basesIn,
  bind,
  construction,
  functionWith,
  closureParameter,
  imported,
  inModule,
  typeOrValue,
  variable,
  written,
  type DeclarationRule,
} from './declarations';
import { callable, childOfType, field, found, type Grammar, type DefinitionRule } from './grammar';
import type { GraphRules } from './graph-rules';

const fields: DefinitionRule = (node) => {
  const modifiers = childOfType(node, 'modifiers')?.text ?? '';
  const constant =
    node.type === 'constant_declaration' || (/\bstatic\b/.test(modifiers) && /\bfinal\b/.test(modifiers));
  return node
    .childrenForFieldName('declarator')
    .map((each) => found(field(each, 'name'), constant ? 'constant' : 'variable'));
};

const declarators: DeclarationRule = (node) => {
  const type = field(node, 'type');
  return node
    .childrenForFieldName('declarator')
    .map((each) => bind(field(each, 'name'), typeOrValue(type, field(each, 'value'))));
};

const typeList: DeclarationRule = (node) => basesIn(node.firstNamedChild?.namedChildren);

const graph: GraphRules = {
  family: 'jvm',
  declarations: {
    package_declaration: (node) => ({ what: 'package', name: node.lastNamedChild?.text ?? '' }),
    import_declaration(node) {
      const names = node.text.replace(/^import\s+(?:static\s+)?|[\s;]/g, '').split('.');
      const name = names.at(-1) ?? '';
      return imported(node, name, inModule('', ...(name === '*' ? names.slice(0, -1) : names)));
    },
    method_declaration: functionWith('type', 'parameters'),
    constructor_declaration: functionWith(undefined, 'parameters'),
    lambda_expression(node) {
      const parameters = field(node, 'parameters');
      const names = parameters?.type === 'inferred_parameters' ? parameters.namedChildren : [parameters];
      const bindings = names.map(
        (name, at) => name?.type === 'identifier' && bind(name, closureParameter(node, at, names.length)),
      );
      return [{ what: 'function' }, ...bindings];
    },
    // The methods of an anonymous class or an enum's constant are not those of the class around it.
    class_body: (node) =>
      /^(?:object_creation_expression|enum_constant)$/.test(node.parent?.type ?? '') && { what: 'object' },
    superclass: (node) => basesIn(node.namedChildren),
    super_interfaces: typeList,
    extends_interfaces: typeList,
    type_parameter: (node) =>
      bind(childOfType(node, 'type_identifier'), {
        kind: 'typeParameter',
        type: childOfType(node, 'type_bound')?.firstNamedChild ?? undefined,
      }),
    field_declaration: declarators,
    constant_declaration: declarators,
    local_variable_declaration: declarators,
    enum_constant: (node) => bind(field(node, 'name'), { value: 'this;()' }),
    // A record has a method for each of its components.
    record_declaration: (node) =>
      field(node, 'parameters')?.namedChildren.map((each) =>
        bind(field(each, 'name'), {
          kind: 'field',
          type: written(`() -> ${field(each, 'type')?.text}`, each.startIndex),
        }),
      ),
    formal_parameter: variable('name', 'type', ''),
    spread_parameter: (node) =>
      bind(field(node.lastNamedChild, 'name'), {
        type: written(node.text.replace(/\.\.\..*/s, '[]'), node.startIndex),
      }),
    catch_formal_parameter: (node) => bind(field(node, 'name'), { type: childOfType(node, 'catch_type') }),
    resource: variable(),
    instanceof_expression: variable('name', 'right', ''),
    enhanced_for_statement: (node) =>
      bind(field(node, 'name'), typeOrValue(field(node, 'type'), field(node, 'value'), [EACH])),
  },
  textRules: [[/\b([A-Z]\w*)::new\b/g, ({ 1: name = '', index }) => construction(name, index)]],
  keywords: `assert case catch do else extends false finally for if implements import instanceof new null package
    return switch synchronized throw throws true try while yield`,
  memberOperators: '. ::',
  hasFunctionReferences: true,
  nameCharacters: '$',
  hasTypeArguments: true,
  hasPrefixCasts: true,
  self: 'this',
  base: 'super',
  hasImplicitSelf: true,
  hasOverloads: true,
  selfCallsConstructor: true,
  namesConstructorsLikeType: true,
  callsSkipVariables: true,
  keepsTypesApart: true,
  redeclaresVariables: true,
  functionTypes: 'Consumer BiConsumer Predicate BiPredicate Function BiFunction UnaryOperator',
  argumentFunctions: {
    '': 'requireNonNull Objects.requireNonNull',
    [LIST]: 'List.of Set.of Arrays.asList Optional.of',
  },
  elementMethods: 'get getOrDefault getFirst getLast getValue next peek poll pop remove take orElse orElseThrow join',
  builtinMethods: `toString hashCode getClass compareTo getMessage getCause isEmpty containsKey addAll putAll hasNext
    getKey getValue getName toArray forEach`,
};

export const java: Grammar = {
  wasm: '@vscode/tree-sitter-wasm/wasm/tree-sitter-java.wasm',
  wellKnown: `Object String Integer Long Boolean List ArrayList Map HashMap Set Optional Stream Iterator Iterable
    Exception RuntimeException NullPointerException InputStream OutputStream System Thread equals
    hashCode toString`,
  products: 'JavaBeans JUnit',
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
  graph,
};
