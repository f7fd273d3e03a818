import type { Attachment } from '../answering/answer';
import { Icon, IconButton } from './controls';
import { attachmentName } from './labels';

export const ATTACHMENT_ICONS = { selection: 'selection', file: 'file', folder: 'folder' };

export function isAttached(attachments: Attachment[], candidate: Attachment): boolean {
  return attachments.some(
    (attached) => attached.path === candidate.path && attachmentName(attached) === attachmentName(candidate),
  );
}

export function AttachmentChip({ attachment, onRemove }: { attachment: Attachment; onRemove?: () => void }) {
  const name = attachmentName(attachment);
  return (
    <span class="attachment" title={attachment.path}>
      <Icon name={ATTACHMENT_ICONS[attachment.kind]} />
      <span class="clipped">{name}</span>
      {onRemove && <IconButton icon="close" label={`Remove ${name}`} onClick={onRemove} />}
    </span>
  );
}

interface AttachmentsProps {
  attachments: Attachment[];
  /** The active file or selection: offered, and sent only once the user has added it. */
  offered?: Attachment;
  onChange: (attachments: Attachment[]) => void;
}

export function Attachments({ attachments, offered, onChange }: AttachmentsProps) {
  return (
    <div class="attachments">
      {attachments.map((attachment) => (
        <AttachmentChip
          attachment={attachment}
          onRemove={() => onChange(attachments.filter((other) => other !== attachment))}
        />
      ))}
      {offered && !isAttached(attachments, offered) && (
        <button
          class="attachment offered"
          title={`Attach the ${offered.kind === 'selection' ? 'selection' : 'active file'}`}
          aria-label={`Attach ${attachmentName(offered)}`}
          onClick={() => onChange([...attachments, offered])}
        >
          <Icon name="add" />
          <span class="clipped">{attachmentName(offered)}</span>
        </button>
      )}
    </div>
  );
}
