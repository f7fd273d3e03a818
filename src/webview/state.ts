import { useEffect, useState } from 'preact/hooks';
import type { Attachment } from '../answering/answer';
import { advance, type Conversation } from './conversation';
import { send } from './host';
import type { Addition, EditorState, HostMessage, IndexState, Leads, ModelState } from './protocol';

export interface PanelState {
  /** Undefined until the extension has answered. */
  conversation?: Conversation;
  index?: IndexState;
  model?: ModelState;
  suggestions: string[];
  editor?: EditorState;
  /** By the id of their turn. */
  leads: Record<string, Leads | undefined>;
  mentions?: { query: string; found: Attachment[] };
  /** Grows each time the input should take the focus. */
  focusRequests: number;
  /** All that the extension has put into the input, oldest first. */
  additions: Addition[];
}

/** A fast model sends hundreds of tokens a second; they are drawn together. */
const FRAME_MS = 30;

export function usePanelState(): PanelState {
  const [state, setState] = useState<PanelState>({ suggestions: [], leads: {}, focusRequests: 0, additions: [] });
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
    case 'rated': {
      const conversation = advance(state.conversation ?? { chatId: '', turns: [] }, message);
      // An answer that is written anew keeps its turn's id.
      const leads = conversation.running ? { ...state.leads, [conversation.running.turnId]: undefined } : state.leads;
      return { ...state, conversation, leads };
    }
    case 'leads':
      return { ...state, leads: { ...state.leads, [message.turnId]: message.leads } };
    case 'index':
      return { ...state, index: message.index };
    case 'model':
      return { ...state, model: message.model };
    case 'suggestions':
      return { ...state, suggestions: message.questions };
    case 'editor':
      return { ...state, editor: message.editor };
    case 'mentions':
      return { ...state, mentions: message };
    case 'focus': {
      const additions = message.addition ? [...state.additions, message.addition] : state.additions;
      return { ...state, additions, focusRequests: state.focusRequests + 1 };
    }
  }
}
