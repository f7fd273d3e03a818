import * as vscode from 'vscode';
import { trailOfTrace } from '../../answering/trace-trail';
import type { FlowState } from '../../webview/map/protocol';
import { symbolAtCursor } from '../chat/active-editor';
import { offer, showUnavailable } from '../commands';
import type { Indexes } from '../indexes';
import { Tab } from './tab';

const KINDS = {
  flow: {
    title: 'Flow from',
    direction: 'callees',
    none: 'It calls nothing that this project defines.',
  },
  impact: {
    title: 'Affected by',
    direction: 'callers',
    none: 'No call of it was found. It may still be called from outside this folder, or by a name that is made at run time.',
  },
} as const;

const UNSAVED = 'The file has unsaved edits, which the code graph does not know. Save it, and ask again.';

/** The tab of "Show Flow from Here" and "Show What This Affects". */
export class FlowTab {
  private readonly tab: Tab<FlowState>;

  constructor(
    extensionUri: vscode.Uri,
    private readonly indexes: Indexes,
  ) {
    const trail = { kind: 'flow' as const, entries: [], omitted: 0 };
    this.tab = new Tab<FlowState>('codecite.flow', extensionUri, indexes, { kind: 'flow', trail, notices: [] });
  }

  async show(kind: keyof typeof KINDS, editor: vscode.TextEditor | undefined): Promise<void> {
    const { index, unavailable } = this.indexes;
    if (unavailable) return showUnavailable(unavailable);
    const { title, direction, none } = KINDS[kind];

    const reply = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: 'Codecite: following the calls' },
      async () => {
        const symbol = await symbolAtCursor(this.indexes, editor);
        return symbol && index.trace(`${symbol.path}:${symbol.line}`, { direction });
      },
    );
    if (!reply?.symbols.length) {
      const advice = editor?.document.isDirty
        ? UNSAVED
        : 'Put the cursor in a function of an indexed file, or on the name of a function or a type.';
      return void offer('showInformationMessage', `There is no symbol at the cursor. ${advice}`);
    }
    const trail = trailOfTrace(reply, kind);
    const notices = [
      ...(reply.steps.length === 0 ? [none] : []),
      ...reply.notices,
      ...(editor?.document.isDirty ? [UNSAVED] : []),
    ];
    this.tab.update({ trail, notices });
    this.tab.reveal(`${title} ${trail.subject}`, vscode.ViewColumn.Beside);
  }

  dispose(): void {
    this.tab.dispose();
  }
}
