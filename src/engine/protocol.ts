import { NotificationType, RequestType } from 'vscode-jsonrpc/node';
import type { IndexOptions, IndexStatus, LiveIndex } from './index';

export type Method = Exclude<keyof LiveIndex, 'onStatus'>;

/** The first request to a new child. It is not sent as an argument, where other users could read an embedder's key. */
export const OPEN = new RequestType<IndexOptions, void, void>('open');

/** A method of `LiveIndex`. Its `AbortSignal`, always the last argument, travels as the request's cancellation. */
export const CALL = new RequestType<{ method: Method; values: unknown[] }, unknown, void>('call');

/** The code of an error that the index itself gave. Any other means that the child could not be reached. */
export const INDEX_ERROR = 1;

export const STATUS = new NotificationType<IndexStatus>('status');
