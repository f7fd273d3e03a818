import { StoreUnavailable } from '../store/team/team-store';
import { log } from './log';

/** What a client is told instead of an answer. It names nothing that the client may not see. */
export class HttpError extends Error {
  constructor(
    readonly status: 400 | 401 | 403 | 404 | 405 | 409 | 413 | 429 | 500 | 501 | 503,
    message: string,
    readonly retryAfterSeconds?: number,
  ) {
    super(message);
  }
}

/** Any other error is logged, and the client learns only its kind. */
export function refusalFor(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  if (error instanceof Error && error.name === 'AbortError') return new HttpError(400, 'The request was cancelled.');
  // An error message could quote a query or a file, so only the stack location is logged. Why a store fails is logged
  // when the register is read.
  const stack = error instanceof Error ? error.stack?.split(error.message).at(-1) : undefined;
  log('fault', { kind: error?.constructor.name, at: stack?.trim().split('\n')[0] });
  return error instanceof StoreUnavailable
    ? new HttpError(503, 'The server cannot read its store. Try again soon, or tell its administrator.', 5)
    : new HttpError(500, 'The server failed on this request. Its log says where.');
}
