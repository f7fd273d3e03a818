import type { Node } from 'web-tree-sitter';
import { childOfType, field, found, qualified, type Found, type Grammar, type Rule } from './grammar';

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

const definingCall: Rule = (node) => {
  const kind = node.text.startsWith('def') ? KINDS.get(field(node, 'target')?.text ?? '') : undefined;
  const name = kind && headOf(node);
  return name && found(name, kind, name.type === 'alias' ? qualified(name.text, '.') : {});
};

const attribute: Rule = (node) => {
  const call = field(node, 'operand');
  const name = field(call, 'target');
  if (!call || !name || !node.text.startsWith('@') || PREAMBLE.test(node.text) || RESERVED_ATTRIBUTE.test(node.text))
    return undefined;
  if (TYPE_ATTRIBUTE.test(name.text)) return found(headOf(call), 'type');
  if (CALLBACK_ATTRIBUTE.test(name.text)) return found(headOf(call), 'function', { declarationOnly: true });
  return found(name, 'constant');
};

export const elixir: Grammar = {
  wasm: 'elixir',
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
};
