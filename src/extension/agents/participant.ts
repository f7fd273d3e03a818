import * as vscode from 'vscode';
import { emptyAnswer, type Answer, type Attachment, type Turn } from '../../answering/answer';
import { isVirtualPath } from '../../text/source-paths';
import { CHOOSE_MODEL, signalOf } from '../commands';
import type { Indexes } from '../indexes';
import { OPEN_PLACE, trustedMarkdown } from '../links';
import { escapeMarkdown } from '../literal';
import type { Answerer } from '../models/answerer';
import { selectedLines } from '../selection';
import { checkReport, ReplyText } from './reply-text';

type PastTurn = Pick<Turn, 'question' | 'answer'>;

/** The view attaches the open file and its own instructions by itself. They would crowd out what the search finds. */
const AUTOMATIC_REFERENCE = /^vscode\.(implicit\.(?!selection)|prompt|instructions)/;

/** `@codecite` in the editor's own Chat view. It answers with Codecite's model, not with the one picked there. */
export function registerParticipant(extensionUri: vscode.Uri, indexes: Indexes, answerer: Answerer) {
  const reply: vscode.ChatRequestHandler = async (request, chat, stream, token) => {
    const write = (text: string) => text && stream.markdown(trustedMarkdown(text, OPEN_PLACE));
    const { unavailable } = indexes;
    if (unavailable) {
      write(escapeMarkdown(unavailable.message));
      return stream.button(unavailable.action);
    }
    const question = {
      text: request.prompt,
      deep: request.command === 'deep',
      attachments: await attachmentsOf(indexes, request.references),
    };
    let text = new ReplyText([]);
    const assistant = await answerer.assistant();
    for await (const event of assistant.ask(question, { history: historyOf(chat), signal: signalOf(token) })) {
      // The view folds away all that came before a line of progress, and that must not be the answer.
      if ((event.type === 'status' || event.type === 'step') && !text.started)
        stream.progress(escapeMarkdown(event.text));
      if (event.type === 'text') write(text.add(event.text));
      if (event.type === 'start') {
        // What the view has shown cannot be taken back.
        if (text.started) write(`${text.end()}\n\n---\n\n*Starting again.*\n\n`);
        text = new ReplyText(event.sources);
      }
      if (event.type === 'done') {
        write(text.end() + checkReport(event.answer));
        addSourcesAndButtons(indexes, stream, event.answer);
        const answer = { ...event.answer, trace: emptyAnswer().trace };
        return { metadata: { turn: { question, answer } satisfies PastTurn } };
      }
    }
  };
  const participant = vscode.chat.createChatParticipant('codecite.participant', reply);
  participant.iconPath = vscode.Uri.joinPath(extensionUri, 'media/icon.png');
  return participant;
}

function addSourcesAndButtons(indexes: Indexes, stream: vscode.ChatResponseStream, answer: Answer): void {
  for (const { path, startLine } of answer.sources) {
    const uri = isVirtualPath(path) ? undefined : indexes.uriOf(path);
    // The view would select a range on a click, and the next key would replace it.
    if (uri) stream.reference(new vscode.Location(uri, new vscode.Position(startLine - 1, 0)));
  }
  if (answer.mode === 'quoted' && answer.text) stream.button(CHOOSE_MODEL);
}

function historyOf({ history }: vscode.ChatContext): PastTurn[] {
  return history.flatMap((turn) => ('result' in turn && (turn.result.metadata?.turn as PastTurn | undefined)) || []);
}

async function attachmentsOf(indexes: Indexes, references: readonly vscode.ChatPromptReference[]) {
  const attachments: Attachment[] = [];
  for (const { value } of references.filter(({ id }) => !AUTOMATIC_REFERENCE.test(id))) {
    const uri = value instanceof vscode.Location ? value.uri : value;
    const path = uri instanceof vscode.Uri && indexes.pathOf(uri);
    if (!path) continue;
    if (value instanceof vscode.Location) {
      attachments.push({ kind: 'selection', path, ...selectedLines(value.range) });
    } else {
      const isFile = (await indexes.index.allowed([path])).length > 0;
      attachments.push({ kind: isFile ? 'file' : 'folder', path });
    }
  }
  return attachments;
}
