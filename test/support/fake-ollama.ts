import { sendJson, startFake, type Received } from './fake-server';

export interface FakeModel {
  name: string;
  /** Default: completion only. */
  capabilities?: string[];
  /** The trained length. Default 32768. */
  window?: number;
  /** The `num_ctx` of its Modelfile. */
  numCtx?: number;
  size?: number;
  remoteHost?: string;
}

const line = (value: object) => `${JSON.stringify(value)}\n`;
const tagged = (name: string) => (name.includes(':') ? name : `${name}:latest`);

/** Ollama's own protocol. Any model can be pulled, but for one whose name starts with "unknown". */
export async function fakeOllama(installed: (string | FakeModel)[] = ['qwen2.5-coder:7b'], token?: string) {
  const models = installed.map((model): FakeModel => (typeof model === 'string' ? { name: model } : model));
  const find = ({ body }: Received) => models.find(({ name }) => tagged(name) === tagged(body.model));
  const notFound = ({ body }: Received) => ({ status: 404, error: `model '${body.model}' not found` });
  const message = ({ body }: Received, fields: object, rest: object = { done: false }) =>
    line({
      model: body.model,
      created_at: new Date().toISOString(),
      message: { role: 'assistant', content: '', ...fields },
      ...rest,
    });

  const server = await startFake({
    chatPath: '/api/chat',
    token,
    contentType: 'application/x-ndjson',
    errorBody: ({ error = 'the request failed' }) => ({ error }),
    refuse(request) {
      const model = find(request);
      if (!model) return notFound(request);
      if (request.body.tools?.length && !model.capabilities?.includes('tools')) {
        return { status: 400, error: `${model.name} does not support tools` };
      }
    },
    opening: ({ reasoning }, request) => (reasoning ? message(request, { thinking: reasoning }) : ''),
    chunk: (content, request) => message(request, { content }),
    closing: ({ toolCalls, end, finish }, request) =>
      message(
        request,
        { tool_calls: toolCalls?.map((call, index) => ({ id: `call_${index}`, function: { index, ...call } })) },
        { done: true, done_reason: finish ?? end ?? 'stop', prompt_eval_count: 100, eval_count: 20 },
      ),
    streamError: ({ error = 'the model runner stopped unexpectedly' }) => line({ error }),
    route(request, response) {
      if (request.path === '/api/version') return sendJson(response, { version: '0.17.0' });
      if (request.path === '/api/tags') return sendJson(response, { models: models.map(listed) });
      if (request.path === '/v1/models') return sendJson(response, { data: models.map(({ name }) => ({ id: name })) });
      if (request.path === '/api/show') {
        const model = find(request);
        return model ? sendJson(response, shown(model)) : sendJson(response, { error: notFound(request).error }, 404);
      }
      if (request.path !== '/api/pull') return false;
      const name = request.body.model ?? request.body.name;
      response.writeHead(200, { 'content-type': 'application/x-ndjson' }).write(line({ status: 'pulling manifest' }));
      if (name.startsWith('unknown')) {
        response.end(line({ error: 'pull model manifest: file does not exist' }));
        return true;
      }
      for (const completed of [undefined, 500, 1000]) {
        response.write(line({ status: 'pulling 6a0746a1ec1a', digest: 'sha256:6a0746a1ec1a', total: 1000, completed }));
      }
      models.push({ name: tagged(name) });
      response.end(line({ status: 'success' }));
      return true;
    },
  });
  return { ...server, models };
}

export type FakeOllama = Awaited<ReturnType<typeof fakeOllama>>;

function listed({ name, size = 4.7e9, remoteHost }: FakeModel) {
  return {
    name,
    model: name,
    size,
    digest: '6a0746a1ec1a',
    modified_at: '2026-01-01T00:00:00Z',
    details: { format: 'gguf', family: 'llama', parameter_size: '7.6B' },
    remote_host: remoteHost,
  };
}

function shown({ capabilities = ['completion'], window = 32768, numCtx, remoteHost }: FakeModel) {
  return {
    capabilities,
    model_info: { 'general.architecture': 'llama', 'llama.context_length': window },
    parameters: `stop                           "<|end|>"${numCtx ? `\nnum_ctx                        ${numCtx}` : ''}`,
    remote_host: remoteHost,
  };
}
