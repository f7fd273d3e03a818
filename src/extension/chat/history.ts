import * as vscode from 'vscode';
import type { Chat } from '../../answering/answer';
import { findInChat } from '../../chats/chat-search';
import type { ChatStore } from '../../chats/chat-store';
import { offer } from '../commands';
import { asRowDetail, withoutIcons } from '../literal';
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
    const { chats, problems } = await store.loadAll();
    if (first) for (const problem of problems) void offer('showWarningMessage', problem);
    const picked = await pickChat((query) => chats.flatMap((chat) => rowOf(chat, query, session) ?? []));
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

function rowOf(chat: Chat, query: string, session: Session): ChatRow | undefined {
  const found = findInChat(chat, query);
  if (!found) return undefined;
  const { id, title, updated, turns } = chat;
  const when = new Date(updated).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  return {
    id,
    title,
    label: withoutIcons(title),
    description: `${count(turns.length, 'question')} · ${when}${id === session.conversation.chatId ? ' · open' : ''}`,
    detail: found.excerpt && asRowDetail(found.excerpt),
    buttons: [RENAME, EXPORT, DELETE],
    alwaysShow: true,
  };
}

function pickChat(
  rowsFor: (query: string) => ChatRow[],
): Promise<{ row: ChatRow; button?: vscode.QuickInputButton } | undefined> {
  const picker = vscode.window.createQuickPick<ChatRow>();
  const rows = rowsFor('');
  picker.title = 'Codecite: Chat History';
  picker.placeholder =
    rows.length > 0
      ? "Search the questions and answers of this workspace's chats"
      : 'This workspace has no saved chats yet';
  picker.items = rows;
  picker.matchOnDetail = true;
  picker.onDidChangeValue((query) => (picker.items = rowsFor(query)));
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
