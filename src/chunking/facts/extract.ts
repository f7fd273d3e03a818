// Gathers a file's facts: what its rules declare, and what the scanner reads from its tokens.
import type { Node } from 'web-tree-sitter';
import type { Binding, Declaration, Declared, Extent, FunctionDeclaration } from '../grammars/declarations';
import type { GraphRules } from '../grammars/graph-rules';
import { LONGEST_NAME } from '../limits';
import { overlapping, type Lines, type Span } from '../lines';
import type { Outlined } from '../syntax/outline';
import type { Survey } from '../syntax/survey';
import { noFacts, NOT_CALLED, STEP, UNCOUNTED } from './facts';
import type { BindingFact, Expression, FileFacts, ScopeFact, UseFact } from './facts';
import { scan } from './scanner';
import { symbolFacts, type SymbolNotes } from './symbols';
import { arityOf, typeText } from './written-types';

/** A function's first few returns tell its type as well as all of them. */
const MAX_RETURNS = 4;

export interface ParsedFile {
  root: Node;
  survey: Survey;
  outlined: Outlined[];
  lines: Lines;
  /** Its code as it was written. */
  text: string;
}

/** An expression of the tree, and what to do with it once the scanner has read it. */
interface PendingExpression extends Span {
  onRead(expression: Expression): void;
}

const spanOf = ({ startIndex, endIndex }: Extent): Span => ({ start: startIndex, end: endIndex });
const ascending = (a: number, b: number) => a - b;

/** The facts hold no node, so they outlive the tree. */
export const factsOf = (file: ParsedFile, rules: GraphRules): FileFacts => new Extractor(file, rules).run();

class Extractor {
  private readonly facts = noFacts();
  private readonly notes: SymbolNotes = { bases: [], statics: [], receivers: [] };
  private readonly pendingExpressions: PendingExpression[] = [];
  /**
   * The parameters of closures. Their values are completed once the scanner has found the function that gets the
   * closure.
   */
  private readonly closureParameters: BindingFact[] = [];
  private readonly withoutUses: Span[] = [];
  private readonly declared = new Set<number>();
  private readonly variables = new Set<string>();
  /** The functions around the current node, outermost first. */
  private readonly functions: ScopeFact[] = [];

  constructor(
    private readonly file: ParsedFile,
    private readonly rules: GraphRules,
  ) {}

  run(): FileFacts {
    const { facts, functions, rules } = this;
    const { root, survey, outlined, lines, text } = this.file;
    for (const { node, type } of survey.declaring) {
      while ((functions.at(-1)?.end ?? Infinity) <= node.startIndex) functions.pop();
      this.addAll(rules.declarations[type]?.(node, text), node);
    }
    functions.length = 0;
    for (const [pattern, rule] of rules.textRules ?? []) {
      for (const match of text.matchAll(pattern)) {
        const extent = { startIndex: match.index, endIndex: match.index + match[0].length };
        if (!this.isInert(match.index)) this.addAll(rule(match, root), extent);
      }
    }
    facts.symbols = symbolFacts(outlined, this.notes, rules, lines);
    for (const { at, name, kind } of facts.symbols) {
      this.declared.add(at);
      if (kind === 'function' || (kind === 'method' && rules.hasImplicitSelf)) this.variables.delete(name);
    }
    if (rules.hasOnlyDeclaredUses) facts.uses = this.withDeclaredUses([]);
    else this.readTokens();
    return facts;
  }

  private isInert(at: number): boolean {
    return overlapping(this.file.survey.inert, { start: at, end: at + 1 }).length > 0;
  }

  private lineAt(at: number): number {
    return this.file.lines.rowAt(at) + 1;
  }

  private addAll(found: Declared | Declared[], node: Extent): void {
    if (!Array.isArray(found)) return found ? this.add(found, node) : undefined;
    for (const each of found) if (each) this.add(each, node);
  }

  private add(declaration: Declaration, node: Extent): void {
    const { facts, notes } = this;
    switch (declaration.what) {
      case 'binding':
        return this.addBinding(declaration);
      case 'function':
        return this.addFunction(declaration, node);
      case 'object':
        return void facts.scopes.push({ kind: 'object', ...spanOf(node) });
      case 'return':
        return this.addReturn(this.functions.at(-1), declaration.value);
      case 'base': {
        const { type, of } = declaration;
        return void notes.bases.push({ at: type.startIndex, type: typeText(type), of });
      }
      case 'receiver':
        return void notes.receivers.push({ ...spanOf(declaration.extent), type: typeText(declaration.type) });
      case 'statics':
        return void notes.statics.push(spanOf(node));
      case 'package':
        return void (facts.package = [facts.package ?? [], declaration.name].flat().join('.'));
      case 'dependency':
        return void facts.imports.push({ target: declaration.target, line: this.lineAt(node.startIndex) });
      case 'noUses':
        return void this.withoutUses.push(spanOf(declaration.extent));
      case 'use': {
        const { name, isCall, receiver = '' } = declaration;
        const at = name.startIndex;
        return void facts.uses.push([name.text, at, this.lineAt(at), isCall ? UNCOUNTED : NOT_CALLED, receiver]);
      }
    }
  }

