import { field, found, valueKind, type Grammar } from './grammar';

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
    assignment: (node) => {
      const target = field(node, 'left');
      const names = target?.type === 'pattern_list' ? target.namedChildren : [target];
      return names.map((name) =>
        name?.type === 'identifier' ? found(name, valueKind(name.text), { leaf: true }) : undefined,
      );
    },
    type_alias_statement: (node) => found(field(node, 'left')?.descendantsOfType('identifier')[0], 'type'),
  },
  comments: 'comment',
  strings: 'string',
  interpolations: 'interpolation',
  preambles: 'decorator',
  docString: /^\s*[ru]?(?:"""|''')/i,
};
