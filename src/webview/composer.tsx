import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Attachment, Question } from '../answering/answer';
import { Attachments, isAttached } from './attachments';
import { Icon, IconButton } from './controls';
import { send, type Draft } from './host';
import { splitPath } from './labels';
import { useMentions } from './mentions';
import { QUESTION_INPUT_ID } from './open-source';
import type { ModelState } from './protocol';
import { useRecall } from './recall';
import type { PanelState } from './state';

interface ComposerProps {
  state: PanelState;
  draft: Draft;
  /** The turn whose question is being edited. */
  editing?: string;
  onChange: (draft: Draft) => void;
  onAsk: (question: Question) => void;
  onCancelEdit: () => void;
}

export function Composer({ state, draft, editing, onChange, onAsk, onCancelEdit }: ComposerProps) {
  const input = useRef<HTMLTextAreaElement>(null);
  const [caret, setCaret] = useState(0);
  const [hint, setHint] = useState('');
  const running = !!state.conversation?.running;
  const focus = () => input.current?.focus();
  useLayoutEffect(
    () => void ((state.focusRequests > 0 || editing || document.hasFocus()) && focus()),
    [state.focusRequests, editing],
  );
  useEffect(() => setHint(''), [running, draft.text]);

  const replace = (start: number, end: number, text: string, attachments = draft.attachments) => {
    if (!input.current) return;
    input.current.setRangeText(text, start, end, 'end');
    setCaret(start + text.length);
    onChange({ ...draft, text: input.current.value, attachments });
    focus();
  };
  const attach = (picked: Attachment, start: number) => {
    const attachments = isAttached(draft.attachments, picked) ? draft.attachments : [...draft.attachments, picked];
    replace(start, caret, `@${splitPath(picked.path).name} `, attachments);
  };
  const mentions = useMentions(draft.text.slice(0, caret), state.mentions, attach);
  const recall = useRecall(state.conversation?.turns ?? [], (text) => replace(0, draft.text.length, text));
  const stop = () => send({ type: 'stop' });

  const submit = () => {
    focus();
    if (!draft.text.trim()) setHint('Type a question first.');
    else if (running && !editing) setHint('Wait for this answer, or stop it first.');
    else onAsk(draft);
  };
  const handleKey = (event: KeyboardEvent): boolean => {
    // Enter also confirms a word in an input method, as for Japanese.
    if (event.isComposing) return false;
    if (mentions.handleKey(event) || (input.current && recall(event, input.current))) return true;
    if (event.key === 'Enter' && !event.shiftKey) submit();
    else if (event.key === 'Escape' && editing) onCancelEdit();
    else if (event.key === 'Escape' && running) stop();
    else return false;
    return true;
  };

  return (
    <div class="composer">
      {mentions.list}
      {editing && (
        <p class="edit-note">
          <span>Editing a question</span>
          <IconButton icon="close" label="Cancel Edit" onClick={onCancelEdit} />
        </p>
      )}
      <Attachments
        attachments={draft.attachments}
        offered={state.editor}
        onChange={(attachments) => {
          onChange({ ...draft, attachments });
          focus();
        }}
      />
      <textarea
        {...mentions.aria}
        ref={input}
        id={QUESTION_INPUT_ID}
        rows={2}
        value={draft.text}
        placeholder="Ask a question, @ adds files"
        aria-label="Question"
        aria-description="Enter sends. Shift+Enter starts a new line. Up recalls earlier questions. Escape stops an answer."
        aria-autocomplete="list"
        onInput={({ currentTarget: { value, selectionEnd } }) => {
          setCaret(selectionEnd);
          onChange({ ...draft, text: value });
        }}
        onKeyDown={(event) => handleKey(event) && event.preventDefault()}
        onKeyUp={({ currentTarget }) => setCaret(currentTarget.selectionEnd)}
        onClick={({ currentTarget }) => setCaret(currentTarget.selectionEnd)}
      />
      <p class="hint" role="alert">
        {hint}
      </p>
      <div class="toolbar">
        <IconButton
          icon="mention"
          label="Attach a File or Folder"
          onClick={() => replace(caret, caret, /\S/.test(draft.text[caret - 1] ?? '') ? ' @' : '@')}
        />
        <ModelPicker model={state.model} />
        <button
          class="pill deep"
          role="switch"
          aria-checked={draft.deep}
          title="Deep: the model searches and reads in several steps. Slower, for questions that span files."
          onClick={() => onChange({ ...draft, deep: !draft.deep })}
        >
          <Icon name={draft.deep ? 'check' : 'telescope'} />
          Deep
        </button>
        {running ? (
          <IconButton icon="stop-circle" label="Stop" onClick={stop} />
        ) : (
          <IconButton icon="send" label="Send" onClick={submit} />
        )}
      </div>
    </div>
  );
}

function ModelPicker({ model }: { model?: ModelState }) {
  const ready = model?.kind === 'ready' ? model : undefined;
  const name = ready?.name ?? (model ? 'No model' : 'Model');
  const label = `Choose Model: ${name}${ready?.remoteHost ? `, through ${ready.remoteHost}` : ''}`;
  return (
    <button class="pill model" title={label} aria-label={label} onClick={() => send({ type: 'chooseModel' })}>
      {ready?.remoteHost && <Icon name="cloud" />}
      <span class="clipped">{name}</span>
      <Icon name="chevron-down" />
    </button>
  );
}
