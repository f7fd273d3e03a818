import { useEffect, useState } from 'preact/hooks';
import type { Attachment } from '../answering/answer';
import { advance, type Conversation } from './conversation';
import { send } from './host';
import type { HostMessage, IndexState, ModelState } from './protocol';

export interface PanelState {
  /** Undefined until the extension has answered. */
  conversation?: Conversation;
  index?: IndexState;
  model?: ModelState;
  suggestions: string[];
  editor?: Attachment;
  mentions?: { query: string; found: Attachment[] };
  /** Grows each time the input should take the focus. */
  focusRequests: number;
}

/** A fast model sends hundreds of tokens a second; they are drawn together. */
const FRAME_MS = 30;

export function usePanelState(): PanelState {
  const [state, setState] = useState<PanelState>({ suggestions: [], focusRequests: 0 });
  useEffect(() => {
    const waiting: HostMessage[] = [];
    const draw = () => {
      const messages = waiting.splice(0);
      setState((state) => messages.reduce(receive, state));
    };
    const listen = ({ data, origin }: MessageEvent<HostMessage>) => {
      if (origin !== window.origin) return;
      waiting.push(data);
      if (data.type !== 'event') draw();
      else if (waiting.length === 1) setTimeout(draw, FRAME_MS);
    };
    window.addEventListener('message', listen);
    send({ type: 'ready' });
    return () => window.removeEventListener('message', listen);
  }, []);
  return state;
}

function receive(state: PanelState, message: HostMessage): PanelState {
  switch (message.type) {
    case 'chat':
    case 'event':
    case 'rated':
      return { ...state, conversation: advance(state.conversation ?? { chatId: '', turns: [] }, message) };
    case 'index':
      return { ...state, index: message.index };
    case 'model':
      return { ...state, model: message.model };
    case 'suggestions':
      return { ...state, suggestions: message.questions };
    case 'editor':
      return { ...state, editor: message.attachment };
    case 'mentions':
      return { ...state, mentions: message };
    case 'focus':
      return { ...state, focusRequests: state.focusRequests + 1 };
  }
}
