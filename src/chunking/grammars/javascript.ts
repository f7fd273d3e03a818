import type { Node } from 'web-tree-sitter';
import { DOCUMENTED, EACH, type Published } from '../facts/facts';
import { moduleNameOf } from '../facts/name-keys';
import {
  basesIn,
  bind,
  byPosition,
  dependency,
  functionWith,
  closureParameter,
  imported,
  inModule,
  narrowing,
  patternBindings,
  returned,
  written,
  type DeclarationRule,
  type Written,
} from './declarations';
import {
  boundNames,
  childOfType,
  field,
  found,
  qualified,
  type Found,
  type Grammar,
  type DefinitionRule,
  type Surroundings,
} from './grammar';
import type { GraphRules } from './graph-rules';
import { folderOf, joinPaths, packageManifest, type ModuleRules } from './module-rules';

const FUNCTIONS = new Set(['arrow_function', 'function_expression', 'generator_function']);
const WRAPPERS = new Set([
  'parenthesized_expression',
  'as_expression',
  'satisfies_expression',
  'assignment_expression',
]);
/**
 * Calls that return a wrapped form of the function they are given. They are listed by name, because their syntax is
 * that of `map` or `setTimeout`.
 */
const DECORATING_CALL =
  /^(?:use\w*(?:Callback|Fn|Event)(?:Ref)?|memo|forwardRef|observer|(?:use)?(?:debounce|throttle)\w*|memoize\w*|once|curry|cache|action|flow|promisify|catchAsync|\w*asyncHandler|createAsyncThunk)$/i;
