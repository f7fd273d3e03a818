import type { MapPlace } from '../../engine/index';
import type { TabMessage } from './protocol';

declare function acquireVsCodeApi(): { postMessage(message: TabMessage): void };

const editor = acquireVsCodeApi();

export const send = (message: TabMessage) => editor.postMessage(message);

export const open = ({ path, line }: MapPlace, focus = false) => send({ type: 'open', path, line, focus });
