import type { Node } from 'web-tree-sitter';
import { EACH } from '../facts/facts';
import {
  basesIn,
  bind,
  byPosition,
  dependency,
  functionWith,
  imported,
  inModule,
  narrowing,
  patternBindings,
  returned,
  variable,
  type DeclarationRule,
} from './declarations';
import { boundNames, field, found, valueKind, type Grammar } from './grammar';
import type { GraphRules } from './graph-rules';
import { folderOf, joinPaths, type ModuleRules } from './module-rules';

const PATTERNS = new Set(['pattern_list', 'tuple_pattern', 'list_pattern', 'list_splat_pattern']);

const partsOf = (node: Node) => (PATTERNS.has(node.type) ? byPosition(node) : undefined);

const assignment: DeclarationRule = (node) => {
  const [target, type, value] = [field(node, 'left'), field(node, 'type'), field(node, 'right')];
  if (target?.type !== 'attribute') return patternBindings(target, { type, value }, partsOf);
  return /^(?:self|cls)\.\w+$/.test(target.text) && bind(field(target, 'attribute'), { kind: 'field', type, value });
};

/** The variable of a comprehension is used before it is bound. */
const loop: DeclarationRule = (node) => {
  const from = node.type === 'for_in_clause' ? 0 : undefined;
  return patternBindings(field(node, 'left'), { value: field(node, 'right'), steps: [EACH], from }, partsOf);
};

const parameters: DeclarationRule = (node) =>
  node.namedChildren.map((parameter) => {
    if (parameter.type === 'identifier') return bind(parameter);
    const isSplat = parameter.type.endsWith('splat_pattern');
    const name = isSplat ? parameter : (field(parameter, 'name') ?? parameter.firstNamedChild);
    if (name?.type !== 'identifier') return bind(name?.firstNamedChild, { value: '#' });
    return bind(name, { type: field(parameter, 'type') });
  });

/** Each imported name, and what it is called here. */
const importedNames = (node: Node) =>
  node.childrenForFieldName('name').map((each) => ({
    name: (field(each, 'name') ?? each).text,
    alias: field(each, 'alias')?.text,
  }));

const imports: DeclarationRule = (node) =>
  importedNames(node).map(({ name, alias }) => {
    // `import a.b` binds `a`.
    const [first = name] = name.split('.');
    if (alias || first === name) return imported(node, alias ?? name, inModule(name));
    return imported(node, first, inModule(first));
  });

const fromImports: DeclarationRule = (node) => {
  const spec = field(node, 'module_name')?.text ?? '';
  if (node.lastNamedChild?.type === 'wildcard_import') return imported(node, '*', inModule(spec));
  return importedNames(node).map(({ name, alias }) => imported(node, alias ?? name, inModule(spec, name)));
};

const modules: ModuleRules = {
  folderFiles: '__init__',
  notImported: /\.ipynb$/i,
  hasSubmodules: true,
  ownSpec: /^\./,
  locate(spec, from, project) {
    const dots = /^\.*/.exec(spec)?.[0].length ?? 0;
    const path = spec.slice(dots).replaceAll('.', '/');
    if (dots > 0) return joinPaths(folderOf(from), '../'.repeat(dots - 1), path);
    const isPackage = (folder: string) => project.hasFile(joinPaths(folder, '__init__.py'));
    // A module inside a package cannot be imported by its bare name: `import json` never means `app/json.py`.
    const top = project.endingWith(path, from).find((module) => !isPackage(module.slice(0, -path.length)));
    const [first, ...rest] = path.split('/');
    return top ?? (first === project.rootName && isPackage('') ? rest.join('/') : undefined);
  },
};

const graph: GraphRules = {
  family: 'python',
  modules,
  declarations: {
    function_definition: functionWith('return_type'),
    lambda: (node) => ({ what: 'function', body: field(node, 'body') }),
    // Its scope lies within the brackets, and the whole is a list.
    list_comprehension: ({ startIndex, endIndex }) => ({
      what: 'function',
      extent: { startIndex: startIndex + 1, endIndex },
    }),
    set_comprehension: functionWith(),
    dictionary_comprehension: functionWith(),
    generator_expression: functionWith(),
    return_statement: returned,
    class_definition: (node) =>
      basesIn(field(node, 'superclasses')?.namedChildren.filter(({ type }) => type !== 'keyword_argument')),
    parameters,
    lambda_parameters: parameters,
    assignment,
    named_expression: variable('name', ''),
    for_statement: loop,
    for_in_clause: loop,
    as_pattern: (node) => bind(field(node, 'alias'), { value: node.firstNamedChild ?? undefined }),
    import_statement: (node, text) => [
      ...[imports(node, text)].flat(),
      ...importedNames(node).map(({ name }) => name.includes('.') && dependency(name)),
    ],
    import_from_statement: fromImports,
  },
  textRules: [narrowing(/\b(?:el)?if isinstance\((?<name>\w+), (?<type>[\w.]+)\)(?=:| and)/g)],
  keywords: `and as assert async await class def del elif else except False finally for from global if import in is
    lambda None nonlocal not or pass raise return True try while with yield`,
  isGetter: /@(?:\w+\.)?(?:cached_)?property\b/,
  self: 'self cls',
  base: 'super',
  constructors: '__init__ __new__',
  wrappers: 'Optional Union type Type ClassVar Final Annotated Awaitable ContextManager AsyncContextManager',
  emptyBases: 'Generic Protocol ABC',
  functionTypes: 'Callable',
  argumentFunctions: {
    '': 'sorted list reversed tuple iter copy.copy copy.deepcopy',
    [EACH]: 'next',
    'enumerate;()': 'enumerate',
  },
  iteratorMethods: '__next__ __iter__ __aiter__',
  loopsOverKeys: true,
  elementMethods: 'get pop popleft setdefault result get_nowait',
  builtinMethods: 'read_text read_bytes write_text write_bytes is_dir is_file set_result set_exception add_argument',
};

export const python: Grammar = {
  wasm: '@vscode/tree-sitter-wasm/wasm/tree-sitter-python.wasm',
  wellKnown: `str bytes int float bool list dict set tuple object os sys json Exception BaseException stdin stdout
    stderr kwargs args`,
  products: 'PyPI CPython PyPy FastAPI NumPy SciPy SymPy',
  definitions: {
    function_definition: (node) => {
      const declarationOnly = field(node, 'body')?.text === '...';
      return found(field(node, 'name'), 'function', { declarationOnly });
    },
    class_definition: 'class',
  },
  outerDefinitions: {
    assignment: (node) =>
      boundNames(field(node, 'left'), (part) => (PATTERNS.has(part.type) ? part.namedChildren : undefined)).map(
        (name) => found(name, valueKind(name.text), { leaf: true }),
      ),
    type_alias_statement: (node) => found(field(node, 'left')?.descendantsOfType('identifier')[0], 'type'),
  },
  comments: 'comment',
  strings: 'string',
  interpolations: 'interpolation',
  preambles: 'decorator',
  docString: /^\s*[ru]?(?:"""|''')/i,
  graph,
};
