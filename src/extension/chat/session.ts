import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { emptyAnswer, type Question, type Turn } from '../../answering/answer';
import type { AskOptions } from '../../answering/assistant';
import { isWorse, whyAttemptFailed } from '../../chats/replacement';
import { messageOf } from '../../text/errors';
import { advance, type Conversation } from '../../webview/conversation';
import type { ChatMessage } from '../../webview/protocol';
import { showError } from '../commands';
import { withCurrentLines } from './current-lines';
import type { ChatDependencies } from './dependencies';
import { typedMentions, typedSymbols } from './mentions';
import type { Storage } from './storage';

const OPEN_CHAT = 'openChat';
/** A reload gives no time to save, so a running answer is saved this often. */
const CHECKPOINT_MS = 2000;

/** The open chat: its turns, the answer being written, and their saving. It outlives the panel that shows it. */
export class Session {
  conversation: Conversation = { chatId: randomUUID(), turns: [] };
  private answering?: { controller: AbortController; finished: Promise<void> };
  private changes: Promise<unknown> = Promise.resolve();
  private saves: Promise<unknown> = Promise.resolve();
  private saveFailed = false;

  constructor(
    private readonly dependencies: ChatDependencies,
    private readonly storage: Storage,
    private readonly post: (message: ChatMessage) => void,
  ) {}

  /** Opens the chat that was open when the window closed. */
  restore(): Promise<void> {
    return this.open(this.storage.state.get<string>(OPEN_CHAT));
  }

  /** Opens a saved chat, or without an id a new one. */
  open(chatId?: string): Promise<void> {
    return this.change(async () => {
      const chat = chatId ? await this.storage.chats.load(chatId) : undefined;
      this.show({ chatId: chat?.id ?? randomUUID(), turns: chat?.turns ?? [] });
    });
  }

  /** Replacing an earlier turn continues in a copy of the chat, so the turns after it are not lost. */
  ask(question: Question, { replacing, fresh }: { replacing?: string; fresh?: boolean } = {}): Promise<void> {
    return this.change(() => {
      const { turns } = this.conversation;
      const position = turns.findIndex(({ id }) => id === replacing);
      const history = position < 0 ? turns : turns.slice(0, position);
      const forks = history.length < turns.length - 1;
      const chatId = forks ? randomUUID() : this.conversation.chatId;
      if (forks) for (const turn of history) this.save(chatId, turn);
      const earlier = forks ? undefined : turns[position];
      const id = earlier?.id ?? randomUUID();
      const turn = { id, question, answer: emptyAnswer() };
      this.show({ chatId, turns: [...history, turn], running: { turnId: id, status: 'Searching' } });
      const controller = new AbortController();
      const options = { history, fresh, signal: controller.signal };
      const finished = earlier ? this.runInPlaceOf(earlier, turn, options) : this.runAndSave(turn, options);
      this.answering = { controller, finished };
    });
  }

  /** Has a model judge a finished answer. It never interrupts one that is being written. */
  checkClaims({ id: turnId, answer }: Turn): Promise<void> {
    if (this.conversation.running) return Promise.resolve();
    return this.change(async () => {
      const assistant = await this.dependencies.answerer.assistant();
      const { chatId, turns } = this.conversation;
      if (!this.turn(turnId)) return;
      this.show({ chatId, turns, running: { turnId, status: 'Checking claims' } });
      const controller = new AbortController();
      const check = async () => {
        for await (const event of assistant.checkClaims(answer, controller))
          this.apply({ type: 'event', turnId, event });
        const checked = this.turn(turnId);
        if (checked) this.save(chatId, checked);
      };
      this.answering = { controller, finished: check() };
    });
  }

  /** Resolves when the answer so far is saved. */
  async stop(): Promise<void> {
    this.answering?.controller.abort();
    await this.answering?.finished;
    await this.saves;
  }

