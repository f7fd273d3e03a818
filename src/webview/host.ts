import type { Attachment } from '../answering/answer';
import type { PanelMessage } from './protocol';

/** What the user has typed and not yet sent. */
export interface Draft {
  text: string;
  attachments: Attachment[];
  deep: boolean;
}

declare function acquireVsCodeApi(): {
  postMessage(message: PanelMessage): void;
  getState(): Draft | undefined;
  setState(draft: Draft): void;
};

const editor = acquireVsCodeApi();

export const send = (message: PanelMessage) => editor.postMessage(message);

/** The editor keeps the draft when it loads the page anew, as for a view that is moved. */
export const saveDraft = (draft: Draft) => editor.setState(draft);
export const savedDraft = (): Draft => editor.getState() ?? { text: '', attachments: [], deep: false };
