import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import { messageOf } from '../../text/errors';
import type { HostMessage, IndexState } from '../../webview/protocol';
import type { Indexes } from '../indexes';
import { modelState } from '../models/model-state';
import { describeStatus } from '../status/wording';
import { editorState } from './active-editor';
import type { ChatDependencies } from './dependencies';
import { suggestQuestions } from './suggestions';

type Fact = Extract<HostMessage, { type: 'index' | 'model' | 'suggestions' | 'editor' }>;

const OUTLINE_FILES = 8;

/** Keeps a visible panel told of what lies around the chat: the index, the model and the active editor. */
export class Surroundings {
  private readonly subscriptions: vscode.Disposable[];
  private readonly told = new Map<Fact['type'], Fact>();
  private readonly lookups = new Map<Fact['type'], AbortController>();
  private phase?: string;

  constructor(
    private readonly view: vscode.WebviewView | vscode.WebviewPanel,
    private readonly dependencies: ChatDependencies,
  ) {
    const { indexes, answerer } = dependencies;
    const followModel = () => this.followModel();
    let wasVisible = view.visible;
    // A tab also reports each change of focus.
    const followAll = () => {
      if (view.visible !== wasVisible) this.followAll();
      wasVisible = view.visible;
    };
    this.subscriptions = [
      'onDidChangeVisibility' in view ? view.onDidChangeVisibility(followAll) : view.onDidChangeViewState(followAll),
      indexes.onDidChange(() => this.followIndex()),
      answerer.keys.onDidChange(followModel),
      vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('codecite') && followModel()),
      // The user may be coming back from starting Ollama.
      vscode.window.onDidChangeWindowState(({ focused, active }) => focused && active && followModel()),
      vscode.window.onDidChangeActiveTextEditor(() => this.followEditor()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.followEditor()),
      vscode.window.onDidChangeTextEditorSelection(() => this.followEditor()),
    ];
  }

  /** Tells everything anew, as to a page that has just loaded. */
  followAll(): void {
    this.told.clear();
    this.phase = undefined;
    this.followIndex();
    this.followModel();
  }

  followModel(): void {
    this.tell('model', async (signal) => ({
      type: 'model',
      model: await modelState(this.dependencies.answerer, signal),
    }));
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
    for (const lookup of this.lookups.values()) lookup.abort();
  }

  private followIndex(): void {
    const { indexes } = this.dependencies;
    this.tell('index', () => ({ type: 'index', index: indexState(indexes) }));
    if (indexes.status.phase === this.phase) return;
    this.phase = indexes.status.phase;
    this.followEditor();
    if (this.phase === 'starting' || this.phase === 'keywords' || indexes.unavailable) return;
    // Once there are questions they stay, rather than change under the pointer whenever a file is saved.
    const shown = this.told.get('suggestions');
    if (shown?.type === 'suggestions' && shown.questions.length > 0) return;
    this.tell('suggestions', async () => ({
      type: 'suggestions',
      questions: suggestQuestions(await indexes.index.outline(OUTLINE_FILES)),
    }));
  }

  private followEditor(): void {
    this.tell('editor', async () => ({
      type: 'editor',
      editor: await editorState(this.dependencies.indexes),
    }));
  }

  /** Of several look-ups of one kind only the latest counts, and only news is sent. */
  private tell(type: Fact['type'], lookUp: (signal: AbortSignal) => Fact | Promise<Fact>): void {
    if (!this.view.visible) return;
    const lookup = new AbortController();
    this.lookups.get(type)?.abort();
    this.lookups.set(type, lookup);
    Promise.resolve(lookUp(lookup.signal)).then(
      (fact) => {
        if (lookup.signal.aborted || isDeepStrictEqual(fact, this.told.get(type))) return;
        this.told.set(type, fact);
        void this.view.webview.postMessage(fact);
      },
      (error) => this.dependencies.log.warn(`Updating the chat's ${type}: ${messageOf(error)}`),
    );
  }
}

function indexState({ unavailable, status }: Indexes): IndexState {
  if (unavailable) return { kind: 'unavailable', text: unavailable.message, action: unavailable.action.title };
  const { title, detail } = describeStatus(status);
  if (status.phase === 'ready') return { kind: 'ready', text: `Index ready: ${detail}` };
  const text = [title, detail].filter(Boolean).join(': ');
  if (status.phase === 'paused') return { kind: 'paused', text };
  return {
    kind: 'working',
    text: ['meaning', 'scans'].includes(status.phase) ? `${text}. You can ask already.` : text,
  };
}
