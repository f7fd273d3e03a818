import { field, found, valueKind, type Grammar } from './grammar';

export const bash: Grammar = {
  wasm: 'bash',
  wellKnown: 'PATH HOME PWD IFS OLDPWD BASH_SOURCE stdin stdout stderr',
  definitions: { function_definition: 'function' },
  outerDefinitions: {
    variable_assignment: (node) => {
      const name = field(node, 'name');
      return name?.type === 'variable_name' ? found(name, valueKind(name.text)) : undefined;
    },
  },
  // An assignment before a command holds for that command alone.
  closures: 'command do_group subshell',
  comments: 'comment',
  strings: 'string raw_string ansi_c_string heredoc_body',
  interpolations: 'simple_expansion expansion command_substitution arithmetic_expansion',
};
