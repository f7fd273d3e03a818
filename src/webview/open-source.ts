import { send } from './host';
import type { PanelMessage } from './protocol';

export const QUESTION_INPUT_ID = 'question';

type SourceRef = Omit<Extract<PanelMessage, { type: 'openSource' }>, 'type'>;

/** After a click with the mouse, typing goes on in the input. Who came by keyboard keeps their place in the answer. */
export function openSource(click: MouseEvent, source: SourceRef): void {
  send({ type: 'openSource', ...source });
  const byMouse = click.detail > 0;
  if (byMouse) document.getElementById(QUESTION_INPUT_ID)?.focus();
}
