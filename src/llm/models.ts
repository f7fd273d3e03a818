import type { ChatModel, ListedModel, ModelChoice, ModelInfo, Provider, PullProgress, Server } from './chat-model';
import type { HttpProvider } from './providers';

/** The settings `chat.provider`, `chat.url`, `chat.model`, `chat.fallbackModels`, `chat.contextWindow`, `localOnly`. */
export interface ModelSettings {
  provider: Provider | 'auto' | 'none';
  url?: string;
  model?: string;
  fallbackModels?: ModelChoice[];
  /** The chosen model's window in tokens, where its server does not tell it. 0 means: find out. */
  contextWindow?: number;
  localOnly?: boolean;
}

/** What the editor or the CLI supplies. Each function is called afresh whenever its value is needed. */
export interface ModelHost {
  settings(): ModelSettings;
  /** `url` is the server's full address, also where the settings leave it empty. */
  apiKey(provider: HttpProvider, url: string): Promise<string | undefined>;
  /**
   * Whether requests may go to this host off the machine. The host remembers a yes. Without `mayAsk` it must answer
   * from memory and show no dialog.
   */
  consent(host: string, mayAsk: boolean): Promise<boolean>;
  /** A model of `vscode.lm`, by the name in the settings. Throws a `ModelError` if there is none. */
  editorModel?(name: string): Promise<ChatModel>;
}

/** A model that may be used now, with time limits, retries and reasoning split from its text. */
export interface OpenModel extends ModelInfo, Pick<ChatModel, 'provider' | 'name' | 'remoteHost' | 'chat'> {
  /** Tells it from a model of the same name on another server. */
  id: string;
}

export interface OpenOptions {
  /** Whether the user may be asked for consent. Default true. */
  mayAsk?: boolean;
  /** Refuse every remote model, also one whose host is allowed. */
  localOnly?: boolean;
  signal: AbortSignal;
}

/** The only way to a model: every request passes `localOnly` and consent. Methods throw a `ModelError`. */
export interface Models {
  /** The chosen model, then its fallbacks; none for the provider `none`. An empty `model` is picked by `open`. */
  choices(): ModelChoice[];
  open(choice: ModelChoice, options: OpenOptions): Promise<OpenModel>;
  /** The chat models that a server has. Not for the provider `vscode`. */
  list(server: Server, signal: AbortSignal): Promise<ListedModel[]>;
  /** Has an Ollama server download a model. */
  pull(url: string | undefined, model: string, signal: AbortSignal): AsyncIterable<PullProgress>;
}
