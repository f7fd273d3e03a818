import { noFacts, STEP, type FileFacts } from '../chunking/facts/facts';
import { nameKeysOf } from '../chunking/facts/name-keys';
import { manifestRulesOf } from '../chunking/languages';
import type { FileRows } from '../store/records';
import { termsOfToken, tokensOf } from '../text/words';

const MAX_IMPORTED_TERMS = 80;

/** A manifest such as go.mod has one kind of fact: the names under which its paths are imported. */
export function manifestFacts(path: string, text: string): FileFacts | undefined {
  const published = manifestRulesOf(path)?.read(text);
  return published?.length ? { ...noFacts(), published } : undefined;
}

export function storedFacts(facts: FileFacts): FileRows['facts'] {
  return { json: JSON.stringify(facts), keys: Buffer.from(nameKeysOf(facts).buffer).toString('base64') };
}

/** The names in a file's imports, each as one term. Ranking matches them against file names. */
export function importedTerms({ imports }: FileFacts): string[] {
  const names = new Set(imports.flatMap(({ target }) => target.split(STEP)));
  const terms = new Set([...names].flatMap(tokensOf).map((token) => termsOfToken(token).at(-1) ?? ''));
  terms.delete('');
  return [...terms].slice(0, MAX_IMPORTED_TERMS);
}
