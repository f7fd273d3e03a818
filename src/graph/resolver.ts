import type { GraphRules } from '../chunking/grammars/graph-rules';
import { Modules } from './modules';
import type { CodeSymbol, SourceFile } from './source-file';
import type { Sources } from './sources';

/** One use takes a few dozen steps. Code that would take more than this is generated, or has cyclic types. */
const MAX_STEPS = 3000;
const DEEPEST_RECURSION = 40;

/** The state that all steps of resolution share, for one version of the index. */
export class Resolver {
  private readonly modulesByFamily = new Map<string, Modules>();
  private readonly memos = new Map<string, Map<unknown, unknown>>();
  private readonly inProgress = new Set<unknown>();
  private steps = 0;
  /** How often work was cut short. A result that rests on such work is not remembered. */
  private abortCount = 0;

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

  isInProgress(subject: unknown): boolean {
    return this.inProgress.has(subject);
  }

  /**
   * Does the work, or returns `otherwise` if it is already in progress for that subject, nests too deep or took too
   * many steps.
   */
  withCycleGuard<Result>(subject: unknown, otherwise: Result, work: () => Result): Result {
    const { inProgress } = this;
    if (inProgress.size === 0) this.steps = 0;
    if (inProgress.has(subject) || inProgress.size > DEEPEST_RECURSION || ++this.steps > MAX_STEPS) {
      this.abortCount++;
      return otherwise;
    }
    inProgress.add(subject);
    try {
      return work();
    } finally {
      inProgress.delete(subject);
    }
  }

  /** Memoizes the work by topic and subject. `topic` names what is computed, so all its results must have one type. */
  remember<Result>(topic: string, subject: unknown, work: () => Result): Result {
    let memo = this.memos.get(topic);
    if (!memo) this.memos.set(topic, (memo = new Map()));
    if (memo.has(subject)) return memo.get(subject) as Result;
    const { abortCount } = this;
    const result = work();
    if (this.abortCount === abortCount || this.inProgress.size === 0) memo.set(subject, result);
    return result;
  }
}
