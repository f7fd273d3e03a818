import type { Node } from 'web-tree-sitter';
import { EACH, LIST, STEP, WRAP } from '../facts/facts';
import {
  basesIn,
  bind,
  byPosition,
  functionWith,
  closureParameter,
  imported,
  inModule,
  noUses,
  patternBindings,
  written,
  type Binding,
  type DeclarationRule,
} from './declarations';
import { callable, field, found, type Grammar } from './grammar';
import type { GraphRules } from './graph-rules';
import { folderOf, joinPaths, packageManifest, type ModuleRules } from './module-rules';

function partsOf(node: Node): [Node | undefined, string?][] | undefined {
  if (node.type === 'tuple_pattern') return byPosition(node);
  if (/^(?:mut|ref|reference)_pattern$|^match_pattern$/.test(node.type)) {
    return [[node.namedChildren.find(({ type }) => type !== 'mutable_specifier')]];
  }
  if (node.type === 'tuple_struct_pattern') {
    // A wrapper stands for what is in it, so `Some(x)` takes no step. The parts of a variant are fields of its enum.
    const variant = field(node, 'type')?.text.replace(/.*::/, '') ?? '';
    const isWrapper = variant === 'Some' || variant === 'Ok';
    return node.namedChildren.slice(1).map((part, at) => [part, isWrapper ? undefined : `${variant}.${at}`]);
  }
  if (node.type !== 'struct_pattern') return undefined;
  return node.namedChildren
    .slice(1)
    .map((part) => [field(part, 'pattern') ?? field(part, 'name'), field(part, 'name')?.text]);
}

const pattern =
  (steps?: string[]): DeclarationRule =>
  (node) => {
    const source = { type: field(node, 'type'), value: field(node, 'value'), steps };
    return patternBindings(field(node, 'pattern'), source, partsOf);
  };

/** What one part of a `use` brings in, given the path before it. */
function importsOfUse(node: Node | undefined, before: string[]): (Binding | undefined)[] {
  if (!node || node.isExtra) return [];
  const pathOf = (part: Node | null | undefined) => [...before, ...(part?.text.split('::').filter(Boolean) ?? [])];
  if (node.type === 'use_list') return node.namedChildren.flatMap((part) => importsOfUse(part, before));
  if (node.type === 'scoped_use_list') return importsOfUse(field(node, 'list'), pathOf(field(node, 'path')));
  const isWildcard = node.type === 'use_wildcard';
  const whole = pathOf(isWildcard ? node.firstNamedChild : node.type === 'use_as_clause' ? field(node, 'path') : node);
  const path = whole.filter((name, at) => name !== 'self' || at === 0);
  const steps = path.map((name, at) => (isWildcard || at < path.length - 1 ? `${name}:` : name));
  return [imported(node, isWildcard ? '*' : (field(node, 'alias')?.text ?? path.at(-1) ?? ''), steps.join(STEP))];
}

const bounded = (name: Node | null | undefined, bounds: Node | undefined) =>
  name?.type === 'type_identifier' && bind(name, { kind: 'typeParameter', type: bounds });

