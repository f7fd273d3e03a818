import { isIP } from 'node:net';
import { remoteHostOf } from '../llm/address';
import { EVERY_REPOSITORY, type Config, type Token } from './config';
import type { ConfigFile } from './config-file';
import { HttpError } from './http-error';
import { hashOf } from './tokens';

const ANYONE: Token = { name: 'anyone', sha256: '', repositories: [EVERY_REPOSITORY] };
const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-real-ip'];

export const urlOf = (host: string, port: number) => `http://${isIP(host) === 6 ? `[${host}]` : host}:${port}`;

const isLoopback = (url: string) => URL.canParse(url) && !remoteHostOf(url);

export const canReadAllRepositories = ({ repositories }: Token) => repositories.includes(EVERY_REPOSITORY);

export const repositoriesOf = (token: Token, { repositories }: Config) =>
  repositories.filter(({ name }) => canReadAllRepositories(token) || token.repositories.includes(name));

/** Decides who is asking, from the server's file as it is at that moment. */
export class Access {
  /**
   * Stays true once there has been a token, so removing the last one locks everybody out instead of opening the server.
   */
  private needsToken: boolean;
  private readonly isPublic: boolean;

  /** Throws if others could reach a server that has no tokens. */
  constructor(
    private readonly file: ConfigFile,
    private readonly host: string,
  ) {
    const { tokens, hosts } = file.current;
    this.needsToken = tokens.length > 0;
    this.isPublic = !isLoopback(urlOf(host, 80));
    if (this.needsToken || !(this.isPublic || hosts.length > 0)) return;
    const where = this.isPublic ? host : hosts.join(', ');
    throw new Error(`Without tokens, anyone who reaches ${where} could read all the code. Run "codecite token add".`);
  }

  /**
   * Checks the Host and Origin headers, because a web page can reach loopback too: by making its own name resolve there
   * (DNS rebinding), or by a cross-origin request.
   */
  checkAddress(headers: Headers): void {
    const host = headers.get('host')?.toLowerCase() ?? '';
    const name = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(host)?.slice(1).find(Boolean) ?? '';
    const isOwn = name === this.host.toLowerCase() || isLoopback(urlOf(name, 80)) || (this.isPublic && isIP(name));
    const { hosts } = this.file.current;
    if (!isOwn && !hosts.includes(name))
      throw new HttpError(403, 'The server does not answer to this host name. Add the name to "hosts" in its file.');
    const origin = headers.get('origin');
    if (origin !== null && !(URL.canParse(origin) && new URL(origin).host === host))
      throw new HttpError(403, 'Pages from another origin may not use this server.');
  }

  tokenOf(headers: Headers): Token {
    const { tokens, hosts } = this.file.current;
    this.needsToken ||= tokens.length > 0 || hosts.length > 0;
    if (!this.needsToken && !PROXY_HEADERS.some((name) => headers.has(name))) return ANYONE;
    const given = /^Bearer +(\S+)$/i.exec(headers.get('authorization') ?? '')?.[1];
    // Hashes are compared, so the time that this takes tells nothing about a token.
    const hash = given && hashOf(given);
    const token = tokens.find(({ sha256 }) => sha256 === hash);
    if (token) return token;
    const fault = given ? 'The token is wrong or was removed.' : 'Send a token, as "Authorization: Bearer TOKEN".';
    throw new HttpError(401, `${fault} The server's administrator makes one with "codecite token add".`);
  }
}
