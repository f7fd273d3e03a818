import type { Node } from 'web-tree-sitter';
import { field, found, qualified, type Found, type Grammar, type Rule } from './grammar';

const DEFINES_METHODS = /^(?:attr_(?:reader|writer|accessor)|(?:class|[cm]attr)_(?:attribute|reader|accessor))$/;
const DEFINES_ONE_METHOD = /^(?:alias_method|define_method|scope)$/;

const constant = (name: Node | undefined, kind: Found['kind']) =>
  found(name, kind, { ...qualified(name?.text ?? '', '::'), hasMethods: true });

const symbol = (node: Node | undefined) => found(node, 'method', { name: node?.text.replace(/^:/, '') });

const declaringCall: Rule = (node) => {
  const method = field(node, 'method')?.text ?? '';
  const many = DEFINES_METHODS.test(method);
  if (!many && !DEFINES_ONE_METHOD.test(method)) return undefined;
  const names = field(node, 'arguments')?.namedChildren.slice(0, many ? undefined : 1);
  return names?.filter((name) => name.type === 'simple_symbol').map(symbol);
};

export const ruby: Grammar = {
  wasm: 'ruby',
  definitions: {
    module: (node) => constant(field(node, 'name'), 'module'),
    class: (node) => constant(field(node, 'name'), 'class'),
    method: 'function',
    singleton_method: 'method',
  },
  outerDefinitions: {
    assignment: (node) => {
      const name = field(node, 'left');
      if (name?.type !== 'constant' && name?.type !== 'scope_resolution') return undefined;
      const makesClass = /^(?:(?:Struct|Class)\.new|Data\.define)\b/.test(field(node, 'right')?.text ?? '');
      return constant(name, makesClass ? 'class' : 'constant');
    },
    alias: (node) => symbol(field(node, 'name')),
    call: declaringCall,
  },
  comments: 'comment',
  strings: 'string heredoc_body regex string_array',
  interpolations: 'interpolation',
};
