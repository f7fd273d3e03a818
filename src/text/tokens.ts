const CHARACTERS_PER_TOKEN = 4;

/** A guess at a chat model's token count, without its tokenizer. Characters outside ASCII cost about a token each. */
export function estimateTokens(text: string): number {
  let nonAscii = 0;
  for (let offset = 0; offset < text.length; offset++) if (text.charCodeAt(offset) > 0x7f) nonAscii++;
  return Math.ceil((text.length - nonAscii) / CHARACTERS_PER_TOKEN) + nonAscii;
}
