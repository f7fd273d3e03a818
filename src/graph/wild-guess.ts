import path from 'node:path';
import { splitIdentifier, termsOf } from '../text/words';
import { labelOf } from './describe';
import type { Edge } from './graph';

/**
 * Whether nothing speaks for an edge but a name of one word, as from `headers.get` to `Client.get`: the receiver is
 * not even called like the target's owner or file. Most such calls go to a library, so flows leave them out.
 */
export function isWildGuess({ rule, use, to }: Edge): boolean {
  if (rule !== 'name' || !use.receiver || splitIdentifier(use.name).length > 1) return false;
  const ownerTerms = termsOf(`${labelOf(to).slice(0, -to.name.length)} ${path.posix.parse(to.file.path).name}`);
  const lastWord = use.receiver.match(/\p{L}\p{Ll}+/gu)?.at(-1) ?? '';
  return !termsOf(lastWord).some((term) => ownerTerms.includes(term));
}
