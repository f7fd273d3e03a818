import * as vscode from 'vscode';
import { clearHighlight, highlightLines } from '../highlight';
import type { Indexes } from '../indexes';
import { revealPassage, type Place } from '../open-passage';

const allTabs = () => vscode.window.tabGroups.all.flatMap((group) => group.tabs);

/** Tab objects are made anew when a group changes, so a tab is known by its group and its file. */
function keyOf({ group, input }: vscode.Tab): string | undefined {
  const showsFile = input instanceof vscode.TabInputText || input instanceof vscode.TabInputNotebook;
  return showsFile ? `${group.viewColumn} ${input.uri.toString()}` : undefined;
}

/** Shows places in the editor while a list is open, and can put the editor back as it was. */
export class Preview {
  private readonly tabsBefore = new Set(allTabs().map(keyOf));
  private readonly group = vscode.window.tabGroups.activeTabGroup;
  private readonly activeTab = this.group.activeTab;
  /** A preview takes this tab's place. */
  private readonly replacedInput = this.group.tabs.find((tab) => tab.isPreview)?.input;
  private readonly topLine = vscode.window.activeTextEditor?.visibleRanges[0]?.start;
  private readonly selections = vscode.window.activeTextEditor?.selections;
  private readonly opened = new Set<string | undefined>();
  private wanted?: Place;
  private showing: Promise<void> = Promise.resolve();

  constructor(private readonly indexes: Indexes) {}

  /** Places that are passed over while another is still opening are never opened. */
  show(place: Place): void {
    this.wanted = place;
    this.showing = this.showing.then(async () => {
      if (this.wanted !== place) return;
      const options = { preserveFocus: true, viewColumn: this.group.viewColumn };
      // A file that has gone is reported if the user picks it.
      const shown = await revealPassage(this.indexes, place, options).catch(() => undefined);
      // The list covers the top of the editor.
      shown?.editor.revealRange(shown.range, vscode.TextEditorRevealType.InCenter);
      if (shown) highlightLines(shown.editor, shown.range);
      const tab = vscode.window.tabGroups.activeTabGroup.activeTab;
      if (tab) this.opened.add(keyOf(tab));
      // A notebook's tab may become the active one only later.
      this.opened.add(`${this.group.viewColumn} ${this.indexes.uriOf(place.path)?.toString()}`);
    });
  }

  /** Keeps the active tab, and closes the others that were opened only as previews. */
  async keep(open: () => Promise<void>): Promise<void> {
    await this.stop();
    await open();
    await this.closeOpened((tab) => !tab.isActive);
  }

  /** Takes no focus: the list may have been closed by another one that has it now. */
  async restore(): Promise<void> {
    await this.stop();
    if (this.opened.size === 0) return;
    await this.closeOpened(() => true);
    const { viewColumn } = this.group;
    const input = this.activeTab?.input;
    if (this.replacedInput instanceof vscode.TabInputText && this.replacedInput !== input) {
      await vscode.window.showTextDocument(this.replacedInput.uri, { viewColumn, preserveFocus: true });
    }
    if (input instanceof vscode.TabInputText) {
      const editor = await vscode.window.showTextDocument(input.uri, { viewColumn, preserveFocus: true });
      if (this.selections) editor.selections = this.selections;
      // Revealing a line at the top leaves a margin above it, so this scrolls by the difference.
      const lines = (this.topLine?.line ?? 0) - (editor.visibleRanges[0]?.start.line ?? 0);
      const scroll = { to: lines < 0 ? 'up' : 'down', by: 'line', value: Math.abs(lines) };
      if (lines !== 0) await vscode.commands.executeCommand('editorScroll', scroll);
    } else if (vscode.window.tabGroups.activeTabGroup.activeTab?.label !== this.activeTab?.label) {
      const position = vscode.window.tabGroups.activeTabGroup.tabs.findIndex(
        (tab) => tab.label === this.activeTab?.label,
      );
      if (position >= 0) await vscode.commands.executeCommand('workbench.action.openEditorAtIndex', position);
    }
  }

  private async stop(): Promise<void> {
    this.wanted = undefined;
    await this.showing;
    clearHighlight();
  }

  private async closeOpened(mayClose: (tab: vscode.Tab) => boolean): Promise<void> {
    const ours = allTabs().filter((tab) => {
      const key = keyOf(tab);
      return key && this.opened.has(key) && !this.tabsBefore.has(key) && !tab.isDirty && mayClose(tab);
    });
    await vscode.window.tabGroups.close(ours, true);
  }
}
