import type { Attachment } from '../answering/answer';
import { pointsAtEditor } from '../answering/gather/pointing';
import { commandIn } from './slash-commands';

/** Whether a question or a command explicitly asks about the editor's selection or file. */
export function asksAboutEditor(text: string): boolean {
  const command = commandIn(text);
  return (command?.name === 'explain' && !command.rest) || pointsAtEditor(command?.rest ?? text);
}

/** Whether the editor's selection or file goes along with a question although the user has not attached it. */
export function isImplied(kind: Attachment['kind'], text: string): boolean {
  const command = commandIn(text);
  if (command && command.name !== 'deep' && (command.symbol || command.name === 'clear')) return false;
  return kind === 'selection' || asksAboutEditor(text);
}
