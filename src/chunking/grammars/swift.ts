import type { Node } from 'web-tree-sitter';
import { EACH, INDEX } from '../facts/facts';
import {
  basesIn,
  bind,
  dependency,
  functionWith,
  closureParameter,
  patternBindings,
  written,
  type DeclarationRule,
  type Declared,
} from './declarations';
import { blank, childOfType, field, found, qualified, type Found, type Grammar, type DefinitionRule } from './grammar';
import type { GraphRules } from './graph-rules';

const TYPE_KINDS: Record<string, Found['kind']> = { enum: 'enum', extension: 'scope' };

const property: DefinitionRule = (node) => {
  const isConstant = node.namedChildren.some((child) => child.type === 'value_binding_pattern' && child.text === 'let');
  return found(field(field(node, 'name'), 'bound_identifier'), isConstant ? 'constant' : 'variable');
};

const isType = ({ type }: Node) => type.endsWith('_type') || type === 'type_annotation';

/** The `a` of `a ?? b`, which says more about the type than its fallback does. */
const withoutFallback = (value: Node | null | undefined) =>
  (value?.type === 'nil_coalescing_expression' ? value.firstNamedChild : value) ?? undefined;

function partsOf(node: Node): [Node, string?][] | undefined {
  if (node.type !== 'pattern') return undefined;
  const parts = node.namedChildren.filter(({ type }) => type !== 'value_binding_pattern');
  return parts.map((part, at) => [part, parts.length > 1 ? String(at) : undefined]);
}

/** `let a: A = x, b = y` and the conditions of `if` and `guard` are flat lists of names, types and values. */
function flatBindings(node: Node, isName: (child: Node, before?: Node) => boolean, until?: number): Declared[] {
  const { children } = node;
  return children.flatMap((child, at) => {
    if (!isName(child, children[at - 1])) return [];
    const type = children[at + 1]?.type === 'type_annotation' ? children[at + 1] : undefined;
    const [equals, value] = children.slice(type ? at + 2 : at + 1);
    const source = { type, value: equals?.type === '=' ? withoutFallback(value) : undefined, until };
    // `if let name {` only unwraps what the name was.
    return type || source.value || child.type === 'pattern' ? patternBindings(child, source, partsOf) : [];
  });
}

const properties: DeclarationRule = (node) => flatBindings(node, ({ type }) => type === 'pattern');

const conditions: DeclarationRule = (node) =>
  flatBindings(
    node,
    ({ type, text }, before) =>
      type === 'simple_identifier' && text !== 'self' && before?.type === 'value_binding_pattern',
    node.type === 'guard_statement' ? undefined : node.endIndex,
  );

