import { callable, childOfType, found, type Found, type Grammar, type Rule } from './grammar';

const TYPE_KINDS: Record<string, Found['kind']> = {
  struct_declaration: 'class',
  union_declaration: 'class',
  opaque_declaration: 'class',
  enum_declaration: 'enum',
  error_set_declaration: 'enum',
};

/** A type is a constant whose value is a `struct` or the like. */
const variable: Rule = (node, { local }) => {
  const [name, value] = [childOfType(node, 'identifier'), node.lastNamedChild];
  const kind = TYPE_KINDS[value?.type ?? ''];
  if (kind) return found(name, kind);
  // An import, or a short name for something imported.
  if (local || value?.text.startsWith('@import') || value?.text.endsWith(`.${name?.text}`)) return undefined;
  return found(name, node.children.some((child) => child.type === 'const') ? 'constant' : 'variable');
};

export const zig: Grammar = {
  wasm: 'zig',
  wellKnown: 'std Allocator ArrayList anytype usize',
  definitions: { function_declaration: callable, variable_declaration: variable },
  closures: 'block',
  comments: 'comment',
  strings: 'string multiline_string',
};
