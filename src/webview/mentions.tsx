import { useEffect, useState } from 'preact/hooks';
import type { Attachment } from '../answering/answer';
import { ATTACHMENT_ICONS } from './attachments';
import { send } from './host';
import { PathLabel } from './sources';
import type { PanelState } from './state';

const LIST_ID = 'mentions';

/** Completion of the `@word` that ends at the caret. `onPick` gets the offset of its `@`. */
export function useMentions(
  beforeCaret: string,
  reply: PanelState['mentions'],
  onPick: (picked: Attachment, start: number) => void,
) {
  const query = /(?<=^|\s)@(\S*)$/.exec(beforeCaret)?.[1];
  const [active, setActive] = useState(0);
  const [dismissed, setDismissed] = useState(false);
  useEffect(() => {
    setActive(0);
    setDismissed(false);
    if (query !== undefined) send({ type: 'findMentions', query });
  }, [query]);

  // The list for the previous letter stays up until the next one comes, so that it does not flicker.
  const found = query === undefined || dismissed ? [] : (reply?.found ?? []);
  const pick = (picked: Attachment) => onPick(picked, beforeCaret.length - (query?.length ?? 0) - 1);

  /** Returns whether the list took the key. */
  const handleKey = ({ key, shiftKey }: KeyboardEvent): boolean => {
    const current = found[active];
    if (!current || shiftKey) return false;
    if (key === 'ArrowDown') setActive((active + 1) % found.length);
    else if (key === 'ArrowUp') setActive((active + found.length - 1) % found.length);
    else if (key === 'Escape') setDismissed(true);
    else if (key !== 'Enter' && key !== 'Tab') return false;
    else if (reply?.query === query) pick(current);
    return true;
  };

  const open = found.length > 0;
  const list = open && (
    <ul id={LIST_ID} class="mentions" role="listbox" aria-label="Files and folders">
      {found.map((attachment, position) => (
        <li
          id={`${LIST_ID}-${position}`}
          role="option"
          aria-selected={position === active}
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => pick(attachment)}
        >
          <PathLabel icon={ATTACHMENT_ICONS[attachment.kind]} path={attachment.path} />
        </li>
      ))}
    </ul>
  );
  const aria = open ? { 'aria-controls': LIST_ID, 'aria-activedescendant': `${LIST_ID}-${active}` } : {};
  return { list, aria, handleKey };
}
