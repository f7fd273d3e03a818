/** Backticks that no run of backticks in the text can close. */
function ticksFor(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length), 0);
  return '`'.repeat(Math.max(least, longest + 1));
}

export function inlineCode(text: string): string {
  const ticks = ticksFor(text, 1);
  const padding = ticks.length > 1 ? ' ' : '';
  return ticks + padding + text.replace(/[\r\n]/g, ' ') + padding + ticks;
}

/** The language is the extension of `path`, which highlighters take as an alias. */
export function codeBlock(text: string, path = ''): string {
  const fence = ticksFor(text, 3);
  return `${fence}${/\.(\w{1,10})$/.exec(path)?.[1] ?? ''}\n${text}\n${fence}`;
}
