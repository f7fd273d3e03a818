import fs from 'node:fs/promises';
import path from 'node:path';
import { codeOf } from '../../text/errors';

/**
 * Counts the tokens that remote models have used today. It keeps one file per day and one line per request, so that any
 * number of windows can append.
 */
export class TokenLedger {
  private readonly directory: string;

  constructor(stateDirectory: string) {
    this.directory = path.join(stateDirectory, 'usage');
  }

  async today(): Promise<number> {
    try {
      const lines = (await fs.readFile(path.join(this.directory, todaysFile()), 'utf8')).split('\n');
      return lines.reduce((sum, line) => sum + (Number(line) || 0), 0);
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return 0;
      throw error;
    }
  }

  async add(tokens: number): Promise<void> {
    const today = todaysFile();
    await fs.mkdir(this.directory, { recursive: true });
    await fs.appendFile(path.join(this.directory, today), `${tokens}\n`);
    const past = (await fs.readdir(this.directory)).filter((name) => name.endsWith('.tokens') && name < today);
    await Promise.all(past.map((name) => fs.rm(path.join(this.directory, name), { force: true })));
  }
}

/** The day is the user's own, not UTC's. */
function todaysFile(): string {
  const now = new Date();
  return `${new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10)}.tokens`;
}
