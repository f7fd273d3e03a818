import type { Node } from 'web-tree-sitter';
import { withHollowBodies } from './c-bodies';
import { withoutMacroNoise } from './c-macros';
import { field, found, type Found, type Grammar, type Rule } from './grammar';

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

interface Declared {
  name: Node;
  qualifiers: string[];
  /** Set for a function, but not for a pointer to one. */
  parameters?: Node;
}

/** Unwraps pointers, arrays, parameter lists and `A::` down to the name. */
function declared(declarator: Node | undefined): Declared | undefined {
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

const functionDefinition: Rule = (node, { local, parent }) => {
  const target = declared(field(node, 'declarator'));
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

const declaration: Rule = (node, { parent }) =>
  node.childrenForFieldName('declarator').map((declarator) => {
    const target = declared(declarator);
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

/** `struct a` also stands wherever the type is used. */
const withBody = (kind: Found['kind']) => (node: Node) => {
  const target = field(node, 'body') && declared(field(node, 'name'));
  return found(target?.name, kind, { qualifiers: target?.qualifiers });
};

/** A macro without a value is an include guard or a switch. */
const macro: Rule = (node) => field(node, 'value') && found(field(node, 'name'), 'macro');

export const c: Grammar = {
  wasm: 'c',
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
        const name = declared(declarator)?.name;
        return name?.text === tag ? undefined : found(name, 'type', { leaf: true });
      });
    },
  },
  closures: 'compound_statement',
  comments: 'comment',
  strings: 'string_literal system_lib_string',
  prepare: (text) => withoutMacroNoise(withHollowBodies(text)),
};

export const cpp: Grammar = {
  ...c,
  wasm: 'cpp',
  definitions: { ...c.definitions, class_specifier: withBody('class'), namespace_definition: 'scope' },
  outerDefinitions: {
    ...c.outerDefinitions,
    field_declaration: declaration,
    alias_declaration: 'type',
    concept_definition: 'interface',
  },
  strings: `${c.strings} raw_string_literal`,
  preambles: 'template_parameter_list',
};
