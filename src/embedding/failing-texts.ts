// One text can make a server fail its whole batch, every time. This finds it, and saves the others.
import { ModelError } from '../llm/chat-model';
import { ServerError } from '../llm/faults';

/** Embeds the texts. It returns an error that one of the texts may have caused, and throws any other. */
export type Request = (texts: string[]) => Promise<number[][] | Error>;

const SHORTEST_CUT = 64;
/** A server that fails on this too is at fault itself. */
const HARMLESS_TEXT = 'A short and plain sentence.';

/** Servers word and number this refusal in many ways; llama.cpp answers 500. */
function mayBeOverlong(error: unknown): boolean {
  if (!(error instanceof ServerError) || error.fault === 'key') return false;
  return error.fault === 'overflow' || [400, 422].includes(error.status) || /too (large|long)/i.test(error.body);
}

/**
 * Whether a text probably caused the error, so that sending the same request again would not help. Ollama answers 500
 * for a text whose vector holds NaN.
 */
export function isLikelyFromText(error: unknown): error is ServerError {
  return mayBeOverlong(error) || (error instanceof ServerError && error.status === 500);
}

/** A text can also crash the model, which shows as a dropped connection or a gateway's error, or trip a firewall. */
export function isPossiblyFromText(error: unknown): error is ModelError {
  if (error instanceof ServerError) return error.status === 403 || error.status > 500;
  return error instanceof ModelError && error.fault === 'busy';
}

/** Halves a failed batch until the failing text is isolated. That text is cut in half if it may be too long. */
export async function embedEach(request: Request, texts: string[]): Promise<(number[] | Error)[]> {
  const outcome = await request(texts);
  if (!(outcome instanceof Error)) return outcome;
  const [text = ''] = texts;
  const mayFitOnceCut = mayBeOverlong(outcome) && (texts.length > 1 || text.length > SHORTEST_CUT);
  if (!mayFitOnceCut && (await request([HARMLESS_TEXT])) instanceof Error) throw outcome;
  if (texts.length > 1) {
    const half = texts.length >> 1;
    return [...(await embedEach(request, texts.slice(0, half))), ...(await embedEach(request, texts.slice(half)))];
  }
  if (mayFitOnceCut) return embedEach(request, [text.slice(0, text.length / 2).replace(/[\ud800-\udbff]$/, '')]);
  // A text is given up only if it fails again, just after the server has embedded another.
  const again = await request(texts);
  return again instanceof Error ? [again] : again;
}
