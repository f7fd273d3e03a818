import { sendJson, startFake, type Received, type Reply } from './fake-server';

const event = (data: object) => `data: ${JSON.stringify(data)}\n\n`;
const errorBody = ({ error = 'The request failed.', code = 'server_error' }: Reply) => ({
  error: { message: error, type: code, param: null, code },
});

/** OpenAI's chat completions. Its `url` ends in `/v1`. With a `key`, every request must bear it. */
export async function fakeOpenAi(
  installed: (string | { id: string; [field: string]: unknown })[] = ['gpt-test'],
  key?: string,
) {
  const models = installed.map((model) => (typeof model === 'string' ? { id: model } : model));
  const envelope = ({ body }: Received, fields: object) =>
    event({ id: 'chatcmpl-1', object: 'chat.completion.chunk', created: 1, model: body.model, ...fields });
  const delta = (request: Received, fields: object, finish: string | null = null) =>
    envelope(request, { choices: [{ index: 0, delta: fields, finish_reason: finish }] });
  const wrongKey = ({ headers: { authorization = '' } }: Received) =>
    key && authorization !== `Bearer ${key}`
      ? { status: 401, code: 'invalid_api_key', error: `Incorrect API key provided: ${authorization.slice(7)}` }
      : undefined;

  const server = await startFake({
    chatPath: '/v1/chat/completions',
    contentType: 'text/event-stream',
    errorBody,
    refuse(request) {
      const { model } = request.body;
      const missing = { status: 404, code: 'model_not_found', error: `The model \`${model}\` does not exist.` };
      return wrongKey(request) ?? (models.some(({ id }) => id === model) ? undefined : missing);
    },
    opening: ({ reasoning }, request) =>
      delta(request, { role: 'assistant', content: '', reasoning_content: reasoning }),
    chunk: (content, request) => delta(request, { content }),
    closing({ toolCalls = [], end, finish }, request) {
      const calls = toolCalls.flatMap(({ name, arguments: given }, index) => {
        const json = JSON.stringify(given);
        return [
          { index, id: `call_${index}`, type: 'function', function: { name, arguments: '' } },
          { index, function: { arguments: json.slice(0, 5) } },
          { index, function: { arguments: json.slice(5) } },
        ].map((part) => delta(request, { tool_calls: [part] }));
      });
      const usage = { prompt_tokens: 100, completion_tokens: 20, total_tokens: 120 };
      return [
        ...calls,
        delta(request, {}, finish ?? end ?? (calls.length ? 'tool_calls' : 'stop')),
        request.body.stream_options?.include_usage ? envelope(request, { choices: [], usage }) : '',
        'data: [DONE]\n\n',
      ].join('');
    },
    streamError: (reply) => event(errorBody(reply)),
    route(request, response) {
      if (request.path !== '/v1/models') return false;
      const refusal = wrongKey(request);
      if (refusal) return sendJson(response, errorBody(refusal), 401);
      return sendJson(response, { object: 'list', data: models.map((model) => ({ object: 'model', ...model })) });
    },
  });
  return { ...server, url: `${server.url}/v1` };
}
