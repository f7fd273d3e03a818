import { useRef } from 'preact/hooks';
import type { Turn } from '../answering/answer';

/**
 * Up and Down step through the questions seen in this panel, as in a shell, and come back to the unsent text.
 * The function returned says whether it took the key.
 */
export function useRecall(turns: Turn[], show: (text: string) => void) {
  const asked = useRef(new Set<string>()).current;
  const place = useRef({ back: 0, unsent: '' });

  for (const { question } of turns) {
    asked.delete(question.text);
    asked.add(question.text);
  }

  return ({ key, shiftKey }: KeyboardEvent, { value, selectionStart, selectionEnd }: HTMLTextAreaElement): boolean => {
    const questions = [...asked];
    const recalled = place.current.back > 0 && value === questions.at(-place.current.back);
    // In the user's own text the arrows move the caret, until it is at the very start.
    const older = key === 'ArrowUp' && (recalled ? !value.slice(0, selectionStart).includes('\n') : selectionEnd === 0);
    const newer = key === 'ArrowDown' && recalled && !value.slice(selectionEnd).includes('\n');
    if (shiftKey || !(older || newer)) return false;
    if (!recalled) place.current = { back: 0, unsent: value };
    const back = place.current.back + (older ? 1 : -1);
    if (back > questions.length) return false;
    place.current.back = back;
    show(questions[questions.length - back] ?? place.current.unsent);
    return true;
  };
}
