import { chatWithAdaptations, type Quirks } from './adapting';
import { cloudHostOf, remoteHostOf, serverUrl, withoutQuery } from './address';
import { CircuitBreaker } from './breaker';
import { ModelError, type ChatModel, type ListedModel, type ModelChoice, type Server } from './chat-model';
import { serverName, type Endpoint } from './faults';
import type { ModelHost, Models, OpenModel, OpenOptions } from './models';
import { pull, relayLookupFor } from './ollama';
import { lookUp, RETRY_POLICY, streamWithRetries, type RetryPolicy } from './retries';
import { PROVIDER_NAMES, PROVIDERS, type HttpProvider } from './providers';
import { splitReasoning } from './reasoning';

export function createModels(host: ModelHost, retryPolicy: Partial<RetryPolicy> = {}): Models {
  return new GuardedModels(host, { ...RETRY_POLICY, ...retryPolicy });
}

class GuardedModels implements Models {
  /** By model, not by server: one model that is too big for a server must not shut out its smaller fallback. */
  private readonly breakers = new Map<string, CircuitBreaker>();
  private readonly quirks = new Map<string, Quirks>();

  constructor(
    private readonly host: ModelHost,
    private readonly retryPolicy: RetryPolicy,
  ) {}

  choices(): ModelChoice[] {
    const { provider, url, model = '', contextWindow, fallbackModels = [] } = this.host.settings();
    if (provider === 'none') return [];
    const chosen = { provider: provider === 'auto' ? 'ollama' : provider, url, model: model.trim() } as const;
    return [{ ...chosen, window: contextWindow || undefined }, ...fallbackModels];
  }

  async open(choice: ModelChoice, options: OpenOptions): Promise<OpenModel> {
    const { signal } = options;
    const breaker = this.breakerOf(choice);
    breaker.check(choice.model || 'The model');
    try {
      const model = await this.find(choice, options);
      const info = await lookUp(
        `The server of ${model.name}`,
        (timedSignal) => model.describe(timedSignal),
        signal,
        this.retryPolicy,
      );
      await this.requirePermission(info.relayHost, options);
      const { provider, name } = model;
      const remoteHost = info.relayHost ?? model.remoteHost;
      const id = JSON.stringify([provider, choice.url ?? '', name]);
      return { ...info, id, provider, name, remoteHost, chat: this.guardedChat(model, remoteHost, breaker) };
    } catch (error) {
      breaker.failed(error);
      throw error;
    }
  }

  async list({ provider, url }: Server, signal: AbortSignal): Promise<ListedModel[]> {
    if (provider === 'vscode') return [];
    return this.listAt(await this.endpointOf(provider, url, { signal }), signal);
  }

  async *pull(url: string | undefined, model: string, signal: AbortSignal) {
    this.refuseIfLocalOnly("Ollama's library");
    const endpoint = await this.endpointOf('ollama', url, { signal });
    yield* pull({ ...endpoint, model }, signal);
  }

  private breakerOf({ provider, url = '', model }: ModelChoice): CircuitBreaker {
    const key = JSON.stringify([provider, url, model]);
    const breaker = this.breakers.get(key) ?? new CircuitBreaker(this.retryPolicy);
    this.breakers.set(key, breaker);
    return breaker;
  }

  private async find(choice: ModelChoice, options: OpenOptions): Promise<ChatModel> {
    if (choice.provider === 'vscode') {
      if (!this.host.editorModel) throw new ModelError('rejected', 'The models of VS Code work only inside VS Code.');
      const model = await this.host.editorModel(choice.model);
      await this.requirePermission(model.remoteHost, options);
      return model;
    }
    const server = await this.endpointOf(choice.provider, choice.url, options);
    const name = choice.model || (await this.pick(server, options.signal));
    const relayHost = cloudHostOf(name);
    await this.requirePermission(relayHost, options);
    const protocol = PROVIDERS[server.provider].protocol();
    const endpoint = { ...server, model: name, window: choice.window };
    const id = JSON.stringify([server.provider, server.url, name]);
    const quirks = this.quirks.get(id) ?? {};
    this.quirks.set(id, quirks);
    return {
      provider: server.provider,
      name,
      remoteHost: relayHost ?? remoteHostOf(server.url),
      async describe(timedSignal) {
        const info = await protocol.describe(endpoint, timedSignal);
        endpoint.window ??= info.window;
        const relayOf = await relayLookupFor(endpoint, timedSignal);
        return { ...info, window: endpoint.window, relayHost: info.relayHost ?? relayOf(name) };
      },
      chat: (request, timedSignal) =>
        chatWithAdaptations((adapted) => protocol.chat(endpoint, adapted, timedSignal), request, quirks),
    };
  }

