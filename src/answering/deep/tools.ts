import type { Tool, ToolCall } from '../../llm/chat-model';
import type { CurrentFiles } from '../gather/current-files';
import { callsOf, definitionsOf, lookupResultOf, shortened, usesOf, type LookupResult } from '../gather/lookups';
import { byPart } from '../gather/passages';

const SEARCH_BUDGET = 1500;
const LINES_READ = 80;
const LONGEST_ARGUMENT = 300;

const BETWEEN_NAMES = /,? (?:(?:to|[-=]+>|→) )?|,/;

/** Strips the arguments and quotes from a symbol's name, since models write a name as they would call it. */
const symbolIn = (written: string) => written.replace(/\([^/]*$|[`"'<>]+$|^[`"'<]+/g, '');

/** Each tool takes one string, so that a model without tool calling can write a call as `name: argument`. */
const TOOLS = {
  search: {
    description: 'Search the project by words, identifiers or a guess at the code.',
    parameter: 'query',
    example: 'retry after timeout',
    stepLabel: 'Searched for',
    async run(query, files, signal) {
      const { passages } = await files.index.context(query, SEARCH_BUDGET, signal);
      return { passages: await files.withEdits(passages) };
    },
  },
  read: {
    description: 'Read lines of a file.',
    parameter: 'location',
    example: 'src/app.ts:10-60',
    stepLabel: 'Read',
    async run(location, files) {
      const [, path = '', from, to] = /^(?:\.\/)?(.*?)(?::(\d+)(?:\s?[-–]\s?(\d+))?)?$/.exec(location) ?? [];
      const startLine = Math.max(1, Number(from ?? 1));
      const endLine = Math.max(startLine, to ? Number(to) : startLine + LINES_READ - 1);
      const passage = await files.read(path, { startLine, endLine });
      return { passages: passage ? byPart(shortened(passage)) : [] };
    },
  },
  definition: {
    description: 'Show where a function, class or other name is defined.',
    parameter: 'name',
    example: 'Client.send',
    stepLabel: 'Looked up the definition of',
    run: async (name, files, signal) => ({ passages: await definitionsOf(symbolIn(name), files, signal) }),
  },
  references: {
    description: 'Show where a name is used.',
    parameter: 'name',
    example: 'Client.send',
    stepLabel: 'Looked up the uses of',
    run: async (name, files, signal) => ({ passages: await usesOf(symbolIn(name), files, signal) }),
  },
  callers: {
    description: 'List every call of a function.',
    parameter: 'name',
    example: 'Client.send',
    stepLabel: 'Listed the callers of',
    run: (name, files, signal) => callsOf('callers', symbolIn(name), files, signal),
  },
  callees: {
    description: 'List what a function calls.',
    parameter: 'name',
    example: 'Client.send',
    stepLabel: 'Listed the calls in',
    run: (name, files, signal) => callsOf('callees', symbolIn(name), files, signal),
  },
  trace: {
    description: 'Follow the calls from a function onward. With two names, find the path between them.',
    parameter: 'names',
    example: 'main Client.send',
    stepLabel: 'Traced',
    async run(names, files, signal) {
      const [from = '', to] = names.split(BETWEEN_NAMES).map(symbolIn);
      const { steps, notices } = await files.index.trace(from, { to }, signal);
      return { ...(await lookupResultOf({ kind: 'flow', subject: from }, steps, files)), notices };
    },
  },
} satisfies Record<string, ToolRow>;

interface ToolRow {
  description: string;
  parameter: string;
  example: string;
  stepLabel: string;
  run: (argument: string, files: CurrentFiles, signal: AbortSignal) => Promise<LookupResult>;
}

export interface Action {
  tool: keyof typeof TOOLS;
  argument: string;
}

export const TOOL_SCHEMAS: Tool[] = Object.entries(TOOLS).map(([name, { description, parameter, example }]) => ({
  name,
  description,
  parameters: {
    type: 'object',
    properties: { [parameter]: { type: 'string', description: `For example: ${example}` } },
    required: [parameter],
  },
}));

export const TOOLS_AS_LINES = Object.entries(TOOLS)
  .map(([name, { description, parameter }]) => `${name}: <${parameter}>   (${description})`)
  .join('\n');

/** Reads the actions from native tool calls and from lines of the form `tool: argument`. Any other text is ignored. */
export function actionsOf(calls: ToolCall[], text: string): Action[] {
  const called = calls.map(({ name, arguments: given }) => [name, argumentOf(name, given)]);
  const written = [...text.matchAll(/^[\s*>`\d.)-]{0,12}(\w+)\**:\**[ \t]*(.+)$/gm)].map((match) => match.slice(1));
  return [...called, ...written].flatMap(([name = '', value = '']) => {
    const tool = name.toLowerCase();
    const argument = value
      .trim()
      .replace(/^[`"'<]+|[`"'>]+$/g, '')
      .replace(/\s+/g, ' ')
      .slice(0, LONGEST_ARGUMENT);
    return Object.hasOwn(TOOLS, tool) && argument ? [{ tool: tool as Action['tool'], argument }] : [];
  });
}

/**
 * Joins a tool call's arguments into one string, whatever their names. Small models rename parameters, and pass a path
 * and its lines, or the two ends of a trace, as separate arguments.
 */
function argumentOf(tool: string, given: unknown): string {
  const values: unknown[] = typeof given === 'object' && given !== null ? Object.values(given) : [];
  const texts = values.filter((value) => typeof value === 'string');
  const text = texts.slice(0, tool === 'trace' ? 2 : 1).join(' ');
  const lines = values.filter((value) => typeof value === 'number').sort((a, b) => a - b);
  return text && lines.length === 2 ? `${text}:${lines.join('-')}` : text;
}

export async function perform({ tool, argument }: Action, files: CurrentFiles, signal: AbortSignal) {
  const finding: LookupResult = await TOOLS[tool].run(argument, files, signal);
  const { passages, trail, notices = [] } = finding;
  const [count, noun] = trail ? [trail.entries.length + trail.omitted, 'call'] : [passages.length, 'passage'];
  const outcome = count === 1 ? `1 ${noun}` : `${count || 'no'} ${noun}s`;
  return { finding, step: [`${TOOLS[tool].stepLabel} “${argument}”: ${outcome}.`, ...notices].join(' ') };
}
