import * as vscode from 'vscode';
import type { ChatStore } from '../../chats/chat-store';
import { offer } from '../commands';
import { withoutIcons } from '../literal';
import { count } from '../../webview/labels';
import { exportChat } from './exports';
import type { Session } from './session';

interface ChatRow extends vscode.QuickPickItem {
  id: string;
  title: string;
}

const button = (icon: string, tooltip: string) => ({ iconPath: new vscode.ThemeIcon(icon), tooltip });
const RENAME = button('edit', 'Rename');
const EXPORT = button('export', 'Export as Markdown');
const DELETE = button('trash', 'Delete');

/** Lists the saved chats. Returns whether one was opened. */
export async function showHistory(store: ChatStore, session: Session): Promise<boolean> {
  for (let first = true; ; first = false) {
    const { chats, problems } = await store.list();
    if (first) for (const problem of problems) void offer('showWarningMessage', problem);
    const picked = await pickChat(
      chats.map(({ id, title, updated, turns }) => {
        const when = new Date(updated).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
        const description = `${count(turns, 'question')} · ${when}${id === session.conversation.chatId ? ' · open' : ''}`;
        return { id, title, label: withoutIcons(title), description, buttons: [RENAME, EXPORT, DELETE] };
      }),
    );
    if (!picked) return false;
    const { row, button } = picked;
    if (button === RENAME) await rename(store, row);
    else if (button === DELETE) await remove(store, session, row);
    else {
      const chat = await store.load(row.id);
      if (!chat) throw new Error(`The chat "${row.title}" was deleted in another window.`);
      if (button === EXPORT) await exportChat(chat);
      else if (chat.id !== session.conversation.chatId || !session.conversation.running) await session.open(chat.id);
      return button !== EXPORT;
    }
  }
}

function pickChat(rows: ChatRow[]): Promise<{ row: ChatRow; button?: vscode.QuickInputButton } | undefined> {
  const picker = vscode.window.createQuickPick<ChatRow>();
  picker.title = 'Codecite: Chat History';
  picker.placeholder = rows.length > 0 ? 'Open a chat of this workspace' : 'This workspace has no saved chats yet';
  picker.items = rows;
  return new Promise<Awaited<ReturnType<typeof pickChat>>>((resolve) => {
    picker.onDidAccept(() => resolve(picker.activeItems[0] && { row: picker.activeItems[0] }));
    picker.onDidTriggerItemButton(({ item, button }) => resolve({ row: item, button }));
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  }).finally(() => picker.dispose());
}

async function rename(store: ChatStore, { id, title }: ChatRow): Promise<void> {
  const typed = await vscode.window.showInputBox({
    title: 'Rename Chat',
    value: title,
    validateInput: (typed) => (typed.trim() ? undefined : 'Type a title.'),
  });
  if (typed) await store.rename(id, typed.trim());
}

async function remove(store: ChatStore, session: Session, { id, title }: ChatRow): Promise<void> {
  const options = { modal: true, detail: 'This cannot be undone.' };
  if (!(await vscode.window.showWarningMessage(`Delete the chat "${title}"?`, options, 'Delete'))) return;
  if (id === session.conversation.chatId) await session.open();
  await store.delete(id);
}
