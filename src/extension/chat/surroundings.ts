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

type StateMessage = Extract<HostMessage, { type: 'index' | 'model' | 'suggestions' | 'editor' }>;

const OUTLINE_FILES = 8;

/** Keeps a visible panel up to date on the index, the model and the active editor. */
export class Surroundings {
  private readonly subscriptions: vscode.Disposable[];
  private readonly lastSent = new Map<StateMessage['type'], StateMessage>();
  private readonly lookups = new Map<StateMessage['type'], AbortController>();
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

  /** Sends the whole state again, as for a page that has just loaded. */
  followAll(): void {
    this.lastSent.clear();
    this.phase = undefined;
    this.followIndex();
    this.followModel();
  }

  followModel(): void {
    this.sendIfChanged('model', async (signal) => ({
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
    this.sendIfChanged('index', () => ({ type: 'index', index: indexState(indexes) }));
    if (indexes.status.phase === this.phase) return;
    this.phase = indexes.status.phase;
    this.followEditor();
    if (this.phase === 'starting' || this.phase === 'keywords' || indexes.unavailable) return;
    // Once there are questions they stay, rather than change under the pointer whenever a file is saved.
    const shown = this.lastSent.get('suggestions');
    if (shown?.type === 'suggestions' && shown.questions.length > 0) return;
    this.sendIfChanged('suggestions', async () => ({
      type: 'suggestions',
      questions: suggestQuestions(await indexes.index.outline(OUTLINE_FILES)),
    }));
  }

  private followEditor(): void {
    this.sendIfChanged('editor', async () => ({
      type: 'editor',
      editor: await editorState(this.dependencies.indexes),
    }));
  }

  /** Of several look-ups of one kind only the latest counts, and a result is sent only if it has changed. */
  private sendIfChanged(
    type: StateMessage['type'],
    lookUp: (signal: AbortSignal) => StateMessage | Promise<StateMessage>,
  ): void {
    if (!this.view.visible) return;
    const lookup = new AbortController();
    this.lookups.get(type)?.abort();
    this.lookups.set(type, lookup);
    Promise.resolve(lookUp(lookup.signal)).then(
      (message) => {
        if (lookup.signal.aborted || isDeepStrictEqual(message, this.lastSent.get(type))) return;
        this.lastSent.set(type, message);
        void this.view.webview.postMessage(message);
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
