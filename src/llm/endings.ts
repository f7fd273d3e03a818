import { ModelError, type Ending } from './chat-model';
import { serverName, type Endpoint } from './faults';

/** The reasons that servers give for the end of a reply, in all three protocols. */
const ENDINGS: [RegExp, Ending][] = [
  [/^(stop|stop_sequence|end_turn|eos|eos_token|complete|tool_calls?|tool_use|function_call)$/i, 'stop'],
  [/^(length|max_tokens|model_length|model_context_window_exceeded|pause_turn)$/i, 'length'],
  [/^(content_filter|refusal|safety|recitation|prohibited_content|blocklist|guardrail)/i, 'filtered'],
];

/**
 * Maps a server's finish reason to an `Ending`. An unknown reason, such as `abort` or `error`, throws. A stream that
 * ends properly without a reason, as with many gateways, counts as complete.
 */
export function endingOf(endpoint: Endpoint, reason: string | null | undefined): Ending {
  const ending = reason ? ENDINGS.find(([pattern]) => pattern.test(reason))?.[1] : 'stop';
  if (ending) return ending;
  const said = JSON.stringify(String(reason).slice(0, 100));
  throw new ModelError('broken', `${serverName(endpoint)} broke off its reply, with the reason ${said}. Ask again.`);
}
