import { boundNames, field, found, valueKind, type Grammar } from './grammar';

const PATTERNS = new Set(['pattern_list', 'tuple_pattern', 'list_pattern', 'list_splat_pattern']);

export const python: Grammar = {
  wasm: 'python',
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
};