  /**
   * Picks a model when the user has named none. It never picks a cloud model of Ollama, or one of the many models of a
   * paid service.
   */
  private async pick(server: Endpoint, signal: AbortSignal): Promise<string> {
    const listed = await this.listAt(server, signal).catch((error: unknown) => {
      if (server.provider === 'ollama' || !(error instanceof ModelError) || error.fault !== 'rejected') throw error;
      throw new ModelError('rejected', `${error.message} If the server has no list of models, name the model.`);
    });
    const models = listed.filter((model) => !model.remoteHost);
    const mayGuess = server.provider === 'ollama' || models.length === 1 || !remoteHostOf(server.url);
    if (models[0] && mayGuess) return models[0].name;
    if (server.provider === 'ollama') {
      const next = 'Pull one, as with "ollama pull qwen2.5-coder:7b", then ask again.';
      throw new ModelError('missingModel', `${serverName(server)} has no local chat model. ${next}`);
    }
    const examples = models.slice(0, 3).map(({ name }) => name);
    const next = examples.length ? `Choose one, such as ${examples.join(', ')}.` : 'It lists none: load one there.';
    throw new ModelError('rejected', `No model is chosen for ${withoutQuery(server.url)}. ${next}`);
  }

  private listAt(server: Endpoint, signal: AbortSignal): Promise<ListedModel[]> {
    const list = async (timedSignal: AbortSignal) => {
      const models = await PROVIDERS[server.provider].protocol().list(server, timedSignal);
      const relayOf = await relayLookupFor(server, timedSignal);
      return models.map((model) => ({ ...model, remoteHost: model.remoteHost ?? relayOf(model.name) }));
    };
    return lookUp(serverName(server), list, signal, this.retryPolicy);
  }

  private async endpointOf(provider: HttpProvider, given: string | undefined, options: OpenOptions): Promise<Endpoint> {
    if (!Object.hasOwn(PROVIDERS, provider)) {
      throw new ModelError('rejected', `"${provider}" is no provider. Use one of ${PROVIDER_NAMES.join(', ')}.`);
    }
    const url = serverUrl(provider, given);
    const remoteHost = remoteHostOf(url);
    await this.requirePermission(remoteHost, options);
    const apiKey = (await this.host.apiKey(provider, url))?.trim();
    if (!apiKey && Object.values(PROVIDERS).some(({ host, needsKey }) => needsKey && host === remoteHost)) {
      throw new ModelError('key', `There is no API key for ${remoteHost}. Set one, then ask again.`);
    }
    return { provider, url, apiKey, model: '' };
  }

  private async requirePermission(
    remoteHost: string | undefined,
    { mayAsk = true, localOnly }: OpenOptions,
  ): Promise<void> {
    if (!remoteHost) return;
    if (localOnly) throw new ModelError('forbidden', `The model is at ${remoteHost}, so it is used only on request.`);
    this.refuseIfLocalOnly(remoteHost);
    if (await this.host.consent(remoteHost, mayAsk)) return;
    throw new ModelError('forbidden', `Nothing was sent to ${remoteHost}: allow that host, or choose a local model.`);
  }

  private refuseIfLocalOnly(remoteHost: string | undefined): void {
    if (!remoteHost || !this.host.settings().localOnly) return;
    throw new ModelError('forbidden', `localOnly forbids requests to ${remoteHost}. Use a model on this machine.`);
  }

  private guardedChat(model: ChatModel, remoteHost: string | undefined, breaker: CircuitBreaker): ChatModel['chat'] {
    const { retryPolicy } = this;
    const refuseIfLocalOnly = () => this.refuseIfLocalOnly(remoteHost);
    return async function* (request, signal) {
      const send = (timedSignal: AbortSignal) => {
        // `localOnly` may have been turned on since the model was opened.
        refuseIfLocalOnly();
        return model.chat(request, timedSignal);
      };
      try {
        yield* splitReasoning(streamWithRetries(model.name, send, signal, retryPolicy));
        breaker.succeeded();
      } catch (error) {
        breaker.failed(error);
        throw error;
      }
    };
  }
}
