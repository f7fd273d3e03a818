import type * as vscode from 'vscode';
import type { Answer, Turn } from '../../answering/answer';
import { messageOf } from '../../text/errors';
import type { HostMessage } from '../../webview/protocol';
import { goToPassage, openPassage } from '../open-passage';
import { currentLines } from './current-lines';
import type { ChatDependencies } from './dependencies';
import { labelOf } from './mentions';
import { nameTargets, type NameTarget } from './name-targets';
import { nextQuestions } from './next-questions';
import type { Session } from './session';

/** Finds the links and the next questions of the open chat's finished answers, the last one first. */
export class LeadFinder {
  private targets = new WeakMap<Answer, NameTarget[]>();
  private work: Promise<void> = Promise.resolve();
  /** Whether the links were looked up before all files were indexed, and so must be looked up again. */
  private needsRefresh = false;
  private readonly subscription: vscode.Disposable;

  constructor(
    private readonly dependencies: ChatDependencies,
    private readonly session: Session,
    private readonly post: (message: HostMessage) => void,
  ) {
    this.subscription = dependencies.indexes.onDidChange(
      () => this.needsRefresh && !this.isIndexing() && this.postAll(),
    );
  }

  postAll(): void {
    this.needsRefresh = false;
    this.targets = new WeakMap();
    this.postNew();
  }

  postNew(): void {
    this.work = this.work
      .then(() => this.postPending())
      .catch((error) => this.dependencies.log.warn(`Finding an answer's links: ${messageOf(error)}`));
  }

  async open(turnId: string, link: number, options: vscode.TextDocumentShowOptions): Promise<void> {
    const { indexes } = this.dependencies;
    const answer = this.session.turn(turnId)?.answer;
    const target = answer && this.targets.get(answer)?.[link];
    if (!target) return;
    const [path = target.path] = await indexes.currentPaths(target.path);
    const { definition, line } = target;
    if (!line) return void (await goToPassage(indexes, { path, startLine: 1, endLine: 1 }, options));
    const now =
      definition && (await indexes.index.definitions(labelOf(definition))).filter((each) => each.path === path);
    const saved = now?.length === 1 && now[0] ? now[0].line : line;
    const lines = await currentLines(path, { startLine: saved, endLine: saved }, this.dependencies);
    await openPassage(indexes, { path, ...lines }, options);
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private isIndexing(): boolean {
    const { status, unavailable } = this.dependencies.indexes;
    return status.phase === 'starting' || status.phase === 'keywords' || unavailable !== undefined;
  }

  /** The last of the finished turns that have not been looked at. */
  private nextTurn(): Turn | undefined {
    const { turns, running } = this.session.conversation;
    return turns.findLast(({ id, answer }) => id !== running?.turnId && !this.targets.has(answer));
  }

  private async postPending(): Promise<void> {
    const { index, unavailable } = this.dependencies.indexes;
    if (!this.nextTurn()) return;
    this.needsRefresh ||= this.isIndexing();
    if (unavailable) return;
    const files = await index.files();
    for (let turn = this.nextTurn(); turn; turn = this.nextTurn()) {
      const targets = await nameTargets(turn.answer, files, index);
      const { turns } = this.session.conversation;
      const named = targets.flatMap(({ definition }) => (definition ? labelOf(definition) : []));
      const questions = turns.at(-1)?.id === turn.id ? await nextQuestions(turns, named, index) : [];
      if (this.session.turn(turn.id)?.answer !== turn.answer) continue;
      this.targets.set(turn.answer, targets);
      const links = targets.map(({ text, path, line }) => ({ text, place: line ? `${path}:${line}` : path }));
      this.post({ type: 'leads', turnId: turn.id, leads: { links, questions } });
    }
  }
}
