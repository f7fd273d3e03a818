import path from 'node:path';
import { messageOf } from '../text/errors';
import type { Chat, Turn } from '../answering/answer';
import { chatSchema } from './chat-schema';
import { cutText } from '../answering/gather/passages';
import { StoredJson, storedNames } from './stored-json';

const FORMAT = 1;
const LONGEST_TITLE = 80;

interface ChatSummary extends Omit<Chat, 'turns'> {
  turns: number;
}

/** The chats of one workspace, a file each. Any number of windows may share the folder. */
export class ChatStore {
  constructor(private readonly directory: string) {}

  /** Newest first. `problems` has a sentence for each file that cannot be opened. */
  async list(): Promise<{ chats: ChatSummary[]; problems: string[] }> {
    const { chats, problems } = await this.loadAll();
    return { chats: chats.map((chat) => ({ ...chat, turns: chat.turns.length })), problems };
  }

  /** As `list`, with their turns. */
  async loadAll(): Promise<{ chats: Chat[]; problems: string[] }> {
    const chats: Chat[] = [];
    const problems: string[] = [];
    for (const id of await storedNames(this.directory)) {
      try {
        const chat = await this.load(id);
        if (chat) chats.push(chat);
      } catch (error) {
        problems.push(messageOf(error));
      }
    }
    return { chats: chats.sort((a, b) => b.updated.localeCompare(a.updated)), problems };
  }

  async load(id: string): Promise<Chat | undefined> {
    const chat = await this.fileOf(id).read();
    return chat && { ...chat, id };
  }

  /** Adds the turn, or replaces the one of its id, in the chat as it is on disk now. The first turn names the chat. */
  async saveTurn(id: string, turn: Turn): Promise<Chat> {
    return this.fileOf(id).update((chat) => {
      const turns = chat?.turns ?? [];
      const at = turns.findIndex((other) => other.id === turn.id);
      return {
        id,
        title: chat?.title ?? (titleFrom(turn.question.text) || 'Untitled'),
        updated: new Date().toISOString(),
        turns: at < 0 ? [...turns, turn] : turns.with(at, turn),
      };
    });
  }

  async rename(id: string, title: string): Promise<void> {
    if (!title.trim()) throw new Error('A chat needs a title. Type one, or leave it as it is.');
    await this.fileOf(id).update((chat) => {
      if (!chat) throw new Error('This chat cannot be renamed: it has been deleted.');
      return { ...chat, title: titleFrom(title) };
    });
  }

  async delete(id: string): Promise<void> {
    await this.fileOf(id).update(() => undefined);
  }

  private fileOf(id: string): StoredJson<Chat> {
    if (!/^[\w-]{1,100}$/.test(id)) throw new Error(`"${id}" is not the id of a chat.`);
    return new StoredJson(path.join(this.directory, `${id}.json`), FORMAT, chatSchema);
  }
}

function titleFrom(text: string): string {
  const line = text.trim().replace(/\s+/g, ' ');
  return line.length > LONGEST_TITLE ? `${cutText(line, LONGEST_TITLE - 1)}…` : line;
}
