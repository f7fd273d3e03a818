import type { Node } from 'web-tree-sitter';
import type { Binding, Declaration, GraphRules, Written } from '../grammars/graph-rules';
import { LONGEST_NAME } from '../limits';
import { overlapping, type Lines, type Span } from '../lines';
import type { Outlined } from '../syntax/outline';
import type { Survey } from '../syntax/survey';
import { noFacts, STEP, type BindingFact, type Expression, type FileFacts, type ScopeFact } from './facts';
import { scan } from './scanner';
import { symbolFacts } from './symbols';

const LONGEST_TYPE = 300;
/** A function's first few returns tell its type as well as all of them. */
const MOST_RETURNS = 4;
const MANY_ARGUMENTS = 99;
const OPTIONAL_PARAMETER = /=/;
const REST_PARAMETER = /\.\.\.|^(?:params|vararg)\b|\*$/;

/** An expression of the tree, and what to do with it once the scanner has read it. */
interface Awaited extends Span {
  take(expression: Expression): void;
}

/** The facts of a parsed file. `text` is its code as it was written. They hold no node, so they outlive the tree. */
export function factsOf(
  survey: Survey,
  outlined: Outlined[],
  rules: GraphRules,
  lines: Lines,
  text: string,
): FileFacts {
  const facts = noFacts();
  const awaited: Awaited[] = [];
  const bases: { at: number; type: string }[] = [];
  const statics: Span[] = [];
  const declared = new Set<number>();
  const variables = new Set<string>();
  const functions: ScopeFact[] = [];

  const awaitValue = ({ startIndex, endIndex }: Pick<Node, 'startIndex' | 'endIndex'>, take: Awaited['take']) =>
    awaited.push({ start: startIndex, end: endIndex, take });

  function addReturn(scope: ScopeFact | undefined, value: Node): void {
    if (!scope || scope.result) return;
    const at = value.startIndex;
    awaitValue(value, (expression) => {
      if (expression !== '?' && (scope.returns ??= []).length < MOST_RETURNS) scope.returns.push([expression, at]);
    });
  }

  function addBinding({ kind, name: { text: name, startIndex: at }, type, value, steps = [], from }: Binding): void {
    if (name.length > LONGEST_NAME || name === '_') return;
    const binding: BindingFact = { name, at, kind: kind === 'variable' ? undefined : kind, from };
    // The type of a pattern is that of the whole, from which the steps lead on.
    if (type && steps.length > 0) binding.value = ['#', `<${typeText(type)}>`, '0', ...steps].join(STEP);
    else if (type) binding.type = typeText(type);
    if (typeof value === 'string') binding.value = value;
    else if (value && !binding.value) {
      binding.from ??= value.endIndex;
      awaitValue(value, (expression) => (binding.value = [expression, ...steps].join(STEP)));
    }
    if (typeof value === 'string' && (kind === 'import' || kind === 'wildcard' || value.startsWith('"'))) {
      facts.imports.push({ target: value, line: lines.rowAt(at) + 1 });
    } else if (kind === 'variable' || kind === 'typeParameter') {
      declared.add(at);
      if (functions.length > 0) variables.add(name);
    }
    facts.bindings.push(binding);
  }

  function add(declaration: Declaration, node: Node): void {
    const start = node.startIndex;
    switch (declaration.what) {
      case 'binding': {
        // A rule that reads text may have met a comment.
        const at = declaration.name.startIndex;
        const isInert = rules.hasUnparsedStrings && overlapping(survey.inert, { start: at, end: at + 1 }).length > 0;
        return isInert ? undefined : addBinding(declaration);
      }
      case 'function': {
        const { result, parameters, body, end = node.endIndex } = declaration;
        const scope: ScopeFact = { kind: 'function', start, end, result: result && typeText(result) };
        if (parameters) scope.arity = arityOf(parameters);
        facts.scopes.push(scope);
        functions.push(scope);
        return body && addReturn(scope, body);
      }
      case 'object':
        return void facts.scopes.push({ kind: 'object', start, end: node.endIndex });
      case 'return':
        return addReturn(functions.at(-1), declaration.value);
      case 'base':
        return void bases.push({ at: declaration.type.startIndex, type: typeText(declaration.type) });
      case 'statics':
        return void statics.push({ start, end: node.endIndex });
      case 'package':
        return void (facts.package = [facts.package ?? [], declaration.name].flat().join('.'));
      case 'dependency':
        return void facts.imports.push({ target: declaration.target, line: lines.rowAt(start) + 1 });
    }
  }

  for (const { node, type } of survey.declaring) {
    while ((functions.at(-1)?.end ?? Infinity) <= node.startIndex) functions.pop();
    const found = rules.declarations[type]?.(node, text);
    if (Array.isArray(found)) for (const each of found) void (each && add(each, node));
    else if (found) add(found, node);
  }

  facts.symbols = symbolFacts(outlined, { bases, statics }, rules, lines);
  for (const { at, name, kind } of facts.symbols) {
    declared.add(at);
    if (kind === 'function') variables.delete(name);
  }
  const { uses, expressions, loaded } = scan(
    {
      text,
      inert: survey.inert,
      commentStarts: new Set(survey.comments.map(({ start }) => start)),
      declared,
      variables,
      expressionEnds: awaited.map(({ end }) => end).sort((a, b) => a - b),
    },
    rules,
  );
  const literalEnds = new Map(facts.scopes.map(({ start, end }) => [start, end]));
  for (const value of awaited) {
    value.take(literalEnds.get(value.start) === value.end ? `@${value.start}` : expressions.get(value.end) || '?');
  }
  return { ...facts, uses, imports: [...facts.imports, ...loaded] };
}

function arityOf(parameters: Node[]): [number, number] {
  const texts = parameters.flatMap((node) => (node.isExtra || node.text === 'void' ? [] : node.text));
  const required = texts.filter((text) => !OPTIONAL_PARAMETER.test(text) && !REST_PARAMETER.test(text));
  return [required.length, texts.some((text) => REST_PARAMETER.test(text)) ? MANY_ARGUMENTS : texts.length];
}

/** A type on one line, with each object type as `@` and its position. */
function typeText({ text, startIndex }: Written): string {
  if (!/[{\n;]/.test(text)) return text.slice(0, LONGEST_TYPE);
  let [result, depth] = ['', 0];
  for (const { 0: token, index } of text.matchAll(/\/\/.*|\/\*[^]*?\*\/|[{}]|[^{}/]+/g)) {
    if (token === '{' && depth++ === 0) result += ` @${startIndex + index}`;
    else if (token === '}') depth--;
    else if (depth === 0 && token[0] !== '/') result += token.replace(/[\s;]+/g, ' ');
    if (result.length > LONGEST_TYPE) break;
  }
  return result.slice(0, LONGEST_TYPE);
}
