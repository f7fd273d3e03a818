import type { Node } from 'web-tree-sitter';
import { EACH } from '../facts/facts';
import {
  basesIn,
  bind,
  functionWith,
  closureParameter,
  imported,
  inModule,
  narrowing,
  typeOrValue,
  written,
  type DeclarationRule,
  type Extent,
  type Written,
} from './declarations';
import { childOfType, field, found, type Found, type Grammar, type DefinitionRule } from './grammar';
import type { GraphRules } from './graph-rules';
import { folderOf, joinPaths, packageManifest, type ModuleRules } from './module-rules';

/** A body is the sibling of its signature, or of the node around that. A named constructor goes by its last name. */
const signature: DefinitionRule = (node) => {
  const next = (node.parent?.type === 'method_signature' ? node.parent : node).nextNamedSibling;
  const body = next?.type === 'function_body' ? next : undefined;
  const name = node.namedChildren.findLast((child) => child.type === 'identifier');
  return found(name, 'function', { end: body?.endIndex, declarationOnly: !body && !node.type.includes('constructor') });
};

const firstName = (kind: Found['kind']) => (node: Node) => found(childOfType(node, 'identifier'), kind);

const TYPE_PARTS = new Set(['type_identifier', 'type_arguments', 'function_type', 'record_type']);

/** A type has no node of its own: its parts stand side by side. `parts` are the nodes among which to look. */
function typeAmong(parts: Node[], text: string): Written | undefined {
  const types = parts.filter(({ type }) => TYPE_PARTS.has(type));
  const [first, last] = [types[0], types.at(-1)];
  return first && last && written(text.slice(first.startIndex, last.endIndex), first.startIndex);
}

/** A value has no node of its own either: it is all that follows the name. */
const valueAfter = (name: Node | undefined, { endIndex }: Node): Extent | undefined =>
  name && name.endIndex < endIndex
    ? { startIndex: name.nextNamedSibling?.startIndex ?? name.endIndex, endIndex }
    : undefined;

const functionNode: DeclarationRule = (node, text) => {
  const next = (node.parent?.type === 'method_signature' ? node.parent : node).nextNamedSibling;
  const extent = { startIndex: node.startIndex, endIndex: (next?.type === 'function_body' ? next : node).endIndex };
  const isConstructor = node.type.includes('constructor');
  return {
    what: 'function',
    extent,
    result: isConstructor ? (node.firstNamedChild ?? undefined) : typeAmong(node.namedChildren, text),
  };
};

const fieldOrGlobal: DeclarationRule = (node, text) => {
  const before: Node[] = [];
  for (
    let part = node.parent?.previousNamedSibling;
    part && /type|builtin/.test(part.type);
    part = part.previousNamedSibling
  ) {
    before.unshift(part);
  }
  const name = childOfType(node, 'identifier');
  return bind(name, typeOrValue(typeAmong(before, text), valueAfter(name, node)));
};

const parameter: DeclarationRule = (node, text) => {
  const [list, type] = [node.parent, typeAmong(node.namedChildren, text)];
  const closure = !type && list?.parent?.type === 'function_expression' && list.parent;
  const at = list?.namedChildren.findIndex(({ id }) => id === node.id) ?? 0;
  return bind(
    childOfType(node, 'identifier'),
    closure ? closureParameter(closure, at, list.namedChildCount) : { type },
  );
};

const bases: DeclarationRule = (node) =>
  basesIn(
    node.namedChildren.map((each) => {
      const next = each.nextNamedSibling;
      return each.type === 'type_identifier'
        ? written(each.text + (next?.type === 'type_arguments' ? next.text : ''), each.startIndex)
        : undefined;
    }),
  );

/** An import without a prefix brings in all names. So does an export, and a library shares its names with its parts. */
const directive: DeclarationRule = (node) => {
  const [, spec, prefix = '*'] = /['"]([^'"]+)['"](?:\s+(?:deferred\s+)?as\s+(\w+))?/.exec(node.text) ?? [];
  return [!!spec && imported(node, prefix, inModule(spec)), { what: 'noUses', extent: node }];
};

