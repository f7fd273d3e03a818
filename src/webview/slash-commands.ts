// A command is short for a question. The chat shows and keeps that question, so nothing further on knows of commands.

export const COMMANDS = {
  explain: 'A name, the selection or the file',
  flow: 'The calls from a function onward',
  callers: 'Who calls a function',
  deep: 'Search and read in several steps',
  clear: 'Start a new chat',
};

export type CommandName = keyof typeof COMMANDS;

export interface Command {
  name: CommandName;
  /** All that follows the name. */
  rest: string;
  /** Set if the rest is one name, such as `Client.get`, `@send` or `send()`. */
  symbol?: string;
}

const SYMBOL = /^[@`]?((?:[\p{L}_$][\p{L}\p{N}_$]*(?:\.|::|#|->))*[\p{L}_$][\p{L}\p{N}_$]*)(?:\(\))?`?\??$/u;

export const isCommandName = (word: string): word is CommandName => Object.hasOwn(COMMANDS, word);

/** Any other text that starts with a slash is a question, as "/api/users gives a 404" is. */
export function commandIn(text: string): Command | undefined {
  const [, word = '', rest = ''] = /^\/(\w+)(?:\s+([^]*))?$/.exec(text.trim()) ?? [];
  const name = word.toLowerCase();
  return isCommandName(name) ? { name, rest, symbol: SYMBOL.exec(rest)?.[1] } : undefined;
}

/** The questions that the code graph answers. `subject` is Markdown. */
export const QUESTIONS = {
  explain: (subject: string) => `Explain ${subject}${/[.?!]$/.test(subject) ? '' : '.'}`,
  flow: (subject: string) => `Trace the calls from ${subject}.`,
  workings: (subject: string) => `How does ${subject} work?`,
  callers: (subject: string) => `Who calls ${subject}?`,
  impact: (subject: string) => `What would a change to ${subject} affect?`,
  uses: (subject: string) => `Where is ${subject} used?`,
};
