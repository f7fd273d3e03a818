import type { Node } from 'web-tree-sitter';
import { EACH, segmentsOf } from '../facts/facts';
import { withBlankedBodies } from './c-bodies';
import { withoutMacroNoise } from './c-macros';
import {
  basesIn,
  bind,
  construction,
  dependency,
  imported,
  pathExpression,
  written,
  type DeclarationRule,
  type TextRule,
} from './declarations';
import { blank, field, found, type Found, type Grammar, type DefinitionRule } from './grammar';
import type { GraphRules } from './graph-rules';

const NAMES = new Set([
  'identifier',
  'field_identifier',
  'type_identifier',
  'primitive_type',
  'destructor_name',
  'operator_name',
]);
const KEYWORDS =
  /^(?:if|else|for|while|switch|return|sizeof|catch|namespace|class|struct|template|typename|void|const)$/;
const MACRO_NAME = /^[A-Z][A-Z\d_]+$/;

const LONGEST_RETURN_TYPE_ROWS = 20;

interface DeclaredName {
  name: Node;
  qualifiers: string[];
  /** Set for a function, but not for a pointer to one. */
  parameters?: Node;
}

/** Unwraps pointers, arrays, parameter lists and `A::` down to the name. */
function unwrapDeclarator(declarator: Node | undefined): DeclaredName | undefined {
  const qualifiers: string[] = [];
  let parameters: Node | undefined;
  for (let node = declarator; node;) {
    const type = node.type;
    if (NAMES.has(type)) return KEYWORDS.test(node.text) ? undefined : { name: node, qualifiers, parameters };
    if (type === 'function_declarator') parameters = field(node, 'parameters');
    if (type === 'pointer_declarator') parameters = undefined;
    const scope = type === 'qualified_identifier' ? field(node, 'scope') : undefined;
    if (scope) qualifiers.push((field(scope, 'name') ?? scope).text);
    node =
      field(node, 'declarator') ??
      field(node, 'name') ??
      (type.endsWith('_declarator') ? (node.lastNamedChild ?? undefined) : undefined);
  }
  return undefined;
}

const functionDefinition: DefinitionRule = (node, { local, parent }) => {
  const target = unwrapDeclarator(field(node, 'declarator'));
  if (!target?.parameters) return undefined;
  const { name, qualifiers, parameters } = target;
  // Recovering from an error, the parser can take half a file for a return type.
  if (name.startPosition.row - node.startPosition.row > LONGEST_RETURN_TYPE_ROWS) return undefined;
  if (!field(node, 'type') && parent !== 'class' && !qualifiers.length) {
    // A loop macro, or one that makes a function, such as `TEST(Suite, Case) { ... }`.
    if (local) return undefined;
    const [first, second] = parameters.namedChildren;
    if (MACRO_NAME.test(name.text) && first)
      return found(second ?? first, 'function', { qualifiers: second ? [first.text] : [] });
  }
  return found(name, qualifiers.length ? 'method' : 'function', { qualifiers });
};

const declaration: DefinitionRule = (node, { parent }) =>
  node.childrenForFieldName('declarator').map((declarator) => {
    const target = unwrapDeclarator(declarator);
    if (!target) return undefined;
    const { name, qualifiers, parameters } = target;
    if (parameters) {
      const isMacroCall = !field(node, 'type') && (parent !== 'class' || MACRO_NAME.test(name.text));
      return isMacroCall ? undefined : found(name, 'function', { qualifiers, declarationOnly: true });
    }
    const specifiers = node.text.slice(0, Math.min(declarator.startIndex - node.startIndex, 200));
    if (node.type === 'field_declaration' && !/\bstatic\b/.test(specifiers)) return undefined;
    const kind = /\bconst(?:expr)?\b/.test(specifiers) ? 'constant' : 'variable';
    return found(name, kind, { qualifiers, leaf: true, declarationOnly: /\bextern\b/.test(specifiers) });
  });

/** Only a specifier with a body is a definition, because `struct a` is also written wherever the type is used. */
const withBody = (kind: Found['kind']) => (node: Node) => {
  const target = field(node, 'body') && unwrapDeclarator(field(node, 'name'));
  return found(target?.name, kind, { qualifiers: target?.qualifiers });
};

/** A macro without a value is an include guard or a switch. */
const macro: DefinitionRule = (node) => field(node, 'value') && found(field(node, 'name'), 'macro');

