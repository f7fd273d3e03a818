import { messageOf } from '../text/errors';
import { settledAt, stampOf, statIfThere } from '../workspace/stamp';
import { readConfig, type Config } from './config';
import { log } from './log';

/** The server's config file, read again whenever it has changed. While it is invalid, the last valid config is used. */
export class ConfigFile {
  /** The error in the file's current contents, if they are being ignored. */
  fault?: string;
  private config: Config;
  private stamp?: string;

  constructor(private readonly file: string) {
    this.config = readConfig(file);
  }

  get current(): Config {
    const stats = statIfThere(this.file);
    const stamp = stats ? stampOf(stats) : 'missing';
    if (stamp === this.stamp) return this.config;
    this.stamp = !stats || settledAt(stats) < Date.now() ? stamp : undefined;
    try {
      this.config = readConfig(this.file);
      this.fault = undefined;
    } catch (error) {
      if (this.fault !== messageOf(error)) log('config-ignored', { error: messageOf(error) });
      this.fault = messageOf(error);
    }
    return this.config;
  }
}