const modules: ModuleRules = {
  manifests: [packageManifest('pubspec.yaml', /^name:\s*['"]?(\w+)/m)],
  locate(spec, from, project) {
    const [, name, path = ''] = /^(?:package:(\w+)\/)?(.*?)(?:\.dart)?$/.exec(spec) ?? [];
    if (!name) return joinPaths(folderOf(from), path);
    const own = project.packages().find((each) => each.name === name);
    if (own) return joinPaths(own.folder, 'lib', path);
    return project.packages().length === 0 ? project.endingWith(path, from)[0] : undefined;
  },
};

const graph: GraphRules = {
  family: 'dart',
  modules,
  declarations: {
    import_or_export: directive,
    part_directive: directive,
    part_of_directive: directive,
    function_signature: functionNode,
    getter_signature: functionNode,
    setter_signature: functionNode,
    constructor_signature: functionNode,
    constant_constructor_signature: functionNode,
    factory_constructor_signature: functionNode,
    function_expression: functionWith(),
    superclass: bases,
    mixins: bases,
    interfaces: bases,
    mixin_declaration: bases,
    extension_declaration(node) {
      const type = field(node, 'class');
      return type && [{ what: 'receiver', type, extent: node }, bind(written('this', type.startIndex), { type })];
    },
    type_parameter: (node) =>
      bind(node.firstNamedChild, {
        kind: 'typeParameter',
        type: childOfType(node, 'type_bound')?.firstNamedChild ?? undefined,
      }),
    formal_parameter: parameter,
    initialized_identifier: fieldOrGlobal,
    static_final_declaration: fieldOrGlobal,
    initialized_variable_definition(node, text) {
      const name = field(node, 'name');
      return bind(name, typeOrValue(typeAmong(node.namedChildren, text), valueAfter(name, node)));
    },
    for_loop_parts(node, text) {
      const name = field(node, 'name');
      return bind(name, typeOrValue(typeAmong(node.namedChildren, text), valueAfter(name, node), [EACH]));
    },
  },
  textRules: [narrowing(/\bif \((?<name>\w+) is (?<type>[\w.]+)(?=\)| &&)/g)],
  keywords: `as assert async await case catch class const do else extends false final for if implements in is late new null
    required return switch throw true try var while with yield`,
  memberOperators: '. ?.',
  hasCascades: true,
  callForms: 'bare',
  hasTypeArguments: true,
  isGetter: /\bget\s+$/,
  self: 'this',
  base: 'super',
  hasImplicitSelf: true,
  namesConstructorsLikeType: true,
  redeclaresVariables: true,
  wrappers: 'Future FutureOr',
  elementMethods: 'first last single firstWhere lastWhere elementAt removeLast removeAt putIfAbsent value',
  builtinMethods: 'toString toList forEach addAll containsKey startsWith endsWith setState',
};

export const dart: Grammar = {
  wasm: '@repomix/tree-sitter-wasms/out/tree-sitter-dart.wasm',
  wellKnown: 'Future Stream List Map Set String Duration DateTime Exception',
  definitions: {
    class_definition: 'class',
    mixin_declaration: firstName('class'),
    extension_declaration: 'class',
    enum_declaration: 'enum',
    enum_constant: 'constant',
    type_alias: (node) => {
      // `typedef Name = ...`, or the older `typedef Result Name(...)`.
      const types = node.namedChildren.filter((child) => child.type === 'type_identifier');
      return found(childOfType(node, 'formal_parameter_list') ? types.at(-1) : types[0], 'type');
    },
    function_signature: signature,
    getter_signature: signature,
    setter_signature: signature,
    constructor_signature: signature,
    constant_constructor_signature: signature,
    factory_constructor_signature: signature,
    redirecting_factory_constructor_signature: signature,
  },
  outerDefinitions: { static_final_declaration: firstName('constant'), initialized_identifier: firstName('variable') },
  closures: 'function_body function_expression',
  comments: 'comment documentation_comment',
  strings: 'string_literal',
  interpolations: 'template_substitution',
  preambles: 'annotation',
  graph,
};