  private addFunction({ result, parameters, label, body, extent }: FunctionDeclaration, node: Extent): void {
    const { startIndex: start, endIndex: end } = extent ?? node;
    const scope: ScopeFact = { kind: 'function', start, end, result: result && typeText(result), label };
    if (parameters) scope.arity = arityOf(parameters);
    this.facts.scopes.push(scope);
    this.functions.push(scope);
    if (body) this.addReturn(scope, body);
  }

  private addReturn(scope: ScopeFact | undefined, value: Extent | Expression): void {
    if (!scope || scope.result) return;
    if (typeof value === 'string') return void (scope.returns ??= []).push([value, scope.end - 1]);
    const { startIndex: start, endIndex: end } = value;
    const onRead = (expression: Expression) => {
      if (expression === '?' || expression === '#') return;
      if ((scope.returns ??= []).length < MAX_RETURNS) scope.returns.push([expression, Math.max(start, end - 1)]);
    };
    this.pendingExpressions.push({ start, end, onRead });
  }

  private addBinding(declaration: Binding): void {
    const { kind, type, value, steps = [], from, until, givenAt, isWholeModule } = declaration;
    const { text: name, startIndex: at } = declaration.name;
    // A rule that reads the text instead of the tree may have matched inside a comment.
    if (name.length > LONGEST_NAME || name === '_' || (this.rules.hasUnparsedStrings && this.isInert(at))) return;
    const binding: BindingFact = { name, at, kind: kind === 'variable' ? undefined : kind, from, until, isWholeModule };
    if (type && steps.length > 0 && givenAt === undefined) {
      // The type of a destructuring pattern is that of the whole value, and the steps lead from it to this name.
      binding.value = ['#', `<${typeText(type)}>`, '0', ...steps].join(STEP);
    } else if (type) binding.type = typeText(type);
    else if (givenAt !== undefined)
      this.closureParameters.push(Object.assign(binding, { givenAt, value: steps.join(STEP) }));
    if (typeof value === 'string') binding.value = value;
    else if (value && !binding.value) {
      const { startIndex: start, endIndex: end } = value;
      binding.from ??= end;
      this.pendingExpressions.push({
        start,
        end,
        onRead: (expression) => (binding.value = [expression, ...steps].join(STEP)),
      });
    }
    if (typeof value === 'string' && (kind === 'import' || kind === 'wildcard' || value.startsWith('"'))) {
      this.facts.imports.push({ target: value, line: this.lineAt(at) });
    } else if (kind === 'variable' || kind === 'typeParameter') {
      this.declared.add(at);
      if (this.functions.length > 0) this.variables.add(name);
    }
    this.facts.bindings.push(binding);
  }

  private readTokens(): void {
    const { facts, pendingExpressions, closureParameters, declared, variables } = this;
    const { text, survey } = this.file;
    const literalEnds = new Map(facts.scopes.map(({ start, end }) => [start, end]));
    const { uses, expressions, callees, loaded } = scan(
      {
        text,
        inert: survey.inert,
        commentStarts: new Set(survey.comments.map(({ start }) => start)),
        declared,
        variables,
        literalEnds,
        expressionEnds: pendingExpressions.map(({ end }) => end).sort(ascending),
        closureStarts: closureParameters.map(({ givenAt = 0 }) => givenAt).sort(ascending),
      },
      this.rules,
    );
    for (const value of pendingExpressions) {
      value.onRead(literalEnds.get(value.start) === value.end ? `@${value.start}` : expressions.get(value.end) || '?');
    }
    for (const binding of closureParameters) {
      const callee = callees.get(binding.givenAt ?? 0);
      if (callee) binding.value = callee + STEP + binding.value;
      else binding.value = binding.givenAt = undefined;
    }
    facts.imports = [...facts.imports, ...loaded];
    facts.uses = this.withDeclaredUses(uses);
  }

  private withDeclaredUses(scanned: UseFact[]): UseFact[] {
    const spans = this.withoutUses.sort((a, b) => a.start - b.start);
    let next = 0;
    const kept = scanned.filter(([, at]) => {
      while ((spans[next]?.end ?? Infinity) <= at) next++;
      return at < (spans[next]?.start ?? Infinity);
    });
    return this.facts.uses.length > 0 ? [...kept, ...this.facts.uses].sort((a, b) => a[1] - b[1]) : kept;
  }
}
