// A highlighter takes the end of a docstring for the start of one, if the lines were cut from the middle of it.

const HAS_TRIPLE_QUOTES = /^(?:py[iw]?|python|exs?|elixir|java|kts?|kotlin|scala|swift|dart|cs|csharp|toml)$/i;
const HAS_BLOCK_COMMENTS =
  /^(?:[cm]?[jt]sx?|javascript|typescript|go|rs|rust|java|kts?|kotlin|scala|swift|dart|cs|csharp|php|[ch](?:pp)?|cc|s?css|sql)$/i;

/** The opening mark of the string or comment inside which the code starts. Empty if it starts in code. */
export function cutOpening(code: string, language: string): string {
  const end = code.indexOf('*/');
  // In a string or a pattern, as in "*/*" and /a*/, the mark follows other text at once.
  const endsComment = end >= 0 && !code.slice(0, end).includes('/*') && /^\s*\**$|\s$/.test(lineBefore(code, end));
  if (endsComment && HAS_BLOCK_COMMENTS.test(language)) return '/*\n';
  const quotes = HAS_TRIPLE_QUOTES.test(language) ? /"""|'''/.exec(code) : null;
  return quotes && closesString(code, quotes.index) ? `${quotes[0]}\n` : '';
}

const lineBefore = (code: string, offset: number) => code.slice(0, offset).split('\n').at(-1) ?? '';

function closesString(code: string, offset: number): boolean {
  const before = lineBefore(code, offset);
  const after = code.slice(offset + 3).split('\n', 1)[0] ?? '';
  if (!/^\s*(?:$|[),]|\.\w+\()/.test(after)) return false;
  if (!/^\s*[rbfu]{0,2}$/i.test(before)) return !/(?:[=(,[{+%]|\breturn|@\w+)\s*(?:[rbfu]{0,2}|~[sS])$/i.test(before);
  if (before.trim()) return false;
  const above = code.slice(0, offset).trimEnd().split('\n').at(-1) ?? '';
  const opensBody = /:\s*(?:#.*)?$/.test(above) && above.search(/\S/) < before.length;
  const isCode = /^\s*(?:#|[\w.]+(?:: .*)? = )|[=(,[]$/.test(above);
  return above !== '' && !opensBody && !isCode;
}
