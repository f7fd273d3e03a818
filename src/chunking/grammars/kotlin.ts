import type { Node } from 'web-tree-sitter';
import { CALLBACK, EACH, LIST, segmentsOf } from '../facts/facts';
import {
  basesIn,
  bind,
  byPosition,
  functionWith,
  closureParameter,
  imported,
  inModule,
  narrowing,
  written,
  type Binding,
  type DeclarationRule,
  type Declared,
} from './declarations';
import { childOfType, field, found, type Grammar } from './grammar';
import type { GraphRules } from './graph-rules';

const TYPES = ['user_type', 'nullable_type', 'function_type', 'parenthesized_type'];
const typeIn = (node: Node | null | undefined) => childOfType(node, ...TYPES);

/** The `a` of `a ?: b`, which says more about the type than its fallback does. */
function withoutFallback(value: Node | null | undefined): Node | undefined {
  while (value?.type === 'binary_expression' && field(value, 'operator')?.text === '?:') value = field(value, 'left');
  return value ?? undefined;
}

const expressionIn = (body: Node | undefined) =>
  body?.text.startsWith('=') ? withoutFallback(body.lastNamedChild) : undefined;

/** What follows `=`, or what a getter or `by lazy { … }` gives. */
function valueOf(property: Node): Node | undefined {
  const assigned = property.children.find(({ type }) => type === '=')?.nextNamedSibling;
  if (assigned) return withoutFallback(assigned);
  const delegate = childOfType(property, 'property_delegate');
  if (!delegate) return expressionIn(childOfType(childOfType(property, 'getter'), 'function_body'));
  return /^by lazy\b/.test(delegate.text)
    ? withoutFallback(delegate.descendantsOfType('lambda_literal')[0]?.lastNamedChild)
    : undefined;
}

/** `name`, `name: Type` or `(a, b)`. */
function declaredNames(target: Node | undefined, source: Partial<Binding>): Declared[] {
  if (target?.type === 'multi_variable_declaration') {
    const { steps = [] } = source;
    return byPosition(target).flatMap(([part, step]) => declaredNames(part, { ...source, steps: [...steps, step] }));
  }
  const type = typeIn(target);
  return [bind(childOfType(target, 'identifier'), type ? { type, from: source.from } : source)];
}

const targetIn = (node: Node) => childOfType(node, 'variable_declaration', 'multi_variable_declaration');

/** The type before the name of an extension is what it is called on, and its `this`. */
function extending(node: Node, name: Node | undefined): Declared[] {
  const type = typeIn(node);
  if (!name || !type || type.startIndex > name.startIndex) return [];
  return [{ what: 'receiver', type, extent: name }, bind(written('this', type.startIndex), { type })];
}

const functionNode: DeclarationRule = (node) => {
  const parameters = childOfType(node, 'function_value_parameters');
  const next = parameters?.nextNamedSibling;
  const result = next && TYPES.includes(next.type) ? next : undefined;
  const body = expressionIn(childOfType(node, 'function_body'));
  return [{ what: 'function', result, body, parameters: parameters?.text }, ...extending(node, field(node, 'name'))];
};

const lambda: DeclarationRule = (node) => {
  const parameters = childOfType(node, 'lambda_parameters')?.namedChildren;
  const implicit = (name: string, step: string) =>
    bind(written(name, node.startIndex), { givenAt: node.startIndex, steps: [step] });
  return [
    { what: 'function' },
    implicit('this', `${CALLBACK}this`),
    ...(parameters?.flatMap((each, at) => declaredNames(each, closureParameter(node, at, parameters.length))) ?? [
      implicit('it', CALLBACK),
    ]),
  ];
};

const typedName: DeclarationRule = (node) => bind(childOfType(node, 'identifier'), { type: typeIn(node) });

