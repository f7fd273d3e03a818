import type { ChatEvent } from './chat-model';

const TAGS = ['think', 'thinking', 'thought'];

/** Turns a `<think>` block that opens a reply into reasoning, however chunks cut its tags. Later ones are text. */
export async function* splitReasoning(events: AsyncIterable<ChatEvent>): AsyncIterable<ChatEvent> {
  let phase: 'opening' | 'reasoning' | 'text' = 'opening';
  let closing = '';
  let held = '';

  function* release(length: number): Generator<ChatEvent, void> {
    const text = held.slice(0, length);
    held = held.slice(length);
    if (text) yield { type: phase === 'reasoning' ? 'reasoning' : 'text', text };
  }

  function* advance(): Iterable<ChatEvent> {
    if (phase === 'opening') {
      held = held.trimStart();
      const tag = TAGS.find((name) => held.startsWith(`<${name}>`));
      if (!tag && TAGS.some((name) => `<${name}>`.startsWith(held))) return;
      phase = tag ? 'reasoning' : 'text';
      closing = `</${tag}>`;
      if (tag) held = held.slice(`<${tag}>`.length);
    }
    if (phase === 'text') return yield* release(held.length);
    const end = held.indexOf(closing);
    yield* release(end < 0 ? Math.max(0, held.length - closing.length) : end);
    if (end < 0) return;
    held = held.slice(closing.length);
    phase = 'opening';
    yield* advance();
  }

  for await (const event of events) {
    if (event.type === 'text') {
      held += event.text;
      yield* advance();
    } else {
      if (event.type === 'end') yield* release(held.length);
      yield event;
    }
  }
}
