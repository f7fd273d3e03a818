import type { Node } from 'web-tree-sitter';
import { basesIn, bind, imported, inModule, noUses, written, type DeclarationRule } from './declarations';
import { blank, childOfType, field, found, type Found, type Grammar, type DefinitionRule } from './grammar';
import type { GraphRules } from './graph-rules';

/** An operator goes by its symbol, whether written `(<+>)` or `a <+> b`. */
function named(name: Node | undefined, kind: Found['kind'], more?: Partial<Found>): Found | undefined {
  return found(name?.type === 'prefix_id' ? name.firstNamedChild : name, kind, more);
}

const equation: DefinitionRule = (node) =>
  field(node, 'match') && named(field(node, 'name') ?? field(childOfType(node, 'infix'), 'operator'), 'function');

const signature: DefinitionRule = (node) =>
  (field(node, 'names')?.namedChildren ?? [field(node, 'name')]).map((name) =>
    named(name, 'function', { declarationOnly: true }),
  );

const constructor: DefinitionRule = (node, { parent }) =>
  parent === 'type' ? named(field(node, 'name'), 'constant', { leaf: true }) : undefined;

/** A local name may be used before it is bound. */
const localNames = (pattern: Node | undefined) =>
  (pattern?.descendantsOfType('variable') ?? []).map((name) => bind(name, { from: 0 }));

/** What a `let` or a `where` defines counts in the whole of the top-level equation around it. */
const equationScope: DeclarationRule = (node) => {
  const name = field(node, 'name');
  if (!node.parent?.type.endsWith('declarations')) return localNames(name ?? field(node, 'pattern'));
  return [{ what: 'function' }, !!name && { what: 'noUses', extent: name }];
};

const importDeclaration: DeclarationRule = (node) => {
  const spec = field(node, 'module')?.text ?? '';
  const qualifier = imported(node, field(node, 'alias')?.text ?? spec, inModule(spec));
  const listed = /\bhiding\b/.test(node.text) ? undefined : field(node, 'names');
  if (/\bqualified\b/.test(node.text)) return qualifier;
  // `Type(..)` brings in names that it does not list.
  if (!listed || listed.text.includes('..')) return [qualifier, imported(node, '*', inModule(spec))];
  const names = listed.descendantsOfType(['variable', 'name', 'constructor']);
  return [qualifier, ...names.map(({ text }) => imported(node, text, inModule(spec, text)))];
};

const graph: GraphRules = {
  family: 'haskell',
  modules: { locate: (spec, from, project) => project.endingWith(spec.replaceAll('.', '/'), from)[0] },
  declarations: {
    header: noUses,
    imports: noUses,
    signature: noUses,
    data_type: noUses,
    newtype: noUses,
    type_synomym: noUses,
    import: importDeclaration,
    function: equationScope,
    bind: equationScope,
    patterns: localNames,
    alternative: (node) => localNames(field(node, 'pattern')),
    // The methods of a class are names of its module.
    class: (node) => bind(written('*', node.startIndex - 1), { kind: 'wildcard', value: field(node, 'name') }),
    instance: (node) => basesIn([field(node, 'name')]),
  },
  keywords: 'case class data deriving do else if import in instance let module newtype of then type where',
  nameSuffixes: "'",
  callForms: 'juxtaposition',
};

export const haskell: Grammar = {
  wasm: 'tree-sitter-haskell/tree-sitter-haskell.wasm',
  wellKnown: 'IO Maybe Either String Text ByteString Monad Functor Applicative Prelude',
  definitions: {},
  outerDefinitions: {
    function: equation,
    bind: equation,
    signature,
    data_type: 'type',
    newtype: 'type',
    // The grammar spells it so.
    type_synomym: 'type',
    type_family: 'type',
    data_family: 'type',
    prefix: constructor,
    record: constructor,
    gadt_constructor: constructor,
    field_name: (node, { parent }) => (parent ? found(node, 'variable') : undefined),
    class: 'interface',
    instance: (node) => {
      const type = field(node, 'patterns')?.descendantsOfType('name')[0];
      return found(field(node, 'name'), 'scope', { qualifiers: type ? [type.text] : [], hasMethods: true });
    },
  },
  closures: 'match local_binds',
  comments: 'comment haddock',
  strings: 'string quasiquote_body',
  joinsClauses: true,
  // The grammar takes all from an `#else` to its `#endif` for one directive.
  prepare: (text) => text.replace(/^# *(?:if|else|elif|endif).*/gm, blank),
  graph,
};
