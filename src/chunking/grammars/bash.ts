import { dependency, functionWith, written, type DeclarationRule, type Declared } from './declarations';
import { field, found, valueKind, type Grammar } from './grammar';
import type { GraphRules } from './graph-rules';

/** Commands that are given the name of a function to run. */
const RUNS_ARGUMENT = new Set('trap run time exec command eval complete xargs export'.split(' '));

const command: DeclarationRule = (node) => {
  const name = field(node, 'name');
  if (!name || !/^[\w:.-]+$/.test(name.text)) return undefined;
  if (name.text === 'source' || name.text === '.' || name.text === 'load') {
    // The start of the path is usually computed, so only its literal end is kept.
    const path = /[\w./-]+(?=["']?$)/.exec(field(node, 'argument')?.text ?? '')?.[0];
    return !!path && dependency(path.replace(/^\//, ''));
  }
  const given = RUNS_ARGUMENT.has(name.text) ? node.childrenForFieldName('argument').slice(0, 2) : [];
  const passed = given.map(({ text, startIndex }) => written(text.replace(/^["']|["']$/g, ''), startIndex));
  return [
    { what: 'use', name, isCall: true },
    ...passed.map((each): Declared => /^\w[\w:.-]*$/.test(each.text) && { what: 'use', name: each, isCall: false }),
  ];
};

const graph: GraphRules = {
  family: 'bash',
  declarations: { function_definition: functionWith(), command },
  hasOnlyDeclaredUses: true,
};

export const bash: Grammar = {
  wasm: '@vscode/tree-sitter-wasm/wasm/tree-sitter-bash.wasm',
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
  graph,
};
