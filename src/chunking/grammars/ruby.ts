import type { Node } from 'web-tree-sitter';
import {
  basesIn,
  bind,
  dependency,
  closureParameter,
  narrowing,
  returned,
  written,
  type DeclarationRule,
  type Declared,
} from './declarations';
import { field, found, qualified, type Found, type Grammar, type DefinitionRule } from './grammar';
import type { GraphRules } from './graph-rules';

const DEFINES_METHODS = /^(?:attr_(?:reader|writer|accessor)|(?:class|[cm]attr)_(?:attribute|reader|accessor))$/;
const DEFINES_ONE_METHOD = /^(?:alias_method|define_method|scope)$/;

const constant = (name: Node | undefined, kind: Found['kind']) =>
  found(name, kind, { ...qualified(name?.text ?? '', '::'), hasMethods: true });

const symbol = (node: Node | undefined) => found(node, 'method', { name: node?.text.replace(/^:/, '') });

const declaringCall: DefinitionRule = (node) => {
  const method = field(node, 'method')?.text ?? '';
  const many = DEFINES_METHODS.test(method);
  if (!many && !DEFINES_ONE_METHOD.test(method)) return undefined;
  const names = field(node, 'arguments')?.namedChildren.slice(0, many ? undefined : 1);
  return names?.filter((name) => name.type === 'simple_symbol').map(symbol);
};

/** A method's result is its last expression. */
const method: DeclarationRule = (node) => ({
  what: 'function',
  body: field(node, 'body')?.lastNamedChild ?? undefined,
});

const parameters: DeclarationRule = (node) =>
  node.namedChildren.map((each) => bind(field(each, 'name') ?? each, { value: field(each, 'value') }));

const blockParameters: DeclarationRule = (node) =>
  node.namedChildren.map((each, at, all) =>
    bind(field(each, 'name') ?? each, closureParameter(node.parent ?? node, at, all.length)),
  );

const assigned: DeclarationRule = (node) => {
  const [target, value] = [field(node, 'left'), field(node, 'right')];
  if (target?.type === 'left_assignment_list') return target.namedChildren.map((name) => bind(name));
  if (target?.type === 'instance_variable') return bind(target, { kind: 'field', value });
  return (target?.type === 'identifier' || target?.type === 'constant') && bind(target, { value });
};

const directive: DeclarationRule = (node, text) => {
  const start = text.slice(node.startIndex, node.startIndex + 200);
  if (/^(?:include|extend|prepend)[ (]/.test(start)) return basesIn(field(node, 'arguments')?.namedChildren);
  if (/^attr_(?:reader|accessor)\b/.test(start)) {
    const names = field(node, 'arguments')?.namedChildren ?? [];
    return names.map((extent) => ({ what: 'function', extent, body: extent.text.replace(':', '@') }));
  }
  const spec = /^(?:require(?:_relative)?|autoload)[ (](?::\w+, *)?["']([^"'\n]+)/.exec(start)?.[1];
  return !!spec && dependency(spec);
};

/** Most symbols are data. After these words they name methods. */
const METHOD_BY_SYMBOL =
  /(?<![\w.])(?:method|send|public_send|validate|helper_method|with:|(?:before|after|around)_\w+)[ (]:\w+[?!]?(?:, :\w+[?!]?)*/g;

const methodsBySymbol = ({ 0: text, index }: RegExpExecArray): Declared[] =>
  Array.from(text.matchAll(/(?<=[ (]:)\w+[?!]?/g), (name) => ({
    what: 'use',
    name: written(name[0], index + name.index),
    isCall: false,
  }));

const graph: GraphRules = {
  family: 'ruby',
  declarations: {
    method,
    singleton_method: method,
    block: () => ({ what: 'function' }),
    do_block: () => ({ what: 'function' }),
    return: returned,
    singleton_class: () => ({ what: 'statics' }),
    superclass: (node) => basesIn(node.namedChildren),
    method_parameters: parameters,
    block_parameters: blockParameters,
    lambda_parameters: parameters,
    exception_variable: (node) => bind(node.firstNamedChild),
    assignment: assigned,
    operator_assignment: assigned,
    call: directive,
  },
  textRules: [
    [METHOD_BY_SYMBOL, methodsBySymbol],
    narrowing(/\b(?:els)?if (?<name>\w+)\.(?:is_a|kind_of)\?[ (](?<type>[\w:]+)/g),
  ],
  keywords: `alias and begin break case class def defined? do else elsif end ensure false for if in module next nil not
    or redo rescue retry return then true unless until when while yield`,
  memberOperators: '. &. ::',
  namePrefixes: '@',
  nameSuffixes: '?!',
  callForms: 'always',
  isStatic: /\bdef +\w+\.$/,
  self: 'self',
  base: 'super',
  hasImplicitSelf: true,
  constructors: 'initialize',
  instantiator: 'new',
  baseCallsSameMethod: true,
  keepsStaticsApart: true,
  selfMethods: 'dup clone freeze tap',
  elementMethods: 'first last fetch pop shift find detect sample',
  hasOpenTypes: true,
  freeNames: 'anywhere',
  builtinMethods: `to_s to_a to_h to_i to_str to_sym to_hash to_ary to_json each_pair each_key each_value has_key?
    respond_to? is_a? kind_of? start_with? end_with? method_missing respond_to_missing?`,
};

export const ruby: Grammar = {
  wasm: '@vscode/tree-sitter-wasm/wasm/tree-sitter-ruby.wasm',
  wellKnown: 'Object String Symbol Integer Array Hash Proc IO Kernel Enumerable Comparable StandardError',
  products: 'RubyGems JRuby RSpec',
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
  graph,
};
