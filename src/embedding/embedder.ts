export interface Embedder {
  /** Names the model and all else that shapes its vectors. Vectors of two ids are never compared. */
  id: string;
  /** Whether the id always means the same model. A server or a folder can change its model under the same id. */
  fixed?: boolean;
  /** Whether text is sent to a server, in which case secrets are masked. */
  isServer?: boolean;
  /** What it is given of a chunk. A small model of English does better on a digest; a model of code, on the text. */
  input: 'digest' | 'text';
  /**
   * Returns one unit vector per text. An overlong text is truncated. A text that a working model always fails on gets
   * an error in place of its vector.
   */
  embedDocuments(texts: string[], signal: AbortSignal): Promise<(Float32Array | Error)[]>;
  embedQuery(text: string): Promise<Float32Array>;
  /** Loads the model now, because a query is about to come. */
  prepare?(): void;
  close(): Promise<void>;
}

export type EmbedderSettings =
  | { provider: 'bundled' }
  | {
      provider: 'folder' | 'ollama' | 'openai';
      /** A model's name, or for `folder` the path of a transformers.js model. */
      model: string;
      url?: string;
      apiKey?: string;
      /** Where a command reads the key from, to say so when the server refuses it. */
      keyVariable?: string;
      /** The user has agreed to the host to which a local Ollama passes on the requests for this model. */
      relayAllowed?: boolean;
      queryPrefix?: string;
      documentPrefix?: string;
    };

export function unitVector(values: ArrayLike<number>): Float32Array {
  const vector = new Float32Array(values);
  let squares = 0;
  for (let at = 0; at < vector.length; at++) squares += (vector[at] ?? 0) ** 2;
  const length = Math.sqrt(squares) || 1;
  for (let at = 0; at < vector.length; at++) vector[at] = (vector[at] ?? 0) / length;
  return vector;
}
