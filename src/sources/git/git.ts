// Runs the user's own git, so that it starts no program of the repository's choosing, writes nothing and fetches nothing.
import { spawn } from 'node:child_process';
import { LRUCache } from 'lru-cache';
import { codeOf } from '../../text/errors';
import { gitCall } from '../../workspace/git-call';

export const PARTIAL_CLONE =
  'This is a partial clone that lacks some old files, and Codecite never fetches. A full clone has them.';
const NO_GIT = 'Git is not installed, so the history was not searched. Install git, and put it on the PATH.';

const KILL_AFTER_MS = 60_000;
const LARGEST_OUTPUT = 64 << 20;
const BLOB_CACHE_BYTES = 8 << 20;
const UNFINISHED_WALKS = 3;

/** Git is missing, or has refused. The message is a sentence for the user. */
export class GitError extends Error {}

interface Running {
  output(): Buffer;
  /** Rejects with a `GitError`. */
  ended: Promise<void>;
  kill(): void;
}

export class Git {
  /** A walk that ran out of time goes on, so that the same question gets further when it is asked again. */
  private readonly unfinished = new LRUCache<string, Running>({
    max: UNFINISHED_WALKS,
    dispose: (walk) => walk.kill(),
  });

  /** By hash. One question reads the same version of a file several times. */
  readonly blobs = new LRUCache<string, Buffer>({
    maxSize: BLOB_CACHE_BYTES,
    sizeCalculation: ({ length }) => length + 100,
  });

  constructor(private readonly folder: string) {}

  async bytes(args: string[], input?: string): Promise<Buffer> {
    const running = this.start(args, input);
    await running.ended;
    return running.output();
  }

  text = async (args: string[]) => (await this.bytes(args)).toString();

  /** Returns an empty string on failure, for commands that report "none" by failing. */
  textIfAny = (args: string[]) => this.text(args).catch(() => '');

  /** The output of a walk through the history until it ends or `timeUp` resolves. `args` name commits by their hashes. */
  async walk(args: string[], timeUp: Promise<void>): Promise<{ text: string; isCut: boolean }> {
    const key = args.join('\0');
    const running = this.unfinished.get(key) ?? this.start(args);
    const isCut = await Promise.race([running.ended.then(() => false), timeUp.then(() => true)]).catch((error) => {
      this.unfinished.delete(key);
      throw error;
    });
    if (isCut) this.unfinished.set(key, running);
    return { text: running.output().toString(), isCut };
  }

  close(): void {
    this.unfinished.clear();
  }

  private start(args: string[], input = ''): Running {
    const call = gitCall(this.folder, args);
    const child = spawn('git', call.args, call.options);
    const hang = setTimeout(() => child.kill(), KILL_AFTER_MS).unref();
    const chunks: Buffer[] = [];
    let [size, stderrText] = [0, ''];
    child.stdout.on('data', (chunk: Buffer) =>
      (size += chunk.length) > LARGEST_OUTPUT ? child.kill() : chunks.push(chunk),
    );
    child.stderr.on('data', (chunk: Buffer) => (stderrText = (stderrText + chunk.toString()).slice(0, 2000)));
    child.stdin.on('error', () => undefined).end(input);
    const ended = new Promise<void>((resolve, reject) => {
      child.on('error', (error) =>
        reject(codeOf(error) === 'ENOENT' ? new GitError(NO_GIT) : gitErrorOf(error.message)),
      );
      const whyKilled = () => (size > LARGEST_OUTPUT ? 'its output is too large' : 'it took too long');
      child.on('close', (code) => (code === 0 ? resolve() : reject(gitErrorOf(stderrText || whyKilled()))));
    });
    void ended.catch(() => undefined).then(() => clearTimeout(hang));
    return { output: () => Buffer.concat(chunks), ended, kill: () => void child.kill() };
  }
}

function gitErrorOf(stderrText: string): GitError {
  if (/promisor|lazy fetch/.test(stderrText)) {
    return new GitError(PARTIAL_CLONE);
  }
  const reason = /^fatal: (.*)/m.exec(stderrText)?.[1] ?? stderrText.split('\n', 1)[0];
  return new GitError(
    `Git could not read the history (${reason}). Run "git status" in the folder to see what to mend.`,
  );
}
