import type { HttpProvider } from './providers';

export type Provider = HttpProvider | 'vscode';

export interface Server {
  provider: Provider;
  /** Empty means the provider's usual address. */
  url?: string;
}

export interface ModelChoice extends Server {
  model: string;
  /** In tokens. It overrules what the server says. */
  window?: number;
}

export interface ToolCall {
  name: string;
  /** As the model wrote them: parse before use. */
  arguments: unknown;
}

export interface Tool {
  name: string;
  description: string;
  /** A JSON schema of an object. */
  parameters: { type: 'object'; properties: Record<string, { type: string; description: string }>; required: string[] };
}

export interface Message {
  role: 'system' | 'user' | 'assistant';
  content: string;
}

export interface ChatRequest {
  messages: Message[];
  /** The room kept for the reply. */
  maxTokens: number;
  /** A lower limit that will do, for a server that refuses `maxTokens`. */
  enoughTokens?: number;
  /** Asks a model that reasons to do so briefly or not at all, as far as its server has a way to say that. */
  thinkLess?: boolean;
  /** Only for a model whose `ModelInfo` has `tools`. */
  tools?: Tool[];
}

export interface Usage {
  input: number;
  output: number;
}

export type Ending = 'stop' | 'length' | 'filtered';

export type ChatEvent =
  | { type: 'text'; text: string }
  | { type: 'reasoning'; text: string }
  | { type: 'toolCall'; call: ToolCall }
  /** A stream without this event counts as broken off. */
  | { type: 'end'; reason: Ending; usage?: Usage };

export interface ModelInfo {
  /** Tokens that prompt and reply may take together. */
  window: number;
  tools: boolean;
  /** It thinks before it answers, and needs more room for its reply. */
  reasons?: boolean;
  /** The most tokens that it can write in one reply, where the server tells that. */
  longestReply?: number;
  /** Where a server on this machine sends the prompt on to, as Ollama does for its cloud models. */
  relayHost?: string;
}

/** One model of one provider. Both methods throw a `ModelError`, or the signal's reason once it is aborted. */
export interface ChatModel {
  readonly provider: Provider;
  readonly name: string;
  /** Who gets the requests, as the user is told when asked for consent. Undefined for this machine. */
  readonly remoteHost: string | undefined;
  describe(signal: AbortSignal): Promise<ModelInfo>;
  chat(request: ChatRequest, signal: AbortSignal): AsyncIterable<ChatEvent>;
}

export interface ListedModel {
  name: string;
  /** For a picker, such as "7.6B, 4.7 GB". */
  detail?: string;
  remoteHost?: string;
}

export interface PullProgress {
  status: string;
  /** Bytes, over all the layers seen so far. */
  completed: number;
  total: number;
}

export type Fault =
  /** Nothing listens at the address. */
  | 'unreachable'
  /** A proxy, or a certificate that is not trusted, stands in the way. */
  | 'blocked'
  | 'timeout'
  /** A rate limit, an overload, a 5xx or a dropped connection: worth another try. */
  | 'busy'
  | 'key'
  | 'missingModel'
  | 'overflow'
  /** The stream ended early. */
  | 'broken'
  /** By `localOnly`, by the user's refusal or by the daily limit. */
  | 'forbidden'
  /** Anything else that a retry would not fix. */
  | 'rejected';

/** Its message is for the user: what failed, why, and what to do next. */
export class ModelError extends Error {
  constructor(
    readonly fault: Fault,
    message: string,
    readonly retryAfterMs?: number,
  ) {
    super(message);
  }
}
