import type { Node } from 'web-tree-sitter';
import { segmentsOf, STEP } from '../facts/facts';
import {
  basesIn,
  dependency,
  imported,
  inModule,
  noUses,
  written,
  type DeclarationRule,
  type Declared,
} from './declarations';
import { childOfType, field, found, qualified, type Found, type Grammar, type DefinitionRule } from './grammar';
import type { GraphRules } from './graph-rules';

const KINDS = new Map<string, Found['kind']>([
  ['defmodule', 'module'],
  ['defprotocol', 'interface'],
  ['defimpl', 'scope'],
  ...['def', 'defp', 'defdelegate', 'defguard', 'defguardp', 'defn'].map((word) => [word, 'function'] as const),
  ...['defmacro', 'defmacrop'].map((word) => [word, 'macro'] as const),
]);
const TYPE_ATTRIBUTE = /^(?:typep?|opaque)$/;
const CALLBACK_ATTRIBUTE = /^(?:macro)?callback$/;
/** Attributes that describe the definition below them. */
const PREAMBLE = /^@(?:doc|typedoc|spec|impl|deprecated|since|tag)\b/;
const RESERVED_ATTRIBUTE =
  /^@(?:moduledoc|moduletag|behaviour|derive|enforce_keys|compile|dialyzer|before_compile|after_compile|optional_callbacks|external_resource)\b/;

/** The name in `f`, `f(a)`, `f(a) when a > 0` or `f(a) :: b`. */
function headOf(call: Node): Node | undefined {
  let head = childOfType(call, 'arguments')?.firstNamedChild ?? undefined;
  while (head?.type === 'binary_operator') {
    const operator = field(head, 'operator');
    if (operator?.text !== 'when' && operator?.text !== '::') return operator;
    head = field(head, 'left');
  }
  const name = head?.type === 'call' ? field(head, 'target') : head;
  return name && /^(?:identifier|alias)$/.test(name.type) && name.text !== 'unquote' ? name : undefined;
}

const definingCall: DefinitionRule = (node) => {
  const kind = node.text.startsWith('def') ? KINDS.get(field(node, 'target')?.text ?? '') : undefined;
  const name = kind && headOf(node);
  return name && found(name, kind, name.type === 'alias' ? qualified(name.text, '.') : {});
};

const attribute: DefinitionRule = (node) => {
  const call = field(node, 'operand');
  const name = field(call, 'target');
  if (!call || !name || !node.text.startsWith('@') || PREAMBLE.test(node.text) || RESERVED_ATTRIBUTE.test(node.text))
    return undefined;
  if (TYPE_ATTRIBUTE.test(name.text)) return found(headOf(call), 'type');
  if (CALLBACK_ATTRIBUTE.test(name.text)) return found(headOf(call), 'function', { declarationOnly: true });
  return found(name, 'constant');
};

const moduleAt = (path: string) => inModule('', ...segmentsOf(path)).replace(`"${STEP}__MODULE__`, '__MODULE__');

/** `alias A.B`, `alias A.B, as: C` or `alias A.{B, C}`. */
function aliases(node: Node): Declared[] {
  const [, path = '', list, name] = /^alias\s+([\w.]*\w)(?:\.\{([^}]*)\}|,\s*as:\s*(\w+))?/.exec(node.text) ?? [];
  const paths = list?.split(',').map((each) => `${path}.${each.trim()}`) ?? [path];
  return paths.map((each) => imported(node, name ?? segmentsOf(each).at(-1) ?? '', moduleAt(each)));
}

/** In Elixir, every declaration is a call. */
const declaringCall: DeclarationRule = (node, text) => {
  const [, word = '', path = ''] = /^(\w+)[ (]([\w.]*)/.exec(text.slice(node.startIndex, node.startIndex + 200)) ?? [];
  if (word === 'alias') return aliases(node);
  if (word === 'require') return dependency(path);
  if (word === 'import' || word === 'use') return /^[A-Z]/.test(path) && imported(node, '*', moduleAt(path));
  if (word === 'behaviour' || word === 'defimpl') return basesIn([written(path, node.startIndex)]);
  if (/^(?:spec|typep?|opaque|(?:macro)?callback)$/.test(word) && text[node.startIndex - 1] === '@')
    return noUses(node, text);
  const name = (KINDS.get(word) === 'function' || KINDS.get(word) === 'macro') && headOf(node);
  if (!name) return undefined;
  const [, to, renamed = name.text] =
    (word === 'defdelegate' && /\bto: ([\w.]+)(?:,\s*as: :(\w+[?!]?))?/.exec(node.text)) || [];
  return [
    { what: 'function' },
    { what: 'noUses', extent: name },
    !!to && { what: 'use', name: written(renamed, name.endIndex), isCall: true, receiver: segmentsOf(to).join(STEP) },
  ];
};

const graph: GraphRules = {
  family: 'elixir',
  declarations: { call: declaringCall },
  keywords: `after alias and case catch cond def defdelegate defimpl defmacro defmacrop defmodule defp defprotocol defstruct
    do else end false fn for if import in nil not or quote require rescue true unless unquote use when with`,
  nameSuffixes: '?!',
  callForms: 'captures',
  self: '__MODULE__',
};

export const elixir: Grammar = {
  wasm: 'tree-sitter-elixir/tree-sitter-elixir.wasm',
  wellKnown: 'Enum Map List Keyword String Kernel GenServer Supervisor Agent Task',
  definitions: { call: definingCall },
  outerDefinitions: { unary_operator: attribute },
  comments: 'comment',
  strings: 'string charlist sigil',
  interpolations: 'interpolation',
  preambles: 'unary_operator',
  preambleText: PREAMBLE,
  docString: /^\s*@(?:module|type)?doc /,
  joinsClauses: true,
  graph,
};
