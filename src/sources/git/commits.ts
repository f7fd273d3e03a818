import { mask, MASK } from '../../text/mask';
import type { Repository } from './repository';

export interface Commit {
  hash: string;
  parent?: string;
  author: string;
  /** `2024-03-09`. */
  date: string;
  /** In seconds. */
  time: number;
  /** Masked, as the author is, and without any e-mail address. */
  message: string;
}

const FIELDS = ['%H', '%P', '%an', '%ae', '%ce', '%aI', '%ct', '%B'];
/** A repository's config may ask for signatures to be checked, and for files to be converted, by its own programs. */
const LOG = ['log', '-z', '--no-show-signature', '--no-ext-diff', '--no-textconv', '--no-notes', '--no-color', '-s'];
const FORMAT = ['--encoding=UTF-8', `--format=${FIELDS.join('%x00')}`];
const LONGEST_MESSAGE = 20_000;

export const shortHash = (hash: string) => hash.slice(0, 10);

export const subjectOf = ({ message }: Commit) => (message.split('\n', 1)[0] ?? '').slice(0, 120);

/** The commits that `git log` lists for these arguments, as far as the time allows. */
export async function logOf(repository: Repository, args: string[]): Promise<Commit[]> {
  return commitsIn(await repository.walk([...LOG, ...FORMAT, '--no-follow', ...args]));
}

/** Like `logOf`, but without the time limit, for arguments that need no long walk through the history. */
export async function shortLogOf({ git }: Repository, args: string[]): Promise<Commit[]> {
  return commitsIn(await git.text([...LOG, ...FORMAT, '--no-follow', ...args]));
}

function commitsIn(output: string): Commit[] {
  const fields = output.split('\0');
  return Array.from({ length: Math.floor((fields.length - 1) / FIELDS.length) }, (_, at) => {
    const [hash = '', parents = '', author = '', email = '', committer = '', date = '', time, message = ''] =
      fields.slice(at * FIELDS.length, (at + 1) * FIELDS.length);
    let masked: string | undefined;
    return {
      hash,
      parent: parents.split(' ')[0] || undefined,
      date: date.slice(0, 10),
      time: Number(time),
      // These are masked lazily, because a walk may list thousands of commits, of which only a few are shown.
      get author() {
        return withoutAddresses(author, [email, committer]);
      },
      get message() {
        return (masked ??= withoutAddresses(message, [email, committer]).slice(0, LONGEST_MESSAGE));
      },
    };
  });
}

/** Removes e-mail addresses. Masking finds only those with a full domain, but git also accepts `ann@laptop`. */
function withoutAddresses(text: string, known: string[]): string {
  const unbracketed = text.replace(/\r\n?/g, '\n').replace(/ ?<[^<>\s@]{1,200}@[^<>\s]{1,200}>/g, '');
  const addresses = known.filter((address) => /.@./.test(address));
  const plain = addresses.reduce((rest, address) => rest.replaceAll(address, MASK), unbracketed);
  return mask(plain, { personalData: true }).text.trim();
}
