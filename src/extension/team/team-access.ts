import type * as vscode from 'vscode';
import { teamUrlOf } from '../../engine/team/connection';
import { Team } from '../../engine/team/team';
import { remoteHostOf } from '../../llm/address';
import type { Consent } from '../models/consent';
import { setting } from '../user-settings';

const SENT = 'your searches and questions, with names from the code that you ask about, but no files';

/** A token belongs to one server, so a changed address never gets another's. */
const secretName = (url: string) => `teamToken ${new URL(url).origin}`;

/** The team server of the user's settings, as far as it may be used. */
export class TeamAccess {
  private current?: { key: string; team: Team };

  constructor(
    private readonly secrets: vscode.SecretStorage,
    private readonly consent: Consent,
  ) {}

  /** As the user wrote it. Empty for none. */
  get address(): string {
    return setting('team.url');
  }

  /** Empty for all. */
  get chosen(): string[] {
    return setting('team.repositories');
  }

  /** Throws an error for the user if the server may not be used. It opens no dialog: a search may be under way. */
  async team(): Promise<Team> {
    if (!this.address) throw new Error('No team server is set. Run "Codecite: Connect to Team Server".');
    const url = teamUrlOf(this.address);
    const host = this.hostToAllow(url);
    if (host && !this.consent.isAllowed(host))
      throw new Error(`You have not allowed the team server at ${host}. Run "Codecite: Connect to Team Server".`);
    const token = await this.tokenFor(url);
    const key = JSON.stringify([url, token]);
    if (this.current?.key !== key) this.current = { key, team: new Team({ url, token }) };
    return this.current.team;
  }

  async askConsent(url: string): Promise<boolean> {
    const host = this.hostToAllow(url);
    return !host || this.consent.ask(host, SENT);
  }

  tokenFor = (url: string) => this.secrets.get(secretName(url));

  async setToken(url: string, token: string): Promise<void> {
    await (token ? this.secrets.store(secretName(url), token) : this.secrets.delete(secretName(url)));
    this.current = undefined;
  }

  private hostToAllow(url: string): string | undefined {
    const host = remoteHostOf(url);
    if (host && setting('localOnly')) throw new Error(`codecite.localOnly forbids the team server at ${host}.`);
    return host;
  }
}
