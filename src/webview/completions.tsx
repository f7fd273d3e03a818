import type { ComponentChild } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Attachment } from '../answering/answer';
import { iconOf } from './attachments';
import { Icon } from './controls';
import { send } from './host';
import { COMMANDS, isCommandName } from './slash-commands';
import { PathLabel } from './sources';
import type { PanelState } from './state';

const LIST_ID = 'completions';

/** What takes the place of the word before the caret, which begins at `start`. */
export type Completion = { start: number } & ({ attachment: Attachment } | { command: string });

interface Row {
  label: ComponentChild;
  completion: Completion;
}

/** Completion of the `@word` that ends at the caret, and of a `/command` at the start. */
export function useCompletions(
  beforeCaret: string,
  reply: PanelState['mentions'],
  onPick: (picked: Completion) => void,
) {
  const query = /(?<=^|\s)@(\S*)$/.exec(beforeCaret)?.[1];
  const command = /^\/(\w*)$/.exec(beforeCaret)?.[1]?.toLowerCase();
  const [active, setActive] = useState(0);
  const [dismissed, setDismissed] = useState(false);
  useEffect(() => {
    setActive(0);
    setDismissed(false);
    if (query !== undefined) send({ type: 'findMentions', query });
  }, [query, command]);
  useEffect(() => document.getElementById(`${LIST_ID}-${active}`)?.scrollIntoView({ block: 'nearest' }), [active]);

  // The list for the previous letter stays up until the next one comes, so that it does not flicker.
  const mentions = query === undefined ? [] : mentionRows(reply?.found ?? [], beforeCaret.length - query.length - 1);
  const rows = dismissed ? [] : command === undefined ? mentions : commandRows(command);

  /** Returns whether the list took the key. */
  const handleKey = ({ key, shiftKey }: KeyboardEvent): boolean => {
    const current = rows[active];
    if (!current || shiftKey || (key === 'Enter' && isCommandName(command ?? ''))) return false;
    if (key === 'ArrowDown') setActive((active + 1) % rows.length);
    else if (key === 'ArrowUp') setActive((active + rows.length - 1) % rows.length);
    else if (key === 'Escape') setDismissed(true);
    else if (key !== 'Enter' && key !== 'Tab') return false;
    else if (command !== undefined || reply?.query === query) onPick(current.completion);
    return true;
  };

  const open = rows.length > 0;
  const name = command === undefined ? 'Files, folders and symbols' : 'Commands';
  const list = open && (
    <ul id={LIST_ID} class="completions" role="listbox" aria-label={name}>
      {rows.map(({ label, completion }, position) => (
        <li
          id={`${LIST_ID}-${position}`}
          role="option"
          aria-selected={position === active}
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => onPick(completion)}
        >
          {label}
        </li>
      ))}
    </ul>
  );
  const aria = open ? { 'aria-controls': LIST_ID, 'aria-activedescendant': `${LIST_ID}-${active}` } : {};
  return { list, aria, handleKey };
}

function mentionRows(found: Attachment[], start: number): Row[] {
  return found.map((attachment) => ({
    completion: { start, attachment },
    label:
      attachment.kind === 'selection' ? (
        <span class="path" title={`${attachment.symbol} in ${attachment.path}`}>
          <Icon name={iconOf(attachment)} />
          <span>
            {attachment.symbol} <span class="muted">{attachment.path}</span>
          </span>
        </span>
      ) : (
        <PathLabel icon={iconOf(attachment)} path={attachment.path} />
      ),
  }));
}

function commandRows(typed: string): Row[] {
  return Object.entries(COMMANDS)
    .filter(([command]) => command.startsWith(typed))
    .map(([command, meaning]) => ({
      completion: { start: 0, command },
      label: (
        <span class="command">
          <b>/{command}</b> <span class="muted">{meaning}</span>
        </span>
      ),
    }));
}
