import type { Node } from 'web-tree-sitter';
import { EACH, LIST, segmentsOf, STEP } from '../facts/facts';
import {
  basesIn,
  bind,
  byPosition,
  closureParameter,
  imported,
  inModule,
  patternBindings,
  variable,
  type DeclarationRule,
} from './declarations';
import { field, found, type Found, type Grammar } from './grammar';
import type { GraphRules } from './graph-rules';

const value = (kind: Found['kind']) => (node: Node) => {
  const name = field(node, 'pattern');
  return name?.type === 'identifier' ? found(name, kind) : undefined;
};

const functionNode: DeclarationRule = (node) => {
  const body = field(node, 'body');
  const last = body?.type.endsWith('block') ? body.lastNamedChild : body;
  return { what: 'function', result: field(node, 'return_type'), body: last ?? undefined };
};

function partsOf(node: Node): [Node | undefined, string?][] | undefined {
  if (node.type === 'tuple_pattern') return byPosition(node);
  if (node.type !== 'case_class_pattern') return undefined;
  const step = node.text.startsWith('Some(') ? EACH : '?';
  return node.childrenForFieldName('pattern').map((part) => [part, step]);
}

const values: DeclarationRule = (node) =>
  patternBindings(
    field(node, 'pattern') ?? field(node, 'name'),
    { type: field(node, 'type'), value: field(node, 'value') },
    partsOf,
  );

const lambda: DeclarationRule = (node) => {
  const list = field(node, 'parameters');
  const parameters = list?.type === 'bindings' ? list.namedChildren : [list];
  const bindings = parameters.map((each, at) =>
    bind(field(each, 'name') ?? each, { type: field(each, 'type'), ...closureParameter(node, at, parameters.length) }),
  );
  return [{ what: 'function' }, ...bindings];
};

const importDeclaration: DeclarationRule = (node) => {
  const [, prefix = '', list = ''] = /^import\s+([^{]*)\.\{?([^}]*)/.exec(node.text) ?? [];
  const path = segmentsOf(prefix);
  // A path that starts with a capital starts at an object in scope, and not at the root.
  const pathTo = (...names: string[]) =>
    /^[A-Z]/.test(prefix) ? [...path, ...names].join(STEP) : inModule('', ...path, ...names);
  const bindings = list.split(',').map((selector) => {
    const [name = '', alias = name] = selector.trim().split(/\s*=>\s*|\s+as\s+/);
    return name === '_' || name === '*' ? imported(node, '*', pathTo()) : imported(node, alias, pathTo(name));
  });
  return [...bindings, { what: 'noUses', extent: node }];
};

const graph: GraphRules = {
  family: 'jvm',
  declarations: {
    package_clause: (node) => ({ what: 'package', name: field(node, 'name')?.text ?? '' }),
    import_declaration: importDeclaration,
    function_definition: functionNode,
    function_declaration: functionNode,
    lambda_expression: lambda,
    instance_expression: (node) => node.lastNamedChild?.type === 'template_body' && { what: 'object' },
    extends_clause: (node) => basesIn(node.childrenForFieldName('type').filter(({ isNamed }) => isNamed)),
    type_definition: (node) => basesIn([field(node, 'type')]),
    extension_definition(node) {
      const type = field(field(node, 'parameters')?.firstNamedChild, 'type');
      return !!type && { what: 'receiver', type, extent: node };
    },
    type_parameters: (node) =>
      node.childrenForFieldName('name').map((name) => {
        const bound = name.nextNamedSibling;
        return bind(name, {
          kind: 'typeParameter',
          type: bound?.type === 'upper_bound' ? field(bound, 'type') : undefined,
        });
      }),
    parameter: variable('name', 'type', ''),
    class_parameter: variable('name', 'type', ''),
    typed_pattern: variable('pattern', 'type', ''),
    val_definition: values,
    var_definition: values,
    val_declaration: values,
    enumerator: ({ text, firstNamedChild, lastNamedChild }) =>
      patternBindings(
        firstNamedChild,
        { value: lastNamedChild ?? undefined, steps: text.includes('<-') ? [EACH] : [] },
        partsOf,
      ),
  },
  keywords: `abstract case catch class def do else extends false final finally for given if implicit import lazy match new
    null object override package private protected return sealed then throw trait true try using val var while with yield`,
  callForms: 'blocks bare generics',
  self: 'this',
  base: 'super',
  hasImplicitSelf: true,
  constructors: 'apply',
  redeclaresVariables: true,
  argumentFunctions: { [LIST]: 'List Seq Vector Set Some Option' },
  elementMethods: 'head last get getOrElse next',
  selfMethods: 'copy',
  builtinMethods: 'toString hashCode isEmpty nonEmpty flatMap getOrElse foldLeft mkString toList toSeq',
};

/** A method without a parameter list runs when it is read. */
const method = (node: Node) =>
  found(field(node, 'name'), 'function', {
    declarationOnly: !field(node, 'body'),
    isGetter: !field(node, 'parameters'),
  });

export const scala: Grammar = {
  wasm: 'tree-sitter-scala/tree-sitter-scala.wasm',
  wellKnown: 'Any Unit String Int Option Some None Either List Seq Map Future',
  definitions: {
    class_definition: 'class',
    object_definition: 'class',
    package_object: 'module',
    trait_definition: 'interface',
    enum_definition: 'enum',
    simple_enum_case: 'constant',
    full_enum_case: 'class',
    function_definition: method,
    function_declaration: method,
  },
  outerDefinitions: {
    val_definition: value('constant'),
    var_definition: value('variable'),
    given_definition: 'constant',
    type_definition: 'type',
  },
  closures: 'block indented_block case_block lambda_expression',
  comments: 'comment block_comment',
  strings: 'string interpolated_string',
  interpolations: 'interpolation',
  preambles: 'annotation',
  graph,
};
