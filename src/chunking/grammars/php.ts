import type { Node } from 'web-tree-sitter';
import { INDEX, segmentsOf } from '../facts/facts';
import {
  basesIn,
  bind,
  imported,
  inModule,
  narrowing,
  pathExpression,
  returned,
  written,
  type DeclarationRule,
  type Written,
} from './declarations';
import { childOfType, field, found, type Grammar, type DefinitionRule } from './grammar';
import type { GraphRules } from './graph-rules';

const method: DefinitionRule = (node) =>
  found(field(node, 'name'), 'method', {
    declarationOnly: !field(node, 'body'),
    // The properties that a constructor promotes belong to the class.
    leaf: !!childOfType(field(node, 'parameters'), 'property_promotion_parameter'),
  });

/** `define('NAME', 1)`, unless the name is computed. */
const define: DefinitionRule = (node) => {
  if (!/^\\?define$/i.test(field(node, 'function')?.text ?? '')) return undefined;
  const name = childOfType(childOfType(field(node, 'arguments'), 'argument'), 'string', 'encapsed_string');
  return /^['"]\w+['"]$/.test(name?.text ?? '') ? found(name?.firstNamedChild, 'constant', { leaf: true }) : undefined;
};

const LONGEST_COMMENT = 2000;

/** The type that the doc comment above a node gives after a tag. Much PHP declares its types only there. */
function documentedType(node: Node, text: string, tag: string, name = ''): Written | undefined {
  const before = text.slice(Math.max(0, node.startIndex - LONGEST_COMMENT), node.startIndex).trimEnd();
  if (!before.endsWith('*/')) return undefined;
  const line = before
    .slice(before.lastIndexOf('/**'))
    .split('\n')
    .find((each) => each.includes(tag) && (!name || each.split(/\s/).includes(name)));
  const type = line && /@\w+\s+((?:[^\s<]|<[^>]*>)+)/.exec(line)?.[1];
  return type ? written(type, node.startIndex) : undefined;
}

/** The declared type, unless it is missing or as vague as `array` and the doc comment gives one. */
const declaredOrDocumented = (declared: Node | undefined, documented: () => Written | undefined) =>
  declared && !/^\??(?:array|iterable|mixed)$/.test(declared.text) ? declared : (documented() ?? declared);

const withoutSigil = (name: Node | undefined) => name && written(name.text.slice(1), name.startIndex + 1);

const functionNode: DeclarationRule = (node, text) => [
  {
    what: 'function',
    result: declaredOrDocumented(field(node, 'return_type'), () => documentedType(node, text, '@return')),
  },
  ...(field(node, 'parameters')?.namedChildren ?? []).flatMap((parameter) => {
    const name = field(parameter, 'name');
    const type = declaredOrDocumented(field(parameter, 'type'), () => documentedType(node, text, '@param', name?.text));
    const isProperty = parameter.type === 'property_promotion_parameter';
    return [bind(name, { type }), isProperty && bind(withoutSigil(name), { kind: 'field', type })];
  }),
];

const assigned: DeclarationRule = (node) => {
  const [target, value] = [field(node, 'left'), field(node, 'right')];
  if (target?.type === 'variable_name') return bind(target, { value });
  return /^\$this->\w+$/.test(target?.text ?? '') && bind(field(target, 'name'), { kind: 'field', value });
};

const useStatement: DeclarationRule = (node) => {
  const [, prefix = '', list = ''] = /^use\s+(?:(?:function|const)\s+)?(?:([^{]*)\{)?([^;}]*)/.exec(node.text) ?? [];
  return list.split(',').map((clause) => {
    const [path = '', alias] = clause.trim().split(/\s+as\s+/i);
    const names = segmentsOf(prefix.trim() + path);
    return !!path && imported(node, alias ?? names.at(-1) ?? '', inModule('', ...names));
  });
};

const namedBases: DeclarationRule = (node) => basesIn(node.namedChildren.filter(({ type }) => type.endsWith('name')));

/** `[$object, 'method']` or `[Type::class, 'method']`. */
const CALLABLE = /\[(?:(\$\w+)|([\w\\]+)::class), ?['"](\w+)['"]\]/g;
const NAMED_CALLBACK =
  /\b(?:array_map|array_filter|array_walk|u[ak]?sort|call_user_func\w*)\((?:\$\w+, )?['"](\w+)['"]/g;
const DOCUMENTED_VARIABLE = /[ \t]\/\*\* @var (\S+) (\$\w+)/g;

const graph: GraphRules = {
  family: 'php',
  declarations: {
    namespace_definition: (node) => ({ what: 'package', name: field(node, 'name')?.text ?? '' }),
    namespace_use_declaration: useStatement,
    function_definition: functionNode,
    method_declaration: functionNode,
    anonymous_function: functionNode,
    arrow_function: functionNode,
    anonymous_class: () => ({ what: 'object' }),
    return_statement: returned,
    base_clause: namedBases,
    class_interface_clause: namedBases,
    use_declaration: namedBases,
    property_declaration: (node, text) =>
      node.namedChildren.flatMap((element) => {
        const name = element.type === 'property_element' ? field(element, 'name') : undefined;
        const type = name && declaredOrDocumented(field(node, 'type'), () => documentedType(node, text, '@var'));
        // A static one is read with its sigil: `self::$name`.
        return [
          bind(withoutSigil(name), { type }),
          /\bstatic\b/.test(node.text) && bind(name, { kind: 'field', type }),
        ];
      }),
    assignment_expression: assigned,
    catch_clause: (node) => bind(field(node, 'name'), { type: field(node, 'type') }),
    foreach_statement(node) {
      const [value, target] = node.namedChildren;
      return bind(target?.type === 'pair' ? target.lastNamedChild : target, { value, steps: [INDEX] });
    },
  },
  textRules: [
    [NAMED_CALLBACK, ({ 1: name = '', index }) => ({ what: 'use', name: written(name, index + 1), isCall: false })],
    narrowing(/\b(?:else)?if \((?<name>\$\w+) instanceof (?<type>[\w\\]+)(?=\)| &&)/g),
    [
      CALLABLE,
      ({ 1: object, 2: type = '', 3: name = '', index }) => ({
        what: 'use',
        name: written(name, index),
        isCall: false,
        receiver: object ?? pathExpression(segmentsOf(type)),
      }),
    ],
    [
      DOCUMENTED_VARIABLE,
      ({ 1: type = '', 2: name = '', index }) => bind(written(name, index), { type: written(type, index) }),
    ],
  ],
  keywords: `and array as case catch clone echo else elseif empty extends false fn for foreach function if implements
    instanceof isset list match namespace new null or print return switch throw true unset use while yield`,
  memberOperators: '-> ?-> :: \\',
  namePrefixes: '$',
  self: '$this self static',
  base: 'parent',
  selfCallsConstructor: true,
  constructors: '__construct',
  builtinMethods: 'getMessage getCode __toString __invoke',
};

export const php: Grammar = {
  wasm: '@vscode/tree-sitter-wasm/wasm/tree-sitter-php.wasm',
  wellKnown: `string int bool float callable iterable stdClass Closure Exception Throwable DateTime ArrayAccess
    Countable Traversable`,
  products: 'PHPUnit',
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
  graph,
};