const functionNode: DeclarationRule = (node, text) => {
  const { children } = node;
  const [open, close] = ['(', ')'].map((bracket) => children.find(({ type }) => type === bracket));
  const parameters = open && close && text.slice(open.startIndex, close.endIndex);
  const label = /^\(\s*(?!_ )(\w+)/.exec(parameters ?? '')?.[1];
  return { what: 'function', result: children.findLast(isType), parameters, label };
};

const parameter: DeclarationRule = (node) => bind(field(node, 'name'), { type: node.namedChildren.find(isType) });

const closure: DeclarationRule = (node) => {
  const parameters = childOfType(field(node, 'type'), 'lambda_function_type_parameters')?.namedChildren;
  const bindings = parameters?.map((each, at) =>
    bind(field(each, 'name'), {
      type: each.namedChildren.find(isType),
      ...closureParameter(node, at, parameters.length),
    }),
  );
  const numbered = parameters ? [] : ['$0', '$1'].filter((name) => node.text.includes(name));
  return [
    { what: 'function' },
    ...(bindings ??
      numbered.map((name, at) => bind(written(name, node.startIndex), closureParameter(node, at, numbered.length)))),
  ];
};

const graph: GraphRules = {
  family: 'swift',
  declarations: {
    import_declaration: (node) => dependency(node.lastNamedChild?.text ?? ''),
    class_declaration(node) {
      const type = field(node, 'declaration_kind')?.text === 'extension' && field(node, 'name');
      return !!type && { what: 'receiver', type, extent: node };
    },
    function_declaration: functionNode,
    init_declaration: functionNode,
    protocol_function_declaration: functionNode,
    deinit_declaration: functionWith(),
    computed_property: functionWith(),
    subscript_declaration: (node) => bind(written(INDEX, node.startIndex), { type: node.children.findLast(isType) }),
    lambda_literal: closure,
    inheritance_specifier: (node) => basesIn([node]),
    typealias_declaration: (node) => basesIn([node.namedChildren.findLast(isType)]),
    type_parameter: (node) =>
      bind(node.firstNamedChild, { kind: 'typeParameter', type: node.namedChildren.find(isType) }),
    parameter,
    property_declaration: properties,
    protocol_property_declaration: properties,
    enum_entry: (node) => node.childrenForFieldName('name').map((name) => bind(name, { value: 'self;()' })),
    if_statement: conditions,
    guard_statement: conditions,
    while_statement: conditions,
    for_statement: (node) =>
      patternBindings(field(node, 'item'), { value: field(node, 'collection'), steps: [EACH] }, partsOf),
  },
  textRules: [
    [
      /\b(?:case|catch) let (\w+) as ([\w.]+)/g,
      ({ 1: name = '', 2: type = '', index }) => bind(written(name, index), { type: written(type, index) }),
    ],
  ],
  keywords: `as async await case catch class default defer do else enum extension false for func guard if import in is
    let nil protocol repeat return struct switch throw throws true try var where while`,
  memberOperators: '. ?.',
  nameCharacters: '$',
  callForms: 'closures',
  hasTypeArguments: true,
  hasArgumentLabels: true,
  isStatic: /\b(?:static|class) (?:\w+ )*(?:func|var|let) $/,
  isFileLocal: /(?:^|\n)(?:file)?private [^\n{]*$/,
  self: 'self Self',
  base: 'super',
  hasImplicitSelf: true,
  constructors: 'init',
  hasOverloads: true,
  keepsTypesApart: true,
  redeclaresVariables: true,
  emptyBases: 'Sendable Equatable Hashable Codable Decodable Encodable Identifiable Error',
  wrappers: 'Optional',
  elementMethods: 'first last popLast removeFirst removeLast remove removeValue randomElement value next',
  builtinMethods: 'forEach compactMap flatMap removeAll removeValue hasPrefix hasSuffix firstIndex',
};

/** Comments and plain strings come first, so that a `#` within them starts nothing. */
const HASH_SYNTAX =
  /\/\/.*|"(?:[^"\\\n]|\\.){0,2000}"|(?<directive>^[ \t]*#(?:if|elseif|else|endif)\b.*)|(?<raw>(?<hashes>#{1,4})(?:(?<quotes>""")[^]{0,20000}?"""|".{0,2000}?")\k<hashes>)|(?<test>#(?:un)?available\([^()]{0,300}\))|#(?=\w)/gm;

/** The grammar fails on all that starts with `#`, and then often loses the class around it. */
function withoutHashes(text: string): string {
  let [result, end] = ['', 0];
  for (const { 0: all, index, groups: { directive, raw, quotes = '"', test } = {} } of text.matchAll(HASH_SYNTAX)) {
    let plain = all === '#' ? 'x' : all;
    if (directive) plain = blank(all);
    else if (raw) plain = quotes + blank(all.slice(quotes.length, -quotes.length)) + quotes;
    else if (test) plain = `x${blank(all.slice(1))}`;
    result += text.slice(end, index) + plain;
    end = index + all.length;
  }
  return result + text.slice(end);
}

export const swift: Grammar = {
  wasm: '@repomix/tree-sitter-wasms/out/tree-sitter-swift.wasm',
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
  prepare: withoutHashes,
  graph,
};