const modules: ModuleRules = {
  folderFiles: 'mod lib main',
  hasSubmodules: true,
  namedWithoutImport: { own: 'self', parent: 'super' },
  manifests: [packageManifest('Cargo.toml', /^\[package\][^[]*?^name\s*=\s*"([^"]+)"/m)],
  locate(spec, from, project) {
    const module = from.replace(/(?:(?:^|\/)(?:mod|lib|main))?\.rs$/, '');
    if (spec === 'self') return module;
    if (spec === 'super') return folderOf(module);
    if (spec === 'crate') {
      const isRoot = (folder: string) => ['lib.rs', 'main.rs'].some((file) => project.hasFile(joinPaths(folder, file)));
      let folder = folderOf(from);
      while (folder && !isRoot(folder)) folder = folderOf(folder);
      return folder;
    }
    const crate = project.packages().find(({ name }) => name.replaceAll('-', '_') === spec);
    if (crate) return joinPaths(crate.folder, 'src');
    return spec === project.rootName && project.hasFile('lib.rs') ? '' : undefined;
  },
};

const graph: GraphRules = {
  family: 'rust',
  modules,
  declarations: {
    function_item: functionWith('return_type'),
    function_signature_item: functionWith('return_type'),
    closure_expression: functionWith('return_type'),
    closure_parameters: (node) =>
      node.namedChildren.flatMap((each, at, all) =>
        patternBindings(each, closureParameter(node.parent ?? node, at, all.length), partsOf),
      ),
    attribute_item: noUses,
    parameter: pattern(),
    let_declaration: pattern(),
    let_condition: pattern(),
    for_expression: pattern([EACH]),
    match_expression: (node) =>
      field(node, 'body')?.namedChildren.flatMap((arm) => {
        const source = { value: field(node, 'value'), from: arm.startIndex, until: arm.endIndex };
        // A name with a capital is a variant or a constant.
        return /^[A-Z]\w*$/.test(field(arm, 'pattern')?.text ?? '')
          ? []
          : patternBindings(field(arm, 'pattern'), source, partsOf);
      }),
    field_declaration: (node) => bind(field(node, 'name'), { type: field(node, 'type') }),
    ordered_field_declaration_list(node) {
      const owner = field(node.parent, 'name')?.text;
      return node
        .childrenForFieldName('type')
        .flatMap((type, at) =>
          [`${at}`, `${owner}.${at}`].map((name) => bind(written(name, type.startIndex - 1), { type })),
        );
    },
    static_item: (node) => bind(field(node, 'name'), { type: field(node, 'type') }),
    const_item: (node) => bind(field(node, 'name'), { type: field(node, 'type') }),
    enum_variant: (node) => bind(field(node, 'name'), { value: 'Self;()' }),
    type_parameters: (node) =>
      node.namedChildren.map((each) =>
        bounded(field(each, 'name') ?? field(each, 'left') ?? each, field(each, 'bounds')),
      ),
    where_predicate: (node) => bounded(field(node, 'left'), field(node, 'bounds')),
    impl_item(node) {
      const trait = field(node, 'trait');
      // A type has the methods of what it dereferences to.
      const target = /\bDeref$/.test(trait?.text ?? '') && /\btype Target = ([^;]+)/.exec(node.text)?.[1];
      return basesIn([target ? written(target, node.startIndex) : trait]);
    },
    trait_item: (node) => basesIn(field(node, 'bounds')?.namedChildren),
    type_item: (node) => basesIn([field(node, 'type')]),
    use_declaration: (node) => importsOfUse(field(node, 'argument'), []),
    mod_item(node) {
      const name = field(node, 'name')?.text ?? '';
      return !field(node, 'body') && { what: 'dependency', target: inModule('self', name) };
    },
  },
  keywords: `as async break const dyn else enum false fn for if impl in let loop match mod move mut pub ref return static
    struct trait true type unsafe use where while`,
  memberOperators: '. ::',
  callForms: 'macros structs',
  hasTypeArguments: true,
  hasBraceLiterals: true,
  self: 'self Self',
  hasBlanketTraits: true,
  embedsBases: true,
  iteratorMethods: 'next iter',
  redeclaresVariables: true,
  emptyBases: 'Send Sync Sized Copy Clone Debug Default',
  selfMethods: 'clone default to_owned',
  argumentFunctions: {
    '': 'Arc::clone Rc::clone',
    [WRAP]: 'Box::new Box::pin Pin::new Arc::new Rc::new Mutex::new RwLock::new RefCell::new Some Ok',
    [LIST]: 'vec',
  },
  wrappers: `Box Arc Rc Pin Cow Ref RefMut ManuallyDrop Option Result Mutex RwLock RefCell LockResult MutexGuard
    RwLockReadGuard RwLockWriteGuard`,
  elementMethods: 'get get_mut first last pop pop_front pop_back next remove find',
  builtinMethods: `to_string to_owned into_iter iter_mut is_empty is_some is_none as_ref as_mut as_str as_bytes map_err
    and_then unwrap_or try_into try_from from_str into_inner get_mut get_ref poll_ready poll_next size_hint`,
};

export const rust: Grammar = {
  wasm: '@vscode/tree-sitter-wasm/wasm/tree-sitter-rust.wasm',
  wellKnown: `std Option Some None Result Ok Err Vec String str Box Rc Arc HashMap Future Iterator Clone Send Sync
    Drop`,
  definitions: {
    function_item: 'function',
    function_signature_item: callable,
    struct_item: 'class',
    union_item: 'class',
    enum_item: 'enum',
    trait_item: 'interface',
    macro_definition: 'macro',
    mod_item: (node) => found(field(node, 'name'), 'module', { declarationOnly: !field(node, 'body') }),
    impl_item: (node) => {
      const type = field(node, 'type');
      return found(type?.descendantsOfType('type_identifier')[0] ?? type, 'scope', { hasMethods: true });
    },
  },
  outerDefinitions: { type_item: 'type', const_item: 'constant', static_item: 'constant' },
  comments: 'line_comment block_comment',
  strings: 'string_literal raw_string_literal',
  preambles: 'attribute_item',
  graph,
  // To the grammar, a macro's argument is only tokens. One that wraps items, such as `cfg_net! { pub struct A; }`, reads as a module.
  prepare: (text) =>
    text.replace(
      /^( *)([a-z_]{4,}\w*!)(?= \{\n\s*(?:\/\/|#!?\[|(?:pub|impl|fn|async|unsafe|struct|enum|trait|mod|use|const|static|type)\b))/gm,
      (_, indent: string, name: string) => indent + 'mod _'.padEnd(name.length),
    ),
};
