import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import { serverUrl } from '../llm/address';
import { messageOf } from '../text/errors';
import { offer, showError } from './commands';
import type { ApiKeys } from './models/api-keys';
import type { Consent } from './models/consent';
import { setting } from './user-settings';

interface EmbeddingServer {
  provider: 'ollama' | 'openai';
  url: string;
  model: string;
}

interface Access {
  url: string;
  apiKey?: string;
  relayAllowed: boolean;
}

/** Keywords wait for this answer, so a server that hangs is given up early and asked again later. */
const LOOKUP_MS = 3000;
const RETRY_MS = 20_000;
/** A URI with a scheme of two letters or more, or a Windows share, which may be written with either slash. */
const OFF_THIS_MACHINE = /^(?:(?!file:\/\/\/)[a-z][a-z\d+.-]+:\/\/|[/\\]{2})[^/\\?#]*/i;

/** Decides whether indexing may use a server off this machine. The engine is never told of one that it may not use. */
export class Outbound {
  private readonly changes = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable[];
  private readonly told = new Set<string>();
  private known?: { server: string; url: string; remoteHost?: string };
  private retry?: NodeJS.Timeout;

  /** Fires when a decision may come out differently. */
  readonly onDidChange = this.changes.event;

  constructor(
    private readonly consent: Consent,
    private readonly keys: ApiKeys,
  ) {
    const fire = () => this.changes.fire();
    const askAnew = () => {
      this.told.clear();
      fire();
    };
    this.subscriptions = [this.changes, consent.onDidChange(askAnew), keys.onDidChange(fire)];
  }

  /** `unknown` while a server on this machine cannot say whether it would pass the text on. */
  async embedder(server: EmbeddingServer): Promise<Access | 'forbidden' | 'unknown'> {
    try {
      const apiKey = await this.keys.get(server.provider, serverUrl(server.provider, server.url));
      const { url, remoteHost } = await this.destinationOf(server, apiKey);
      const what = 'the text of every indexed file and every query, to make vectors of them';
      if (remoteHost && !this.permits(remoteHost, 'The bundled model embeds instead.', what)) return 'forbidden';
      // Consent to an Ollama on another machine is no consent to the host that it might pass the text on to.
      return { url, apiKey, relayAllowed: remoteHost !== undefined && remoteHost !== new URL(url).host };
    } catch (error) {
      void this.tellOnce(`Search goes by keywords until the embedding model can be used. ${messageOf(error)}`);
      clearTimeout(this.retry);
      this.retry = setTimeout(() => this.changes.fire(), RETRY_MS);
      return 'unknown';
    }
  }

  /** The URI of a team's vectors, if it may be used. */
  vectorStore(uri: string): string | undefined {
    const host = OFF_THIS_MACHINE.exec(uri)?.[0];
    const what = 'requests for the published vectors, with your storage credentials but no source text or path';
    return uri && (!host || this.permits(host, 'Shared vectors are not used.', what)) ? uri : undefined;
  }

  dispose(): void {
    clearTimeout(this.retry);
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private async destinationOf(server: EmbeddingServer, apiKey: string | undefined) {
    const key = JSON.stringify([server, apiKey]);
    if (this.known?.server === key) return this.known;
    if (!server.model) throw new Error('Name one in the setting codecite.embedding.model.');
    const { destinationOf } = await import('../llm/destination');
    const destination = await Promise.race([destinationOf({ ...server, apiKey }), pause(LOOKUP_MS)]);
    if (!destination) throw new Error('Its server does not answer.');
    return (this.known = { server: key, ...destination });
  }

  private permits(host: string, otherwise: string, what: string): boolean {
    if (setting('localOnly')) {
      void this.tellOnce(`codecite.localOnly forbids requests to ${host}. ${otherwise}`);
      return false;
    }
    if (this.consent.isAllowed(host)) return true;
    // The user did not start this, so a notification is shown, and the modal dialog opens only if they click it.
    this.tellOnce(`Indexing is set to use ${host}, which you have not allowed. ${otherwise}`, { title: 'Allow…' })
      .then((picked) => picked && this.consent.ask(host, what))
      .catch(showError);
    return false;
  }

  private async tellOnce(message: string, ...buttons: { title: string }[]): Promise<boolean> {
    if (this.told.has(message)) return false;
    this.told.add(message);
    return offer('showWarningMessage', message, ...buttons);
  }
}