/** A statement that starts with a type and a name. Most bodies are blanked before parsing, so the text is read. */
const LOCAL_VARIABLE =
  /(?<=^[ \t]*|[{;] |(?:for|if|catch) ?\(|\]\((?:[^()\n]{0,80}, )?)(?:(?:const|static|struct|constexpr|typename) )*(?!(?:return|else|new|delete|throw|case|goto|using|typedef|do)\b)([A-Za-z_][\w:]*(?:<[^;(){}\n]*>)?)(?: const)?(?:[*&]* [*&]*)([A-Za-z_]\w*)(?= ?[=;,[{)]|\(| : )/gm;

function localVariables(body: Node, text: string) {
  const start = body.startIndex;
  const code = text.slice(start, body.endIndex);
  return [...code.matchAll(LOCAL_VARIABLE)].flatMap(({ 0: all, 1: type = '', 2: name = '', index }) => {
    const end = index + all.length;
    const named = written(name, start + end - name.length);
    const isConstructed =
      /^[({]/.test(code[end] ?? '') || (code[end] === ';' && !/[*&]/.test(all) && /(?:^|:)[A-Z][a-z]\w*$/.test(type));
    if (type !== 'auto')
      return [bind(named, { type: written(type, start + index) }), isConstructed && construction(type, start + index)];
    const isLoop = code.startsWith(' : ', end);
    const length = code.slice(end, end + 400).search(isLoop ? /\)(?: \{|\s*$)/m : /;/);
    const value = { startIndex: start + end, endIndex: start + end + Math.max(0, length) };
    return bind(named, { value, steps: isLoop ? [EACH] : [] });
  });
}

const functionScope: DeclarationRule = (node, text) => {
  const body = field(node, 'body');
  const parameters = unwrapDeclarator(field(node, 'declarator'))?.parameters;
  return [
    { what: 'function', result: field(node, 'type'), parameters: parameters?.text },
    ...(parameters?.namedChildren ?? []).map((each) =>
      bind(unwrapDeclarator(field(each, 'declarator'))?.name, { type: field(each, 'type') }),
    ),
    ...(body ? localVariables(body, text) : []),
  ];
};

const fieldsOrPrototype: DeclarationRule = (node) =>
  node.childrenForFieldName('declarator').map((declarator) => {
    const [target, type] = [unwrapDeclarator(declarator), field(node, 'type')];
    if (target?.parameters) return { what: 'function', result: type, parameters: target.parameters.text };
    return bind(target?.name, type?.text === 'auto' ? { value: field(declarator, 'value') } : { type });
  });

/**
 * A struct without a tag in a `typedef` has no definition of its own, so its members are found by the position of its
 * body.
 */
const typeDefinition: DeclarationRule = (node) => {
  const type = field(node, 'type');
  return basesIn([field(type, 'name') ?? field(type, 'body') ?? type]);
};

/** `.close = close_file` or `file->close = &close_file`. Most such values are no functions, as the resolver finds. */
const storedInField: TextRule = [
  /(?:\.|->)(\w+) *= *&?([a-z_]\w{3,})(?= *[,;}\n])/g,
  ({ 1: name = '', 2: value, index }) => bind(written(name, index), { kind: 'stored', value }),
];

const graph: GraphRules = {
  family: 'c',
  declarations: {
    preproc_include: (node) => dependency(field(node, 'path')?.text.slice(1, -1) ?? ''),
    function_definition: functionScope,
    declaration: (node, text) => text[node.startIndex - 1] === '\n' && fieldsOrPrototype(node, text),
    field_declaration: fieldsOrPrototype,
    type_definition: typeDefinition,
  },
  textRules: [storedInField],
  keywords: `case char const default define defined do double else false float for goto if int long NULL return short
    signed sizeof static struct switch true typedef union unsigned void while`,
  memberOperators: '. ->',
  hasPrefixCasts: true,
  hasUnparsedStrings: true,
  isFileLocal: /(?:^|\n)static\s[^;{}()]*$/,
  headers: /\.h\w*$/,
  keepsTypesApart: true,
  redeclaresVariables: true,
  indexesPointers: true,
  outsideStaysOutside: true,
};

/**
 * Template parameters are written before their class or function, so they are bound at its start to fall in its scope.
 */
const templateParameters: DeclarationRule = (node) => {
  const at = node.lastNamedChild?.startIndex ?? node.startIndex;
  const names = field(node, 'parameters')?.text.matchAll(/\b(?:class|typename)(?:\.\.\.)? (\w+)/g) ?? [];
  return [...names].map(({ 1: name = '' }) => bind(written(name, at), { kind: 'typeParameter' }));
};

const cppGraph: GraphRules = {
  ...graph,
  declarations: {
    ...graph.declarations,
    declaration: fieldsOrPrototype,
    base_class_clause: (node) => basesIn(node.namedChildren.filter(({ type }) => type !== 'access_specifier')),
    alias_declaration: (node) => basesIn([field(node, 'type')]),
    template_declaration: templateParameters,
    namespace_alias_definition: (node) =>
      imported(
        node,
        field(node, 'name')?.text ?? '',
        `${pathExpression(segmentsOf(node.lastNamedChild?.text ?? ''))}:`,
      ),
    using_declaration(node) {
      const names = segmentsOf(node.lastNamedChild?.text.replace(/<.*>/s, '') ?? '');
      const isNamespace = /^using\s+namespace\b/.test(node.text);
      return imported(node, isNamespace ? '*' : (names.at(-1) ?? ''), pathExpression(names) + (isNamespace ? ':' : ''));
    },
  },
  textRules: [
    storedInField,
    [/\bmake_(?:unique|shared)<([\w:]+)/g, ({ 1: type = '', index }) => construction(type, index)],
  ],
  keywords: `${graph.keywords} alignof auto bool catch class co_await co_return constexpr decltype delete namespace new
    noexcept nullptr operator static_assert template throw typename using`,
  memberOperators: '. -> ::',
  hasTypeArguments: true,
  hasBraceLiterals: true,
  self: 'this',
  hasImplicitSelf: true,
  hasOverloads: true,
  outsideStaysOutside: undefined,
  freeNames: 'anywhere',
  namesConstructorsLikeType: true,
  builtinNamespaces: 'std',
  wrappers: 'unique_ptr shared_ptr weak_ptr optional make_unique make_shared',
  casts: 'static_cast dynamic_cast reinterpret_cast const_cast',
  argumentFunctions: { '': 'std::move' },
  elementMethods: 'at front back top begin get value lock release second',
  builtinMethods: 'push_back emplace_back pop_back c_str has_value',
};

/** `UNUSED(static int name(void)) {`, or a prototype of that form. */
const WRAPPED_SIGNATURE = /^([A-Z_]+\()(\w[\w *]{0,80}[ *]\w+\([^{};]{0,300}\))\)(?=\s*[{;])/gm;
const unwrapped = (_: string, macro: string, signature: string) => `${blank(macro)}${signature} `;

export const c: Grammar = {
  wasm: '@repomix/tree-sitter-wasms/out/tree-sitter-c.wasm',
  wellKnown: 'errno malloc calloc realloc free memcpy memset printf size_t ssize_t stdin stdout stderr EOF POSIX',
  definitions: {
    function_definition: functionDefinition,
    struct_specifier: withBody('class'),
    union_specifier: withBody('class'),
    enum_specifier: withBody('enum'),
    preproc_def: macro,
    preproc_function_def: 'macro',
  },
  outerDefinitions: {
    declaration,
    enumerator: 'constant',
    type_definition: (node) => {
      const type = field(node, 'type');
      const tag = field(type, 'body') && field(type, 'name')?.text;
      return node.childrenForFieldName('declarator').map((declarator) => {
        const name = unwrapDeclarator(declarator)?.name;
        return name?.text === tag ? undefined : found(name, 'type', { leaf: true });
      });
    },
  },
  closures: 'compound_statement',
  comments: 'comment',
  strings: 'string_literal system_lib_string',
  prepare: (text) => withoutMacroNoise(withBlankedBodies(text.replace(WRAPPED_SIGNATURE, unwrapped))),
  graph,
};

export const cpp: Grammar = {
  ...c,
  wasm: '@vscode/tree-sitter-wasm/wasm/tree-sitter-cpp.wasm',
  wellKnown: `std size_t string string_view vector map unordered_map optional unique_ptr shared_ptr exception
    iostream`,
  definitions: { ...c.definitions, class_specifier: withBody('class'), namespace_definition: 'scope' },
  outerDefinitions: {
    ...c.outerDefinitions,
    field_declaration: declaration,
    alias_declaration: 'type',
    concept_definition: 'interface',
  },
  strings: `${c.strings} raw_string_literal`,
  preambles: 'template_parameter_list',
  graph: cppGraph,
};