  turn(id: string): Turn | undefined {
    return this.conversation.turns.find((turn) => turn.id === id);
  }

  async rate(turnId: string, rating: Turn['rating']): Promise<void> {
    this.apply({ type: 'rated', turnId, rating });
    const turn = this.turn(turnId);
    if (!turn) return;
    this.save(this.conversation.chatId, turn);
    await this.storage.feedback.record(turn);
  }

  /** Changes happen one at a time, and each first ends the running answer. */
  private change(step: () => void | Promise<void>): Promise<void> {
    const changed = this.changes.then(() => this.stop()).then(step);
    this.changes = changed.catch(() => undefined);
    return changed;
  }

  private async runAndSave(asked: Turn, options: AskOptions): Promise<void> {
    let saved: Turn | undefined;
    const checkpoint = () => {
      const turn = this.turn(asked.id);
      if (turn && turn !== saved) this.save(this.conversation.chatId, (saved = turn));
    };
    checkpoint();
    const timer = setInterval(checkpoint, CHECKPOINT_MS);
    await this.run(asked, options);
    clearInterval(timer);
    checkpoint();
  }

  /** The earlier turn stays in the saved chat until an answer that is no worse has been written. */
  private async runInPlaceOf(earlier: Turn, asked: Turn, options: AskOptions): Promise<void> {
    await this.run(asked, options);
    const { chatId, turns } = this.conversation;
    const attempt = this.turn(asked.id) ?? asked;
    if (!isWorse(attempt.answer, earlier.answer)) return this.save(chatId, attempt);
    const restored = turns.with(-1, earlier);
    if (isDeepStrictEqual(asked.question, earlier.question)) {
      const regenerateFailure = options.signal?.aborted
        ? { text: 'The new one was stopped.' }
        : whyAttemptFailed(attempt.answer);
      return this.show({ chatId, turns: restored, regenerateFailure });
    }
    // An edited question is the user's work too, so it becomes a turn of its own.
    const edited = { ...attempt, id: randomUUID() };
    this.show({ chatId, turns: [...restored, edited] });
    this.save(chatId, edited);
  }

  /** Never rejects: a failure becomes a warning of the answer. */
  private async run({ id: turnId, question }: Turn, options: AskOptions): Promise<void> {
    try {
      for await (const event of await this.answer(question, options)) this.apply({ type: 'event', turnId, event });
    } catch (error) {
      const answer = this.turn(turnId)?.answer ?? emptyAnswer();
      const warnings = [...answer.warnings, { text: messageOf(error) }];
      this.apply({ type: 'event', turnId, event: { type: 'done', answer: { ...answer, warnings } } });
    }
  }

  private async answer(question: Question, options: AskOptions) {
    const { indexes, answerer } = this.dependencies;
    if (indexes.unavailable) throw new Error(indexes.unavailable.message);
    const { text, attachments = [] } = question;
    const typed = text.includes('@') ? typedMentions(await indexes.index.files(), text, attachments) : [];
    const named = [...attachments, ...typed];
    const all = [...named, ...(await typedSymbols(indexes.index, text, named))];
    const current = await Promise.all(all.map((attachment) => withCurrentLines(attachment, this.dependencies)));
    return (await answerer.assistant()).ask({ ...question, attachments: current }, options);
  }

  private show(conversation: Conversation): void {
    this.apply({ type: 'chat', ...conversation });
    void this.storage.state.update(OPEN_CHAT, conversation.chatId);
  }

  private apply(message: ChatMessage): void {
    this.conversation = advance(this.conversation, message);
    this.post(message);
  }

  private save(chatId: string, turn: Turn): void {
    this.saves = this.saves
      .then(() => this.storage.chats.saveTurn(chatId, turn))
      .then(
        () => (this.saveFailed = false),
        (error) => {
          if (!this.saveFailed) showError(`The chat was not saved (${messageOf(error)}). Export it to keep it.`);
          this.saveFailed = true;
        },
      );
  }
}
