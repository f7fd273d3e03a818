import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Question } from '../answering/answer';
import { useAttachments, withAttached } from './attachments';
import { useCompletions, type Completion } from './completions';
import { Icon, IconButton } from './controls';
import { send, type Draft } from './host';
import { splitPath } from './labels';
import { QUESTION_INPUT_ID } from './open-source';
import type { ModelState } from './protocol';
import { useRecall } from './recall';
import { commandIn } from './slash-commands';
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
  // A hint is shown only while the draft still has the text in `about`.
  const [hint, setHint] = useState<{ text?: string; about: string }>();
  const additionsTaken = useRef(0);
  const running = !!state.conversation?.running;
  const focus = () => input.current?.focus();
  useLayoutEffect(
    () => void ((state.focusRequests > 0 || editing || document.hasFocus()) && focus()),
    [state.focusRequests, editing],
  );
  useEffect(() => setHint(undefined), [running]);
  useEffect(() => {
    let changed = draft;
    for (const { attachments = [], text = '', hint } of state.additions.slice(additionsTaken.current)) {
      changed = { ...changed, text: changed.text || text, attachments: withAttached(changed.attachments, attachments) };
      setHint({ text: hint, about: changed.text });
    }
    additionsTaken.current = state.additions.length;
    if (changed !== draft) onChange(changed);
  }, [state.additions]);

  const replace = (start: number, end: number, text: string, attachments = draft.attachments) => {
    if (!input.current) return;
    input.current.setRangeText(text, start, end, 'end');
    setCaret(start + text.length);
    onChange({ ...draft, text: input.current.value, attachments });
    focus();
  };
  const complete = (picked: Completion) => {
    if ('command' in picked) return replace(picked.start, caret, `/${picked.command} `);
    const { attachment } = picked;
    const name = (attachment.kind === 'selection' && attachment.symbol) || splitPath(attachment.path).name;
    replace(picked.start, caret, `@${name} `, withAttached(draft.attachments, [attachment]));
  };
  const completions = useCompletions(draft.text.slice(0, caret), state.mentions, complete);
  const attachments = useAttachments({
    draft,
    editor: state.editor,
    isEdit: !!editing,
    onChange: (attachments) => {
      onChange({ ...draft, attachments });
      focus();
    },
  });
  const recall = useRecall(state.conversation?.turns ?? [], (text) => replace(0, draft.text.length, text));
  const stop = () => send({ type: 'stop' });

  const submit = () => {
    focus();
    const refuse = (text: string) => setHint({ text, about: draft.text });
    const mustWait = running && !editing && commandIn(draft.text)?.name !== 'clear';
    if (!draft.text.trim()) refuse('Type a question first.');
    else if (mustWait) refuse('Wait for this answer, or stop it first.');
    else onAsk({ ...draft, attachments: attachments.sent });
  };
  const handleKey = (event: KeyboardEvent): boolean => {
    // Enter also confirms a word in an input method, as for Japanese.
    if (event.isComposing) return false;
    if (completions.handleKey(event) || (input.current && recall(event, input.current))) return true;
    if (event.key === 'Enter' && !event.shiftKey) submit();
    else if (event.key === 'Escape' && editing) onCancelEdit();
    else if (event.key === 'Escape' && running) stop();
    else return false;
    return true;
  };

  return (
    <div class="composer">
      {completions.list}
      {editing && (
        <p class="edit-note">
          <span>Editing a question</span>
          <IconButton icon="close" label="Cancel Edit" onClick={onCancelEdit} />
        </p>
      )}
      {attachments.chips}
      <textarea
        {...completions.aria}
        ref={input}
        id={QUESTION_INPUT_ID}
        rows={2}
        value={draft.text}
        placeholder="Ask a question, or type @ or /"
        aria-label="Question"
        aria-description="Enter sends. Shift+Enter starts a new line. Up recalls earlier questions. Escape stops an answer."
        aria-autocomplete="list"
        onInput={({ currentTarget: { value, selectionEnd } }) => {
          setCaret(selectionEnd);
          setHint(undefined);
          onChange({ ...draft, text: value });
        }}
        onKeyDown={(event) => handleKey(event) && event.preventDefault()}
        onKeyUp={({ currentTarget }) => setCaret(currentTarget.selectionEnd)}
        onClick={({ currentTarget }) => setCaret(currentTarget.selectionEnd)}
      />
      <p class="hint" role="alert">
        {hint?.about === draft.text && hint.text}
      </p>
      <div class="toolbar">
        <IconButton
          icon="mention"
          label="Attach a File, Folder or Symbol"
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
