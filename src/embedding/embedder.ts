export interface Embedder {
  /** Names the model and all else that shapes its vectors. Vectors of two ids are never compared. */
  id: string;
  /** Its model cannot change while its id stays the same, as a server's or a folder's can. */
  fixed?: boolean;
  /** Text leaves this program for it, so secrets are masked. */
  isServer?: boolean;
  /** What it is given of a chunk. A small model of English does better on a digest; a model of code, on the text. */
  input: 'digest' | 'text';
  /** Unit vectors, one a text. An overlong text is cut. One that a working model always fails on gets the error. */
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