/** Each link of `a = b = ...` looks for the value, so a long chain would take quadratic time. */
const DEEPEST_WRAPPING = 8;
const IMPORT = /^\(?(?:await )?(?:require|import)\(/;
const NO_CONTAINER = new Set(['module', 'exports', 'prototype', 'this', 'window', 'globalThis']);

/** The value that a call wraps: the `f` of `useCallback(f)`, `f.bind(this)` or `useMemo(() => f)`. */
function wrappedValueOf(call: Node): Node | undefined {
  const callee = field(call, 'function');
  const name = (callee?.type === 'identifier' ? callee : field(callee, 'property'))?.text ?? '';
  if (name === 'bind') return field(callee, 'object');
  if (name !== 'useMemo' && !DECORATING_CALL.test(name)) return undefined;
  const given = field(call, 'arguments')?.namedChildren.find(
    ({ type }) => FUNCTIONS.has(type) || type === 'call_expression',
  );
  return name === 'useMemo' ? field(given, 'body') : given;
}

/** Whether a name that is assigned this value is a function or a class. Undefined for a plain variable. */
function kindOfValue(value: Node | undefined): 'function' | 'class' | undefined {
  for (let depth = 0; value && depth <= DEEPEST_WRAPPING; depth++) {
    const { type } = value;
    if (type === 'call_expression') value = wrappedValueOf(value);
    else if (WRAPPERS.has(type)) value = field(value, 'right') ?? value.firstNamedChild ?? undefined;
    else if (type === 'class') return type;
    else return FUNCTIONS.has(type) ? 'function' : undefined;
  }
  return undefined;
}

function partsOfPattern(node: Node): (Node | undefined)[] | undefined {
  if (node.type === 'pair_pattern') return [field(node, 'value')];
  if (node.type.endsWith('assignment_pattern')) return [field(node, 'left')];
  return /^(?:object|array|rest)_pattern$/.test(node.type) ? node.namedChildren : undefined;
}

const variables: DefinitionRule = (node, { local }) =>
  node.namedChildren.flatMap((declarator) => {
    const value = field(declarator, 'value');
    const kind = kindOfValue(value);
    if (!kind && (local || IMPORT.test(value?.text ?? '') || node.parent?.type.startsWith('for'))) return undefined;
    const name = field(declarator, 'name');
    const plainKind = node.firstChild?.type === 'const' ? 'constant' : 'variable';
    const end = declarator.endIndex;
    if (name?.type === 'identifier')
      return found(name, kind ?? plainKind, { end, leaf: value?.type === 'assignment_expression' });
    // Like an import, `const { useState } = React` only borrows names that are defined elsewhere.
    if (local || (value?.type === 'identifier' && node.parent?.type !== 'export_statement')) return undefined;
    return boundNames(name, partsOfPattern).map((each) => found(each, plainKind, { end, leaf: true }));
  });

/** `export default () => …` in `load-config.js` is `loadConfig`, as those who import it would call it. */
function mainExport(value: Node | undefined, { local, path }: Surroundings): Found | undefined {
  const kind = kindOfValue(value);
  if (!value || !kind || value.type === 'assignment_expression') return undefined;
  const ownName = field(value, 'name');
  if (ownName) return kind === 'class' ? found(ownName, kind) : undefined;
  // `memo(function Row() {})` wraps a function that has a name of its own.
  if (local || (value.type === 'call_expression' && field(wrappedValueOf(value), 'name'))) return undefined;
  const name = moduleNameOf(path).replace(/[^\p{L}\p{N}_$]+(.?)/gu, (_, next: string, at: number) =>
    at > 0 ? next.toUpperCase() : next,
  );
  return { name, kind, row: value.startPosition.row, at: value.startIndex, isUnnamed: true };
}

/** `exports.x = ...`, `proto.x = function`, `A.prototype.x = function`. */
const assignment: DefinitionRule = (node, surroundings) => {
  const { local } = surroundings;
  const [target, value] = [field(node, 'left'), field(node, 'right')];
  if (target?.type !== 'member_expression' || !/^[\w$.#]+$/.test(target.text)) return undefined;
  const kind = kindOfValue(value);
  if (target.text === 'module.exports') return mainExport(value, surroundings);
  const exported = !local && /^(?:module\.)?exports\.[\w$]+$/.test(target.text);
  if (!kind && (!exported || value?.type === 'identifier' || IMPORT.test(value?.text ?? ''))) return undefined;
  const { name, qualifiers = [] } = qualified(target.text, '.');
  const owners = qualifiers.filter((owner) => !NO_CONTAINER.has(owner));
  return found(target, kind === 'function' && owners.length ? 'method' : (kind ?? 'constant'), {
    name,
    qualifiers: owners,
    leaf: value?.type === 'assignment_expression',
  });
};

function member(name: Node | undefined, kind: Found['kind'], more?: Partial<Found>): Found | undefined {
  if (name?.type === 'computed_property_name') return undefined;
  return found(name?.type === 'string' ? name.firstNamedChild : name, kind, more);
}

const classField: DefinitionRule = (node) =>
  member(field(node, 'name') ?? field(node, 'property'), kindOfValue(field(node, 'value')) ?? 'variable');

/** `key: () => ...` is a method as much as `key() {...}`, also in the object that a store or a factory returns. */
const property: DefinitionRule = (node) => {
  const kind = kindOfValue(field(node, 'value'));
  return kind && member(field(node, 'key'), kind === 'class' ? kind : 'method');
};

/**
 * A named function expression is a definition only at the top level or when it is returned. Elsewhere it goes by the
 * name that it is assigned to, or is only a callback.
 */
const namedExpression: DefinitionRule = (node, { local, parent }) => {
  const name = field(node, 'name');
  return name && ((!local && !parent) || node.parent?.type === 'return_statement')
    ? found(name, 'function')
    : undefined;
};

const signature: DefinitionRule = (node) => member(field(node, 'name'), 'function', { declarationOnly: true });

function stepsInPattern(node: Node): [Node | undefined, string?][] | undefined {
  const { type } = node;
  if (type === 'array_pattern') return byPosition(node);
  if (type === 'assignment_pattern') return [[field(node, 'left')]];
  if (type === 'rest_pattern') return [[node.firstNamedChild ?? undefined]];
  if (type !== 'object_pattern') return undefined;
  return node.namedChildren.map((part) => {
    if (part.type === 'pair_pattern') return [field(part, 'value'), field(part, 'key')?.text];
    const name = field(part, 'left') ?? part;
    return [name, part.type === 'rest_pattern' ? undefined : name.text];
  });
}

const LONGEST_HEAD = 120;

/** The type that the doc comment above a function gives in a tag. `at` lies on the function's first line. */
function documentedType(text: string, at: number, tag: string, name = ''): Written | undefined {
  const head = text.slice(Math.max(0, at - LONGEST_HEAD), at);
  const lineStart = head.lastIndexOf('\n');
  if (!head.endsWith('*/', lineStart) && !head.endsWith('*/\r', lineStart)) return undefined;
  const comment = text.slice(text.lastIndexOf('/*', at - head.length + lineStart), at);
  const tags = [...comment.matchAll(/@(param|return)s? +\{([^{}\n]+)\} *\[?([\w$.]*)/g)];
  const type = tags.find((each) => each[1] === tag && (!name || each[3] === name))?.[2];
  return type ? written(DOCUMENTED + type, at) : undefined;
}

const functionNode: DeclarationRule = (node, text) => {
  const body = node.type === 'arrow_function' ? field(node, 'body') : undefined;
  return [
    {
      what: 'function',
      result: field(node, 'return_type') ?? documentedType(text, node.startIndex, 'return'),
      body: body?.type === 'statement_block' ? undefined : body,
    },
    body && bind(field(node, 'parameter'), closureParameter(node, 0, 1)),
  ];
};

/** What stands before the parameters of a function that is an argument. */
const CLOSURE_HEAD = /(?:^|[(,])\s*(?:async\s*)?(?:function\s*)?$/;

const parameters: DeclarationRule = (node, text) =>
  !text.startsWith('()', node.startIndex) &&
  node.namedChildren.flatMap((parameter, at, all) => {
    const [pattern, type] = [field(parameter, 'pattern') ?? parameter, field(parameter, 'type')];
    if (pattern.type === 'this') return bind(pattern, { type });
    const isProperty = type && /^(?:@.*\s)?(?:private|protected|public|readonly)\s/.test(parameter.text);
    const value = type ? undefined : (field(parameter, 'value') ?? field(parameter, 'right'));
    const source = { type: type ?? documentedType(text, node.startIndex, 'param', pattern.text), value };
    const closure =
      !type && CLOSURE_HEAD.test(text.slice(Math.max(0, node.startIndex - 20), node.startIndex)) && node.parent;
    return [
      ...patternBindings(pattern, closure ? closureParameter(closure, at, all.length) : source, stepsInPattern),
      isProperty && bind(pattern, { kind: 'field', type }),
    ];
  });

const propertyWith =
  (name: string): DeclarationRule =>
  (node) =>
    bind(field(node, name), { type: field(node, 'type'), value: field(node, 'value') });

const assigned: DeclarationRule = (node) => {
  const [target, value] = [field(node, 'left'), field(node, 'right')];
  if (target?.type === 'identifier') return bind(target, { value });
  const [, owner, name] = /^(this|exports|module|module\.exports)\.([\w$#]+)$/.exec(target?.text ?? '') ?? [];
  if (!name || (owner === 'module' && name !== 'exports')) return undefined;
  const kind = owner === 'this' ? 'field' : 'export';
  return bind(written(owner === 'module' ? 'default' : name, node.startIndex), {
    kind,
    value,
    isWholeModule: owner === 'module' || undefined,
  });
};

/** A plain key, with a value that is no literal. Tables of data have many pairs, so they are read from the text. */
const KEY_OF_CODE = /([A-Za-z_$][\w$]*):\s*(?![\s"'`\d-]|(?:true|false|null|undefined)\b)/y;

const pair: DeclarationRule = (node, text) => {
  KEY_OF_CODE.lastIndex = node.startIndex;
  const key = KEY_OF_CODE.exec(text)?.[1];
  const startIndex = KEY_OF_CODE.lastIndex;
  return !!key && bind(written(key, node.startIndex), { value: { startIndex, endIndex: node.endIndex } });
};

const specOf = (node: Node) => field(node, 'source')?.text.slice(1, -1);

const importStatement: DeclarationRule = (node) => {
  const required = childOfType(node, 'import_require_clause');
  const spec = specOf(required ?? node) ?? '';
  if (required) return imported(node, required.firstNamedChild?.text ?? '', inModule(spec));
  const clause = childOfType(node, 'import_clause');
  if (!clause) return dependency(spec);
  return clause.namedChildren.flatMap((part) => {
    if (part.type === 'identifier') return imported(node, part.text, inModule(spec, 'default'));
    if (part.type === 'namespace_import') return imported(node, part.lastNamedChild?.text ?? '', inModule(spec));
    return part.namedChildren.map((each) => {
      const name = field(each, 'name')?.text;
      return !!name && imported(each, field(each, 'alias')?.text ?? name, inModule(spec, name));
    });
  });
};

const exportStatement: DeclarationRule = (node) => {
  const declaration = field(node, 'declaration');
  const exportedAs = (name: string, value: Node | string | undefined) =>
    bind(written(name, node.startIndex), { kind: 'export', value });
  if (declaration) {
    const isDefault = declaration.previousSibling?.type === 'default';
    return isDefault && exportedAs('default', field(declaration, 'name')?.text);
  }
  const [spec, clause] = [specOf(node), childOfType(node, 'export_clause', 'namespace_export')];
  if (!clause) return spec ? imported(node, '*', inModule(spec)) : exportedAs('default', field(node, 'value'));
  if (clause.type === 'namespace_export') return exportedAs(clause.lastNamedChild?.text ?? '', inModule(spec ?? ''));
  return clause.namedChildren.map((each) => {
    const name = field(each, 'name')?.text;
    return !!name && exportedAs(field(each, 'alias')?.text ?? name, spec ? inModule(spec, name) : name);
  });
};

const EXTENSION_OR_INDEX = /(?:\/index)?\.(?:[cm]?[jt]sx?|vue|svelte)$|\/index$/;
const ALIASED_SPEC = /^(?:[@~#$]|\$lib|src)\//;

/** The `paths` of a tsconfig.json, which may have comments and so is not parsed as JSON. */
function pathAliases(text: string): Published[] {
  const base = /"baseUrl"\s*:\s*"([^"]*)"/.exec(text)?.[1] ?? '';
  const paths = /"paths"\s*:\s*\{([^}]*)/.exec(text)?.[1] ?? '';
  return Array.from(
    paths.matchAll(/"([^"*]+?)(?:\/\*)?"\s*:\s*\[\s*"([^"*]*)\*?"/g),
    ({ 1: name = '', 2: path = '' }) => ({
      name,
      folder: joinPaths(base, path.replace(EXTENSION_OR_INDEX, '')),
    }),
  );
}

const modules: ModuleRules = {
  folderFiles: 'index',
  loaders: 'require import',
  ownSpec: /^(?:\.|[@~#]\/)/,
  manifests: [
    packageManifest('package.json', /"name"\s*:\s*"([^"]+)"/),
    { file: 'tsconfig.json', read: pathAliases },
    { file: 'tsconfig.base.json', read: pathAliases },
    { file: 'tsconfig.app.json', read: pathAliases },
    { file: 'jsconfig.json', read: pathAliases },
  ],
  locate(written, from, project) {
    const spec = written.replace(EXTENSION_OR_INDEX, '');
    if (spec.startsWith('.')) return joinPaths(folderOf(from), spec);
    const isModule = (path: string) => project.hasModule(path);
    // Several packages of a workspace may give one alias, each for its own files.
    const isAround = ({ folder }: Published) => Number(from.startsWith(folderOf(folder)));
    const own = [...project.packages(), { name: project.rootName, folder: '' }]
      .filter(({ name }) => `${spec}/`.startsWith(`${name}/`))
      .sort((a, b) => isAround(b) - isAround(a))
      .flatMap(({ name, folder }) => ['src', 'lib', ''].map((part) => joinPaths(folder, part, spec.slice(name.length))))
      .find(isModule);
    if (own !== undefined) return own;
    // A path from a root that the bundler knows, as in `@/api/client` or `api/client`.
    const isPath = ALIASED_SPEC.test(spec) || /^[^@:]+\//.test(spec);
    return isPath ? project.endingWith(spec.replace(ALIASED_SPEC, ''), from).find(isModule) : undefined;
  },
};

/** `A.prototype = Object.create(B.prototype)`, `inherits(A, B)` and their like. */
const PROTOTYPE_CHAIN =
  /^(?:([\w$]+)\.prototype = (?:Object\.create\(|new )|(?:\w+\.)?(?:inherits|setPrototypeOf)\(([\w$]+)(?:\.prototype)?, )([\w$.]+)/gm;

const graph: GraphRules = {
  family: 'javascript',
  modules,
  declarations: {
    ...Object.fromEntries(
      [...FUNCTIONS, 'function_declaration', 'generator_function_declaration', 'method_definition'].map((type) => [
        type,
        functionNode,
      ]),
    ),
    return_statement: returned,
    formal_parameters: parameters,
    variable_declarator: (node) =>
      patternBindings(field(node, 'name'), { type: field(node, 'type'), value: field(node, 'value') }, stepsInPattern),
    for_in_statement: (node) =>
      patternBindings(field(node, 'left'), { value: field(node, 'right'), steps: [EACH] }, stepsInPattern),
    catch_clause: (node) => bind(field(node, 'parameter')),
    assignment_expression: assigned,
    field_definition: propertyWith('property'),
    object: () => ({ what: 'object' }),
    pair,
    spread_element: (node, text) =>
      !'(['.includes(text[node.startIndex - 1] ?? '') &&
      node.parent?.type === 'object' &&
      bind(written('*', node.startIndex), { kind: 'wildcard', value: node.firstNamedChild ?? undefined }),
    shorthand_property_identifier: (node) => bind(node, { value: node }),
    class_heritage: (node) =>
      basesIn(node.namedChildren.flatMap((part) => (part.type === 'implements_clause' ? part.namedChildren : part))),
    import_statement: importStatement,
    export_statement: exportStatement,
  },
  textRules: [
    narrowing(/\bif \((?<name>[\w$]+) instanceof (?<type>[\w$.]+)(?=\)| &&)/g),
    [
      PROTOTYPE_CHAIN,
      ({ 1: subtype, 2: subtypeArgument, 3: base = '', index }) => ({
        what: 'base',
        type: written(base.replace('.prototype', ''), index),
        of: subtype ?? subtypeArgument,
      }),
    ],
  ],
  keywords: `as async await case catch class const delete do else export extends false for from function if import in
    instanceof let new null of return satisfies switch throw true typeof undefined var void while yield`,
  memberOperators: '. ?.',
  namePrefixes: '#',
  nameCharacters: '$',
  callForms: 'tags bound',
  isStatic: /\bstatic\s+(?:\w+\s+)*$/,
  isGetter: /\bget\s+$/,
  self: 'this',
  base: 'super',
  constructors: 'constructor',
  hasStructuralTypes: true,
  functionsCanBeMembers: true,
  functionsCanBeTypes: true,
  prototype: 'prototype',
  applyMethods: 'call apply',
  callbacksTakeIndex: true,
  argumentFunctions: { '': 'Object.freeze', 'values;()': 'Object.values', 'entries;()': 'Object.entries' },
  freeNames: 'scripts',
  wrappers: 'Promise PromiseLike Awaited Readonly Partial Required NonNullable Omit Pick',
  elementMethods: 'get at pop shift find findLast',
  builtinMethods: `toString toJSON valueOf forEach indexOf startsWith endsWith hasOwnProperty addEventListener
    removeEventListener removeListener setHeader getHeader getTime toLowerCase toUpperCase`,
};

const typedGraph: GraphRules = {
  ...graph,
  declarations: {
    ...graph.declarations,
    ...Object.fromEntries(
      ['function_signature', 'method_signature', 'abstract_method_signature', 'function_type'].map((type) => [
        type,
        functionWith('return_type'),
      ]),
    ),
    public_field_definition: propertyWith('name'),
    property_signature: propertyWith('name'),
    object_type: () => ({ what: 'object' }),
    type_parameter: (node) => bind(field(node, 'name'), { kind: 'typeParameter', type: field(node, 'constraint') }),
    extends_type_clause: (node) => basesIn(node.namedChildren),
    type_alias_declaration: (node) => basesIn([field(node, 'value')]),
  },
  hasTypeArguments: true,
};

export const javascript: Grammar = {
  wasm: '@vscode/tree-sitter-wasm/wasm/tree-sitter-javascript.wasm',
  wellKnown: `Object Array String Number Boolean Function Promise Map Set Date RegExp Error JSON Math Buffer URL
    URLSearchParams FormData Blob ArrayBuffer XMLHttpRequest fetch console window document process`,
  products: 'JavaScript ECMAScript CoffeeScript CommonJS',
  definitions: {
    function_declaration: 'function',
    generator_function_declaration: 'function',
    class_declaration: 'class',
    method_definition: (node) => member(field(node, 'name'), 'method'),
    field_definition: classField,
    lexical_declaration: variables,
    variable_declaration: variables,
    assignment_expression: assignment,
    pair: property,
    function_expression: namedExpression,
    export_statement: (node, surroundings) => mainExport(field(node, 'value'), surroundings),
  },
  closures: 'arrow_function function_expression generator_function statement_block',
  comments: 'comment',
  strings: 'string template_string regex jsx_text',
  interpolations: 'template_substitution',
  preambles: 'decorator',
  graph,
};

export const typescript: Grammar = {
  ...javascript,
  wasm: '@vscode/tree-sitter-wasm/wasm/tree-sitter-typescript.wasm',
  products: 'TypeScript',
  definitions: {
    ...javascript.definitions,
    abstract_class_declaration: 'class',
    interface_declaration: 'interface',
    type_alias_declaration: 'type',
    enum_declaration: 'enum',
    internal_module: 'module',
    module: (node) => member(field(node, 'name'), 'module'),
    public_field_definition: classField,
    function_signature: signature,
    abstract_method_signature: signature,
  },
  outerDefinitions: { method_signature: signature },
  graph: typedGraph,
};

export const tsx: Grammar = { ...typescript, wasm: '@vscode/tree-sitter-wasm/wasm/tree-sitter-tsx.wasm' };
