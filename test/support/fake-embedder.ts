import { createHash } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { sendJson } from './fake-server';

/** Counts words into hashed places, so texts that share words are near. Other `weights` make another model. */
function vectorOf(text, { dimensions, weights }) {
  const vector = new Array(dimensions).fill(0);
  for (const word of text.toLowerCase().match(/[a-z]+/g) ?? []) {
    vector[
      createHash('md5')
        .update(weights + word)
        .digest()
        .readUInt16BE() % dimensions
    ]++;
  }
  return vector;
}

/** An embedding server on loopback, in Ollama's protocol and OpenAI's. Tests change its `model` as they go. */
export async function fakeEmbedder() {
  const model = {
    dimensions: 64,
    weights: 'a',
    longest: Infinity,
    down: false,
    /** The server answers 500 to every batch with a text that matches. */
    failsOn: undefined,
    /** Another status for that, or 0 to drop the connection. */
    failsWith: 500,
    remoteHost: undefined,
    redirect: undefined,
  };
  const inputs = [];
  const keys = new Set();
  const requests = [];
  const server = http.createServer(async (request, response) => {
    const [path, query] = request.url.split('?');
    requests.push({ path, query, headers: request.headers });
    if (request.method !== 'POST') return response.writeHead(404).end();
    const { input } = (await json(request)) as { input: string[] };
    keys.add(request.headers.authorization);
    if (model.redirect) return response.writeHead(307, { location: model.redirect + request.url }).end();
    if (model.down) return sendJson(response, { error: 'the runner stopped' }, 503, { 'retry-after-ms': '1' });
    if (path === '/api/show') return sendJson(response, { capabilities: ['embedding'], remote_host: model.remoteHost });
    if (input.some((text) => text.length > model.longest)) {
      return sendJson(response, { error: { message: "This model's maximum context length is exceeded" } }, 400);
    }
    if (input.some((text) => model.failsOn?.test(text))) {
      if (!model.failsWith) return response.destroy();
      const error = 'failed to encode response: json: unsupported value: NaN';
      return sendJson(response, { error }, model.failsWith, { 'retry-after-ms': '1' });
    }
    inputs.push(...input);
    const embeddings = input.map((text) => vectorOf(text, model));
    if (path === '/api/embed') return sendJson(response, { embeddings });
    if (path !== '/v1/embeddings') return response.writeHead(404).end();
    // The protocol promises an index, not an order.
    sendJson(response, { data: embeddings.map((embedding, index) => ({ embedding, index })).reverse() });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url,
    model,
    /** Every text that it embedded, and every Authorization header. */
    inputs,
    keys,
    requests,
    settings: (provider = 'ollama', name = 'words') => ({
      provider,
      model: name,
      url: provider === 'ollama' ? url : `${url}/v1`,
    }),
    async close() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
