import type { Node } from 'web-tree-sitter';
import { INDEX } from '../facts/facts';
import {
  basesIn,
  bind,
  byPosition,
  dependency,
  functionWith,
  imported,
  inModule,
  written,
  type DeclarationRule,
} from './declarations';
import { field, found, type Found, type Grammar } from './grammar';
import type { GraphRules } from './graph-rules';
import { joinPaths, packageManifest, type ModuleRules } from './module-rules';

const TYPE_KINDS: Record<string, Found['kind']> = { struct_type: 'class', interface_type: 'interface' };

const values = (kind: Found['kind']) => (node: Node) =>
  node.childrenForFieldName('name').map((name) => (name.isNamed && name.text !== '_' ? found(name, kind) : undefined));

/** The type that a value names: that of `T{…}`, `&T{…}`, `new(T)` or `make(T)`. */
function typeNamedBy(value: Node | undefined): Node | undefined {
  const made = field(value, 'operand') ?? value;
  if (made?.type === 'composite_literal' && (made === value || value?.text.startsWith('&'))) return field(made, 'type');
  const isBuiltIn = value?.type === 'call_expression' && /^(?:new|make)$/.test(field(value, 'function')?.text ?? '');
  return (isBuiltIn && field(value, 'arguments')?.firstNamedChild) || undefined;
}

/** `a, b := f()` takes the parts of one result, and `a, b := x, y` a value each. */
function pairs(names: Node[], values: Node[], type?: Node) {
  return names.map((name, at) =>
    values.length === names.length
      ? bind(name, { type: type ?? typeNamedBy(values[at]), value: values[at] })
      : bind(name, { type, value: values[0], steps: values[0] ? [String(at)] : [] }),
  );
}

const namesOf = (node: Node) => node.childrenForFieldName('name').filter((name) => name.isNamed);

const typedNames: DeclarationRule = (node) =>
  pairs(namesOf(node), field(node, 'value')?.namedChildren ?? [], field(node, 'type'));

const importSpec: DeclarationRule = (node) => {
  const spec = field(node, 'path')?.text.slice(1, -1) ?? '';
  const usualName = /(?:go-)?([\w-]+)(?:[./]v\d+)?$/.exec(spec)?.[1] ?? spec;
  const name = field(node, 'name')?.text ?? usualName;
  return name === '_' ? dependency(spec) : imported(node, name.replace('.', '*'), inModule(spec));
};

const modules: ModuleRules = {
  areFolders: true,
  manifests: [packageManifest('go.mod', /^module\s+"?([^\s"]+)/m)],
  locate(spec, _, project) {
    const packages = project.packages();
    const own = packages.find(({ name }) => `${spec}/`.startsWith(`${name}/`));
    if (own) return joinPaths(own.folder, spec.slice(own.name.length));
    // The workspace may be a part of a module, whose go.mod lies above it.
    const within = `${spec}/`.lastIndexOf(`/${project.rootName}/`);
    const isOwn = packages.length === 0 && within > 0 && spec.includes('.');
    return isOwn ? joinPaths(spec.slice(within + project.rootName.length + 1)) : undefined;
  },
};

const graph: GraphRules = {
  family: 'go',
  modules,
  declarations: {
    function_declaration: functionWith('result'),
    method_declaration: functionWith('result'),
    method_elem: functionWith('result'),
    func_literal: functionWith('result'),
    function_type: functionWith('result'),
    parameter_declaration: typedNames,
    variadic_parameter_declaration: (node) =>
      bind(field(node, 'name'), { type: written(`[]${field(node, 'type')?.text}`, node.startIndex) }),
    type_parameter_declaration: (node) =>
      namesOf(node).map((name) => bind(name, { kind: 'typeParameter', type: field(node, 'type') })),
    var_spec: typedNames,
    short_var_declaration: (node) =>
      pairs(field(node, 'left')?.namedChildren ?? [], field(node, 'right')?.namedChildren ?? []),
    range_clause(node) {
      const names = field(node, 'left');
      const value = field(node, 'right');
      return (
        names &&
        byPosition(names).map(([name, at]) =>
          bind(name, at === '1' ? { type: typeNamedBy(value), value, steps: [INDEX] } : {}),
        )
      );
    },
    type_switch_statement(node) {
      const alias = field(node, 'alias');
      const cases = alias ? node.namedChildren.filter((each) => each.childrenForFieldName('type').length === 1) : [];
      const inCase = (each: Node) =>
        bind(written(alias?.text ?? '', each.startIndex), { type: field(each, 'type'), until: each.endIndex });
      return [bind(alias), ...cases.map(inCase)];
    },
    field_declaration(node, text) {
      const type = field(node, 'type');
      if (field(node, 'name') || !type) return typedNames(node, text);
      // An embedded type adds its methods to the struct, and is also a field with the type's name.
      return [...basesIn([type]), bind(field(type, 'name') ?? type, { type })];
    },
    type_elem: (node) => node.parent?.type === 'interface_type' && basesIn([node]),
    type_spec(node) {
      const type = field(node, 'type');
      return !TYPE_KINDS[type?.type ?? ''] && basesIn([type]);
    },
    type_alias: (node) => basesIn([field(node, 'type')]),
    import_spec: importSpec,
  },
  keywords: `break case chan const continue default defer else false for func go goto if import interface map nil
    package range return select struct switch true type var`,
  callForms: 'generics',
  hasBraceLiterals: true,
  hasStructuralTypes: true,
  outsideStaysOutside: true,
  redeclaresVariables: true,
  embedsBases: true,
  hasSeveralResults: true,
  wrappers: 'new make',
  argumentFunctions: { '': 'append' },
  builtinMethods: 'WriteString WriteHeader ServeHTTP MarshalJSON UnmarshalJSON',
};

export const go: Grammar = {
  wasm: '@vscode/tree-sitter-wasm/wasm/tree-sitter-go.wasm',
  wellKnown: `context Context error fmt http io Reader Writer os sync Mutex time Duration string byte int int64
    bool any`,
  definitions: {
    function_declaration: 'function',
    method_declaration: (node) => {
      const receiver = field(node, 'receiver')?.descendantsOfType('type_identifier')[0];
      return found(field(node, 'name'), 'method', { qualifiers: receiver ? [receiver.text] : [] });
    },
    type_spec: (node) => found(field(node, 'name'), TYPE_KINDS[field(node, 'type')?.type ?? ''] ?? 'type'),
    type_alias: 'type',
  },
  outerDefinitions: {
    const_spec: values('constant'),
    var_spec: values('variable'),
    method_elem: (node) => found(field(node, 'name'), 'method', { declarationOnly: true }),
  },
  closures: 'func_literal',
  comments: 'comment',
  strings: 'interpreted_string_literal raw_string_literal',
  graph,
};
