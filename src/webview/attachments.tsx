import { useEffect, useState } from 'preact/hooks';
import type { Attachment } from '../answering/answer';
import { Icon, IconButton } from './controls';
import type { Draft } from './host';
import { isImplied } from './implied';
import { attachmentName } from './labels';
import type { EditorState } from './protocol';

export const iconOf = (attachment: Attachment) =>
  attachment.kind === 'selection' && attachment.symbol ? 'symbol-method' : attachment.kind;

const keyOf = (attachment: Attachment) => `${attachment.path} ${attachmentName(attachment)}`;

const isAttached = (attachments: Attachment[], candidate: Attachment) =>
  attachments.some((attached) => keyOf(attached) === keyOf(candidate));

export const withAttached = (attachments: Attachment[], added: Attachment[]) => [
  ...attachments,
  ...added.filter((candidate) => !isAttached(attachments, candidate)),
];

export function AttachmentChip({ attachment, onRemove }: { attachment: Attachment; onRemove?: () => void }) {
  const name = attachmentName(attachment);
  return (
    <span class="attachment" title={attachment.path}>
      <Icon name={iconOf(attachment)} />
      <span class="clipped">{name}</span>
      {onRemove && <IconButton icon="close" label={`Remove ${name}`} onClick={onRemove} />}
    </span>
  );
}

interface AttachmentsOptions {
  draft: Draft;
  editor?: EditorState;
  /** An earlier question that is being edited keeps what it had, whatever the editor shows now. */
  isEdit: boolean;
  onChange: (attachments: Attachment[]) => void;
}

/** The chips above the input, and what they say will be sent. */
export function useAttachments({ draft: { text, attachments }, editor, isEdit, onChange }: AttachmentsOptions) {
  const shown = editor?.attachment;
  const key = shown && keyOf(shown);
  // A removed selection stays out until other lines are selected. A removed file stays out of this one question.
  const [removed, setRemoved] = useState<string>();
  const isBlank = shown?.kind === 'file' && text === '';
  useEffect(() => setRemoved((before) => (before === key && !isBlank ? before : undefined)), [key, isBlank]);

  const isWanted = shown && !isEdit && removed !== key && isImplied(shown.kind, text);
  const sent = withAttached(attachments, isWanted && !editor.isWithheld ? [shown] : []);
  const remove = (attachment: Attachment) => {
    if (keyOf(attachment) === key) setRemoved(key);
    onChange(attachments.filter((other) => other !== attachment));
  };
  const chips = (
    <div class="attachments">
      {sent.map((attachment) => (
        <AttachmentChip attachment={attachment} onRemove={() => remove(attachment)} />
      ))}
      {isWanted && editor.isWithheld && <WithheldChip attachment={shown} />}
      {shown && !editor.isWithheld && !isAttached(sent, shown) && (
        <button
          class="attachment offered"
          title={`Attach the ${shown.kind === 'selection' ? 'selection' : 'active file'}`}
          aria-label={`Attach ${attachmentName(shown)}`}
          onClick={() => onChange([...attachments, shown])}
        >
          <Icon name="add" />
          <span class="clipped">{attachmentName(shown)}</span>
        </button>
      )}
    </div>
  );
  return { sent, chips };
}

function WithheldChip({ attachment }: { attachment: Attachment }) {
  const why = 'It is ignored, secret, outside the workspace or not indexed.';
  return (
    <span class="attachment withheld" title={why}>
      <Icon name="eye-closed" />
      <span class="clipped">{attachmentName(attachment)} is not sent</span>
      <span class="unseen">. {why}</span>
    </span>
  );
}
