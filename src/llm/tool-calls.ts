import type { ToolCall } from './chat-model';
import { parseArguments } from './protocol';

/** A piece of a call in an OpenAI-style stream. Servers differ in which fields they give, and in which they repeat. */
export interface CallPiece {
  index?: number;
  id?: string;
  function?: { name?: string; arguments?: string };
}

/** Puts calls together. An index alone does not tell them apart: Gemini gives all parallel calls the same. */
export function joinCalls(pieces: CallPiece[]): ToolCall[] {
  const calls: { index?: number; id?: string; name: string; json: string }[] = [];
  for (const { index, id, function: part } of pieces) {
    const [name, json] = [part?.name ?? '', part?.arguments ?? ''];
    const candidates = calls.filter((call) => index === undefined || call.index === index);
    const open = candidates.findLast((call) => id && call.id === id) ?? candidates.at(-1);
    const hasAnotherId = id && open?.id && id !== open.id;
    const followsWholeCall = json && parseArguments(open?.json ?? '') !== undefined;
    if (!open || (name && open.name && (hasAnotherId || followsWholeCall))) {
      calls.push({ index, id, name, json });
    } else {
      open.name ||= name;
      open.json += json;
    }
  }
  return calls.map(({ name, json }) => ({ name, arguments: parseArguments(json) }));
}
