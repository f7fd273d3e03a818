import type { Anthropic } from '@anthropic-ai/sdk';
import type { ChatEvent, ChatRequest, ListedModel } from './chat-model';
import { endingOf } from './endings';
import { Exchange, ifNotOffered } from './exchange';
import { STAND_IN_KEY } from './headers';
import { parseArguments, type Protocol } from './protocol';

/** The context window to assume if a gateway reports none. */
const ASSUMED_WINDOW = 32768;

async function clientOf({ baseUrl: baseURL, fetch }: Exchange): Promise<Anthropic> {
  const { Anthropic } = await import('@anthropic-ai/sdk');
  return new Anthropic({ apiKey: STAND_IN_KEY, baseURL, fetch, maxRetries: 0, logLevel: 'off', openTelemetry: false });
}

export const anthropic: Protocol = {
  list(endpoint, signal) {
    const exchange = new Exchange(endpoint, signal);
    return exchange.run(async () => {
      const models: ListedModel[] = [];
      for await (const model of (await clientOf(exchange)).models.list()) {
        models.push({ name: model.id, detail: model.display_name });
      }
      return models;
    });
  },

  async describe(endpoint, signal) {
    const exchange = new Exchange(endpoint, signal);
    const model = await exchange
      .run(async () => (await clientOf(exchange)).models.retrieve(endpoint.model))
      .catch(ifNotOffered);
    const window = model?.max_input_tokens || ASSUMED_WINDOW;
    return { window, longestReply: model?.max_tokens || undefined, tools: true, reasons: true };
  },

  chat(endpoint, request, signal) {
    const exchange = new Exchange(endpoint, signal);
    return exchange.stream(chatEvents(exchange, request));
  },
};

async function* chatEvents(exchange: Exchange, request: ChatRequest): AsyncIterable<ChatEvent> {
  const { messages, maxTokens, tools, thinkLess } = request;
  const client = await clientOf(exchange);
  const events = await client.messages.create({
    model: exchange.endpoint.model,
    max_tokens: maxTokens,
    system: messages.find(({ role }) => role === 'system')?.content,
    messages: messages.flatMap(({ role, content }) => (role === 'system' ? [] : [{ role, content }])),
    tools: tools?.map(({ name, description, parameters }) => ({ name, description, input_schema: parameters })),
    thinking: thinkLess ? { type: 'disabled' } : undefined,
    stream: true,
  });
  // A gateway may leave the counts out.
  const usage = { input: 0, output: 0 };
  let call: { name: string; json: string } | undefined;
  let stop: Anthropic.StopReason | null = null;
  for await (const event of events) {
    if (event.type === 'message_start') {
      usage.input = event.message.usage?.input_tokens ?? 0;
    } else if (event.type === 'content_block_start' && event.content_block.type === 'tool_use') {
      call = { name: event.content_block.name, json: '' };
    } else if (event.type === 'content_block_delta') {
      const { delta } = event;
      if (delta.type === 'text_delta') yield { type: 'text', text: delta.text };
      if (delta.type === 'thinking_delta') yield { type: 'reasoning', text: delta.thinking };
      if (delta.type === 'input_json_delta' && call) call.json += delta.partial_json;
    } else if (event.type === 'content_block_stop' && call) {
      yield { type: 'toolCall', call: { name: call.name, arguments: parseArguments(call.json) } };
      call = undefined;
    } else if (event.type === 'message_delta') {
      stop = event.delta.stop_reason ?? stop;
      usage.input = event.usage?.input_tokens ?? usage.input;
      usage.output = event.usage?.output_tokens ?? 0;
    } else if (event.type === 'message_stop') {
      yield { type: 'end', reason: endingOf(exchange.endpoint, stop), usage: usage.output ? usage : undefined };
    }
  }
}
