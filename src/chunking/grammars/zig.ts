import type { Node } from 'web-tree-sitter';
import { EACH } from '../facts/facts';
import { bind, functionWith, inModule, type DeclarationRule } from './declarations';
import { callable, childOfType, field, found, type Found, type Grammar, type DefinitionRule } from './grammar';
import type { GraphRules } from './graph-rules';
import { folderOf, joinPaths } from './module-rules';

const TYPE_KINDS: Record<string, Found['kind']> = {
  struct_declaration: 'class',
  union_declaration: 'class',
  opaque_declaration: 'class',
  enum_declaration: 'enum',
  error_set_declaration: 'enum',
};

/** A type is a constant whose value is a `struct` or the like. */
const variable: DefinitionRule = (node, { local }) => {
  const [name, value] = [childOfType(node, 'identifier'), node.lastNamedChild];
  const kind = TYPE_KINDS[value?.type ?? ''];
  if (kind) return found(name, kind);
  // An import, or a short name for something imported.
  if (local || value?.text.startsWith('@import') || value?.text.endsWith(`.${name?.text}`)) return undefined;
  return found(name, node.children.some((child) => child.type === 'const') ? 'constant' : 'variable');
};

/** `Errors!Type` is the type, and `?`, `*` and `const` change nothing. */
const payloadType = (type: Node | undefined) => field(type, 'ok') ?? type;

/** The `a` of `a catch b` or `a orelse b`, which says more about the type than its fallback does. */
const withoutFallback = (value: Node | undefined) =>
  value?.type === 'catch_expression' || field(value, 'operator')?.text === 'orelse'
    ? (value?.firstNamedChild ?? undefined)
    : value;

const declaredVariable: DeclarationRule = (node) => {
  const [name, value] = [childOfType(node, 'identifier'), node.lastNamedChild ?? undefined];
  // To the grammar, an assignment is a declaration too.
  if (!node.children.some(({ type }) => type === 'const' || type === 'var')) return undefined;
  if (value?.text !== '@This()') return bind(name, { type: field(node, 'type'), value: withoutFallback(value) });
  // A file is a struct too.
  return bind(name, { value: node.parent?.type === 'source_file' ? inModule('') : '@This' });
};

/** `|name|` after `for (list)`, `if (optional)` or `while (optional)`. */
const payload: DeclarationRule = (node) => {
  const source = node.parent?.firstNamedChild ?? undefined;
  const isTyped = /^(?:for|if|while)_/.test(node.parent?.type ?? '');
  const steps = node.parent?.type.startsWith('for') ? [EACH] : [];
  return node.namedChildren.map((name, at) => bind(name, isTyped && at === 0 ? { value: source, steps } : {}));
};

const graph: GraphRules = {
  family: 'zig',
  modules: {
    loaders: '@import',
    locate(spec, from, project) {
      if (spec === '') return from.replace(/\.zig$/, '');
      if (spec.endsWith('.zig')) return joinPaths(folderOf(from), spec.slice(0, -'.zig'.length));
      return spec === 'std' ? undefined : project.endingWith(spec, from)[0];
    },
  },
  declarations: {
    function_declaration: (node) => ({ what: 'function', result: payloadType(field(node, 'type')) }),
    test_declaration: functionWith(),
    parameter: (node) => bind(field(node, 'name'), { type: field(node, 'type') }),
    container_field: (node) => bind(field(node, 'name'), { type: field(node, 'type') }),
    variable_declaration: declaredVariable,
    payload,
  },
  keywords: `and break catch comptime const continue defer else enum errdefer error false fn for if inline null or orelse pub
    return struct switch test true try undefined union unreachable var while`,
  namePrefixes: '@',
  hasBraceLiterals: true,
  self: '@This',
  hasImplicitSelf: true,
  redeclaresVariables: true,
};

export const zig: Grammar = {
  wasm: '@tree-sitter-grammars/tree-sitter-zig/tree-sitter-zig.wasm',
  wellKnown: 'std Allocator ArrayList anytype usize',
  definitions: { function_declaration: callable, variable_declaration: variable },
  closures: 'block',
  comments: 'comment',
  strings: 'string multiline_string',
  graph,
};
