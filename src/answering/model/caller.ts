import { ModelError, type Ending, type Message, type Tool, type ToolCall, type Usage } from '../../llm/chat-model';
import type { OpenModel } from '../../llm/models';
import { mask } from '../../text/mask';
import { estimateTokens } from '../../text/tokens';
import type { AnswerEvent } from '../answer';
import { endsInLoop } from './looping';
import type { PromptMessage } from '../prompt/prompt';
import { replyLimits, roomIn, sizeOf, type Room } from '../prompt/prompt-size';
import type { Run } from '../run';

export interface Reply {
  text: string;
  reasoning: string;
  toolCalls: ToolCall[];
  ending: Ending | 'loop';
}

/** The one place where a prompt is sent: masked, counted against the daily limit, and noted in the trace. */
export class ModelCaller {
  readonly room: Room;
  private thinkLess = false;

  constructor(
    readonly model: OpenModel,
    private readonly run: Run,
  ) {
    this.room = roomIn(model);
  }

  /** A model whose reasoning leaves no room for a reply is asked once more, and from then on, to think less. */
  async *stream(purpose: string, messages: PromptMessage[], tools?: Tool[]): AsyncGenerator<AnswerEvent, Reply> {
    const reply = yield* this.send(purpose, messages, tools);
    if (this.thinkLess || reply.ending !== 'length' || reply.text.trim() || reply.toolCalls.length > 0) return reply;
    this.thinkLess = true;
    const text = `${this.model.name} used up its room on reasoning, so it was asked again to think less.`;
    yield { type: 'warning', warning: { text } };
    if (reply.reasoning) yield { type: 'reasoning', text: '\n\n' };
    return yield* this.send(purpose, messages, tools);
  }

  private async *send(
    purpose: string,
    unmasked: PromptMessage[],
    tools?: Tool[],
    signal = this.run.signal,
  ): AsyncGenerator<AnswerEvent, Reply> {
    const { settings, trace } = this.run;
    const masked = unmasked.map(({ content, masked: count }) =>
      count === undefined ? mask(content, settings.masking) : { text: content, count },
    );
    const messages = unmasked.map(({ role }, at) => ({ role, content: masked[at]?.text ?? '' }));
    await this.checkLimit(sizeOf(messages));
    trace.requests.push({ purpose, messages });
    trace.masked = Math.max(
      trace.masked,
      masked.reduce((sum, { count }) => sum + count, 0),
    );

    const reply: Reply = { text: '', reasoning: '', toolCalls: [], ending: 'stop' };
    const { model, thinkLess } = this;
    // With `thinkLess` set, the model is known to reason, whatever its server says.
    const limits = replyLimits(thinkLess ? { ...model, reasons: true } : model, { messages, tools });
    const stopTimer = this.run.time(purpose);
    let usage: Usage | undefined;
    let hasResponded = false;
    try {
      for await (const event of model.chat({ messages, tools, thinkLess, ...limits }, signal)) {
        hasResponded = true;
        if (event.type === 'toolCall') {
          reply.toolCalls.push(event.call);
        } else if (event.type === 'end') {
          reply.ending = event.reason;
          usage = event.usage;
        } else {
          reply[event.type] += event.text;
          yield event;
          if (endsInLoop(reply[event.type])) return { ...reply, ending: 'loop' };
        }
      }
      return reply;
    } finally {
      stopTimer();
      // A request that was stopped or broke off is billed all the same.
      if (hasResponded || signal.aborted) await this.count(usage ?? estimate(messages, reply), !usage);
    }
  }

  /** A reply that the user does not see as it is written. */
  complete(purpose: string, messages: PromptMessage[], tools?: Tool[]): Promise<Reply> {
    return resultOf(this.stream(purpose, messages, tools));
  }

  /** Like `complete`, but with a single request, as little reasoning as possible and a time limit. */
  completeQuickly(purpose: string, messages: PromptMessage[], timeoutMs: number): Promise<Reply> {
    this.thinkLess = Boolean(this.model.reasons);
    const signal = AbortSignal.any([this.run.signal, AbortSignal.timeout(timeoutMs)]);
    return resultOf(this.send(purpose, messages, undefined, signal));
  }

  private async checkLimit(needed: number): Promise<void> {
    const limit = this.run.settings.dailyTokenLimit;
    if (!limit || !this.model.remoteHost) return;
    const used = await this.run.ledger.today();
    if (used + needed <= limit) return;
    const why = `This question would pass the daily limit of ${limit} tokens for remote models (${used} used).`;
    throw new ModelError('forbidden', `${why} Raise the limit, or use a local model.`);
  }

  private async count({ input, output }: Usage, estimated: boolean): Promise<void> {
    const { settings, trace, ledger } = this.run;
    const before = trace.tokens ?? { input: 0, output: 0, estimated };
    trace.tokens = {
      input: before.input + input,
      output: before.output + output,
      estimated: before.estimated || estimated,
    };
    const price = settings.prices?.[this.model.name];
    const cost = price ? (input * price.input + output * price.output) / 1e6 : NaN;
    if (Number.isFinite(cost)) trace.cost = (trace.cost ?? 0) + cost;
    if (!this.model.remoteHost) return;
    await ledger.add(input + output).catch((error: unknown) => {
      // Without a daily limit the count is not needed, so a failure to write it must not fail the answer.
      if (settings.dailyTokenLimit) throw error;
    });
  }
}

async function resultOf(events: AsyncGenerator<AnswerEvent, Reply>): Promise<Reply> {
  for (;;) {
    const next = await events.next();
    if (next.done) return next.value;
  }
}

function estimate(messages: Message[], { text, reasoning }: Reply): Usage {
  return {
    input: estimateTokens(messages.map(({ content }) => content).join('')),
    output: estimateTokens(text + reasoning),
  };
}
