import fs from 'node:fs/promises';
import path from 'node:path';
import { conceptMapOf, inCodeWords, type ConceptMap } from '../../embedding/plain-words';
import { Lexicon } from './lexicon';
import type { Query } from './query';

/** The data that maps a user's words to the words that code uses. */
export interface Vocabulary {
  lexicon: Lexicon;
  concepts: ConceptMap;
}

/** Reads it from the assets when it is first asked for. */
export function vocabularyIn(assets: string): () => Promise<Vocabulary> {
  let vocabulary: Vocabulary | undefined;
  const read = (name: string) => fs.readFile(path.join(assets, name));
  return async () =>
    (vocabulary ??= {
      lexicon: new Lexicon(await read('lexicon.txt')),
      concepts: conceptMapOf(await read('concepts.f32')),
    });
}

/** The bundled model's vector for a query. A name or a report is in the code's words already. */
export async function queryVector(
  { gist, shape }: Query,
  embed: (text: string) => Promise<Float32Array | undefined>,
  { concepts }: Vocabulary,
): Promise<Float32Array | undefined> {
  const vector = await embed(gist);
  return vector && shape !== 'symbol' && shape !== 'report' ? inCodeWords(vector, concepts) : vector;
}
