import { nativeApiUrlOf } from './address';
import { Exchange, ifNotOffered } from './exchange';
import type { Endpoint } from './faults';
import { vendorKeyVariableOf } from './keys';

/** What LM Studio loads a model with, unless it was told otherwise. */
const UNLOADED_WINDOW = 4096;

interface CurrentList {
  models: { key: string; loaded_instances: { id: string; config?: { context_length?: number } }[] }[];
}

interface OlderList {
  data: { id: string; state?: string; loaded_context_length?: number }[];
}

/** LM Studio's own lists, the newer first. Each also gives the trained length, which is not what the server takes. */
const LISTS: Record<string, (list: unknown, name: string) => number | undefined> = {
  '/api/v1/models'(list, name) {
    const { models } = list as CurrentList;
    const model = models.find(({ key }) => key === name);
    const named = models.flatMap(({ loaded_instances: loaded }) => loaded).find(({ id }) => id === name);
    const instance = named ?? model?.loaded_instances[0];
    return instance?.config?.context_length || (model && UNLOADED_WINDOW);
  },
  '/api/v0/models'(list, name) {
    const model = (list as OlderList).data.find(({ id, state }) => id === name && state);
    return model && (model.loaded_context_length || UNLOADED_WINDOW);
  },
};

/** The window that LM Studio has loaded the model with, which `/v1/models` does not tell. Other servers give none. */
export async function loadedWindow(endpoint: Endpoint, signal: AbortSignal): Promise<number | undefined> {
  if (vendorKeyVariableOf(endpoint.url)) return undefined;
  for (const [path, windowIn] of Object.entries(LISTS)) {
    const exchange = new Exchange({ ...endpoint, url: nativeApiUrlOf(endpoint.url), model: '' }, signal);
    const window = await exchange
      .run(async () => windowIn(await (await exchange.fetch(exchange.baseUrl + path)).json(), endpoint.model))
      .catch(ifNotOffered);
    if (window) return window;
  }
  return undefined;
}