/** In `when (name) { is Type -> … }`, the name is of each type in turn. */
const whenBranches: DeclarationRule = (node) => {
  const name = /^when ?\((?:val )?(\w+)(?:\)| =)/.exec(node.text)?.[1];
  return node.namedChildren.map((entry) => {
    const type = name && /^is [^,]*?->/.test(entry.text) && typeIn(field(entry, 'condition'));
    return !!type && bind(written(name, entry.startIndex), { type, until: entry.endIndex });
  });
};

const graph: GraphRules = {
  family: 'jvm',
  declarations: {
    package_header: (node) => ({ what: 'package', name: childOfType(node, 'qualified_identifier')?.text ?? '' }),
    import(node) {
      const names = segmentsOf(node.firstNamedChild?.text ?? '');
      const name = node.text.includes('*') ? '*' : (node.namedChildren[1]?.text ?? names.at(-1) ?? '');
      return [imported(node, name, inModule('', ...names)), { what: 'noUses', extent: node }];
    },
    function_declaration: functionNode,
    secondary_constructor: functionNode,
    anonymous_function: functionNode,
    anonymous_initializer: functionWith(),
    getter: functionWith(),
    setter: functionWith(),
    lambda_literal: lambda,
    object_literal: () => ({ what: 'object' }),
    companion_object: () => ({ what: 'statics' }),
    delegation_specifiers: (node) =>
      node.parent?.type !== 'object_literal' &&
      basesIn(node.namedChildren.map((each) => typeIn(each) ?? typeIn(each.firstNamedChild))),
    type_alias: (node) => basesIn([typeIn(node)]),
    type_parameter: (node) => bind(childOfType(node, 'identifier'), { kind: 'typeParameter', type: typeIn(node) }),
    parameter: typedName,
    class_parameter: typedName,
    catch_block: typedName,
    enum_entry: (node) => bind(childOfType(node, 'identifier'), { value: 'this;()' }),
    property_declaration: (node) => declaredNames(targetIn(node), { value: valueOf(node) }),
    for_statement(node) {
      const target = targetIn(node);
      return declaredNames(target, { value: target?.nextNamedSibling ?? undefined, steps: [EACH] });
    },
    when_expression: whenBranches,
  },
  textRules: [narrowing(/\bif \((?<name>\w+) is (?<type>[\w.]+)(?=\)| &&)/g)],
  keywords: `as by catch class do else false finally for fun if import in init interface is null object package return
    throw true try val var when while constructor`,
  memberOperators: '. ?. ::',
  hasFunctionReferences: true,
  callForms: 'closures',
  hasTypeArguments: true,
  self: 'this',
  base: 'super',
  hasImplicitSelf: true,
  hasOverloads: true,
  keepsTypesApart: true,
  redeclaresVariables: true,
  argumentFunctions: {
    '': 'requireNotNull checkNotNull',
    [LIST]: 'listOf mutableListOf setOf mutableSetOf arrayOf sequenceOf',
    run: 'with',
  },
  elementMethods: `get getValue getOrNull getOrPut getOrThrow first firstOrNull last lastOrNull single singleOrNull find
    remove removeAt removeFirst removeLast next await value second`,
  selfMethods: 'also apply let run takeIf takeUnless use copy',
  receiverMethods: 'apply run',
  builtinMethods: `toString hashCode compareTo isEmpty isNotEmpty containsKey addAll forEach toList joinToString
    firstOrNull startsWith endsWith`,
};

const ONE_LINE_BODY = /\b(?:class|interface|object)\b[^{\n]{0,300}\{.{0,500}\}/g;

export const kotlin: Grammar = {
  wasm: '@tree-sitter-grammars/tree-sitter-kotlin/tree-sitter-kotlin.wasm',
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
  graph,
  // The grammar needs a line break or a semicolon after a class's last member, and loses the file without one.
  prepare: (text) => text.replace(ONE_LINE_BODY, (body) => body.replace(/(?<=[^\s{;]) (?=\})/g, ';')),
};
