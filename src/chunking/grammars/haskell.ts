import type { Node } from 'web-tree-sitter';
import { blank, childOfType, field, found, type Found, type Grammar, type Rule } from './grammar';

/** An operator goes by its symbol, whether written `(<+>)` or `a <+> b`. */
function named(name: Node | undefined, kind: Found['kind'], more?: Partial<Found>): Found | undefined {
  return found(name?.type === 'prefix_id' ? name.firstNamedChild : name, kind, more);
}

const equation: Rule = (node) =>
  field(node, 'match') && named(field(node, 'name') ?? field(childOfType(node, 'infix'), 'operator'), 'function');

const signature: Rule = (node) =>
  (field(node, 'names')?.namedChildren ?? [field(node, 'name')]).map((name) =>
    named(name, 'function', { declarationOnly: true }),
  );

const constructor: Rule = (node, { parent }) =>
  parent === 'type' ? named(field(node, 'name'), 'constant', { leaf: true }) : undefined;

export const haskell: Grammar = {
  wasm: 'haskell',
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
};
