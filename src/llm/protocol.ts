import type { ChatEvent, ChatRequest, ListedModel, ModelInfo } from './chat-model';
import type { Endpoint } from './faults';

/** What the file of an HTTP provider exports. Each loads its client on first use, to keep activation fast. */
export interface Protocol {
  /** Chat models only, the best default first. */
  list(endpoint: Endpoint, signal: AbortSignal): Promise<ListedModel[]>;
  describe(endpoint: Endpoint, signal: AbortSignal): Promise<ModelInfo>;
  /** `endpoint.window` is the window that the prompt was fitted to. */
  chat(endpoint: Endpoint, request: ChatRequest, signal: AbortSignal): AsyncIterable<ChatEvent>;
}

/** Tool arguments arrive as JSON text, which a model may get wrong. */
export function parseArguments(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
