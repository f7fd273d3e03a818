import type { GraphRules } from '../chunking/grammars/graph-rules';
import { Modules } from './modules';
import type { CodeSymbol, SourceFile } from './source-file';
import type { Sources } from './sources';

/** One use takes a few dozen steps. Code that would take more is generated, or its types go round in circles. */
const MOST_STEPS = 3000;
const DEEPEST_RECURSION = 40;

/** The state that all steps of resolution share, for one version of the index. */
export class Resolver {
  private readonly modulesByFamily = new Map<string, Modules>();
  private readonly memos = new Map<string, Map<unknown, unknown>>();
  private readonly underWay = new Set<unknown>();
  private steps = 0;
  /** How often work was cut short. A result that rests on such work is not remembered. */
  private cuts = 0;

  constructor(
    readonly sources: Sources,
    private readonly rootName: string,
  ) {}

  modulesOf(rules: GraphRules): Modules {
    let modules = this.modulesByFamily.get(rules.family);
    if (!modules) this.modulesByFamily.set(rules.family, (modules = new Modules(this.sources, rules, this.rootName)));
    return modules;
  }

  filesWith(key: string, rules?: GraphRules): SourceFile[] {
    return this.sources.load(this.sources.withKey(key, rules));
  }

  /** The definitions of a name in the files that have the key, and that `from` can name. */
  symbolsWith(key: string, name: string, from: SourceFile): CodeSymbol[] {
    return this.filesWith(key, from.rules).flatMap((file) => file.symbolsByName.get(name) ?? []);
  }

  isUnderWay(subject: unknown): boolean {
    return this.underWay.has(subject);
  }

  /** Does the work, unless it is already being done for that subject or has gone on for too long. */
  once<Result>(subject: unknown, otherwise: Result, work: () => Result): Result {
    const { underWay } = this;
    if (underWay.size === 0) this.steps = 0;
    if (underWay.has(subject) || underWay.size > DEEPEST_RECURSION || ++this.steps > MOST_STEPS) {
      this.cuts++;
      return otherwise;
    }
    underWay.add(subject);
    try {
      return work();
    } finally {
      underWay.delete(subject);
    }
  }

  /** `topic` names what is worked out, and so the type of the result. */
  remember<Result>(topic: string, subject: unknown, work: () => Result): Result {
    let memo = this.memos.get(topic);
    if (!memo) this.memos.set(topic, (memo = new Map()));
    if (memo.has(subject)) return memo.get(subject) as Result;
    const { cuts } = this;
    const result = work();
    if (this.cuts === cuts || this.underWay.size === 0) memo.set(subject, result);
    return result;
  }
}
