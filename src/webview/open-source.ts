import { send } from './host';
import type { PanelMessage } from './protocol';

export const QUESTION_INPUT_ID = 'question';

type SourceRef = Omit<Extract<PanelMessage, { type: 'openSource' }>, 'type'>;

export function openSource(click: MouseEvent, source: SourceRef): void {
  send({ type: 'openSource', ...source });
  returnToInput(click);
}

/** Returns the focus to the input after a mouse click. Keyboard users keep their place in the answer. */
export function returnToInput(click: MouseEvent): void {
  const byMouse = click.detail > 0;
  if (byMouse) document.getElementById(QUESTION_INPUT_ID)?.focus();
}
