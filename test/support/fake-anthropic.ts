import { sendJson, startFake, type Received, type Reply } from './fake-server';

const event = (type: string, fields: object = {}) => `event: ${type}\ndata: ${JSON.stringify({ type, ...fields })}\n\n`;
const errorBody = ({ error = 'Internal server error', code = 'api_error' }: Reply) => ({
  type: 'error',
  error: { type: code, message: error },
});
const opened = (index: number, block: object) => event('content_block_start', { index, content_block: block });
const delta = (index: number, fields: object) => event('content_block_delta', { index, delta: fields });
const stopped = (index: number) => event('content_block_stop', { index });

/** Anthropic's messages. Models are listed one to a page. With a `key`, every request must bear it. */
export async function fakeAnthropic(names = ['claude-test'], key?: string) {
  const models = names.map((id) => ({ type: 'model', id, display_name: id.toUpperCase(), max_input_tokens: 200_000 }));
  const wrongKey = ({ headers }: Received) =>
    key && headers['x-api-key'] !== key
      ? { status: 401, code: 'authentication_error', error: 'invalid x-api-key' }
      : undefined;
  const missing = (model: string) => ({ status: 404, code: 'not_found_error', error: `model: ${model}` });

  function malformed({ headers, body }: Received) {
    const valid = ({ role, content }: { role: string; content: string }) => role !== 'system' && content.trim();
    if (headers['anthropic-version'] && body.max_tokens && body.messages.every(valid)) return undefined;
    return { status: 400, code: 'invalid_request_error', error: 'The request is malformed.' };
  }

  return startFake({
    chatPath: '/v1/messages',
    contentType: 'text/event-stream',
    errorBody,
    refuse: (request) =>
      wrongKey(request) ??
      malformed(request) ??
      (names.includes(request.body.model) ? undefined : missing(request.body.model)),
    opening({ reasoning }, { body }) {
      const usage = { input_tokens: 100, output_tokens: 1 };
      const message = { id: 'msg_1', type: 'message', role: 'assistant', model: body.model, content: [], usage };
      return [
        event('message_start', { message }),
        event('ping'),
        opened(0, { type: 'thinking', thinking: '' }),
        reasoning ? delta(0, { type: 'thinking_delta', thinking: reasoning }) : '',
        delta(0, { type: 'signature_delta', signature: 'c2ln' }),
        stopped(0),
        opened(1, { type: 'text', text: '' }),
      ].join('');
    },
    chunk: (text) => delta(1, { type: 'text_delta', text }),
    closing({ toolCalls = [], end, finish }) {
      const calls = toolCalls.flatMap(({ name, arguments: given }, at) => {
        const json = JSON.stringify(given);
        return [
          opened(at + 2, { type: 'tool_use', id: `toolu_${at}`, name, input: {} }),
          delta(at + 2, { type: 'input_json_delta', partial_json: json.slice(0, 5) }),
          delta(at + 2, { type: 'input_json_delta', partial_json: json.slice(5) }),
          stopped(at + 2),
        ];
      });
      const reason = end === 'length' ? 'max_tokens' : calls.length ? 'tool_use' : 'end_turn';
      const last = event('message_delta', { delta: { stop_reason: finish ?? reason }, usage: { output_tokens: 20 } });
      return [stopped(1), ...calls, last, event('message_stop')].join('');
    },
    streamError: (reply) => event('error', errorBody(reply)),
    route(request, response) {
      const [pathname, searchParams] = [request.path, new URLSearchParams(request.query)];
      if (!pathname.startsWith('/v1/models')) return false;
      const id = pathname.slice('/v1/models/'.length);
      const refusal = wrongKey(request) ?? (id && !names.includes(id) ? missing(id) : undefined);
      if (refusal) return sendJson(response, errorBody(refusal), refusal.status);
      if (id) return sendJson(response, models[names.indexOf(id)]);
      const at = names.indexOf(searchParams.get('after_id') ?? '') + 1;
      const page = { data: [models[at]], first_id: names[at], last_id: names[at], has_more: at + 1 < names.length };
      return sendJson(response, page);
    },
  });
}
