import { useEffect, useState } from 'preact/hooks';
import type { Question, Turn } from '../answering/answer';
import { summarizeChecks } from './checks';
import { Composer } from './composer';
import { Notice } from './controls';
import type { Conversation } from './conversation';
import { saveDraft, savedDraft, send, type Draft } from './host';
import { QUESTION_INPUT_ID } from './open-source';
import { usePanelState } from './state';
import { Transcript } from './transcript';
import { describeSetback } from './turn';
import { Welcome } from './welcome';

export function Panel() {
  const state = usePanelState();
  const [draft, setDraft] = useState(savedDraft);
  // An edit has a draft of its own, so that the unsent one is still there afterwards.
  const [edit, setEdit] = useState<{ turnId: string; draft: Draft }>();
  const { conversation, index } = state;
  useEffect(() => setEdit(undefined), [conversation?.chatId]);
  if (!conversation) return null;

  const changeDraft = (changed: Draft) => {
    if (edit) return setEdit({ ...edit, draft: changed });
    setDraft(changed);
    saveDraft(changed);
  };
  const ask = (question: Question) => {
    send({ type: 'ask', question, replacing: edit?.turnId });
    if (edit) setEdit(undefined);
    else changeDraft({ ...draft, text: '', attachments: [] });
  };
  const askSuggested = (text: string) => {
    send({ type: 'ask', question: { text, deep: draft.deep } });
    // The clicked button is about to be removed, so the focus moves to the input.
    document.getElementById(QUESTION_INPUT_ID)?.focus();
  };
  const startEdit = ({ id, question: { text, attachments = [], deep = false } }: Turn) =>
    setEdit({ turnId: id, draft: { text, attachments, deep } });

  return (
    <main>
      <h1 class="unseen">Codecite chat</h1>
      {conversation.turns.length > 0 ? (
        <Transcript
          key={conversation.chatId}
          conversation={conversation}
          leads={state.leads}
          onAsk={askSuggested}
          editing={edit?.turnId}
          onEdit={startEdit}
        />
      ) : (
        <Welcome {...state} onAsk={askSuggested} />
      )}
      <div class="dock">
        {index?.kind === 'unavailable' && (
          <Notice text={index.text} action={index.action} onAction={() => send({ type: 'actOnIndex' })} />
        )}
        <Composer
          state={state}
          draft={edit?.draft ?? draft}
          editing={edit?.turnId}
          onChange={changeDraft}
          onAsk={ask}
          onCancelEdit={() => setEdit(undefined)}
        />
      </div>
      <div class="unseen" role="status">
        {announcement(conversation)}
      </div>
    </main>
  );
}

/** What a screen reader announces: the stages and the outcome. Announcing every token would drown those out. */
function announcement({ turns, running, regenerateFailure }: Conversation): string {
  if (running) return running.status;
  if (regenerateFailure) return describeSetback(regenerateFailure);
  const answer = turns.at(-1)?.answer;
  if (!answer) return '';
  const outcome = !answer.text ? 'No answer.' : answer.complete ? 'The answer is ready.' : 'The answer is incomplete.';
  return [outcome, ...answer.warnings.map(({ text }) => text), summarizeChecks(answer)?.text ?? ''].join(' ');
}
