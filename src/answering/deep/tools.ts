import type { Tool, ToolCall } from '../../llm/chat-model';
import type { Passage } from '../../text/passage';
import type { CurrentFiles } from '../gather/current-files';
import { definitionsOf, shortened, usesOf } from '../gather/lookups';

const SEARCH_BUDGET = 1500;
const LINES_READ = 80;
const LONGEST_ARGUMENT = 300;

/** Each tool takes one string, so that a model without tool calling can write a call as `name: argument`. */
const TOOLS = {
  search: {
    description: 'Search the project by words, identifiers or a guess at the code.',
    parameter: 'query',
    example: 'retry after timeout',
    past: 'Searched for',
    run: async (query, files, signal) =>
      files.withEdits((await files.index.context(query, SEARCH_BUDGET, signal)).passages),
  },
  read: {
    description: 'Read lines of a file.',
    parameter: 'location',
    example: 'src/app.ts:10-60',
    past: 'Read',
    async run(location, files) {
      const [, path = '', from, to] = /^(?:\.\/)?(.*?)(?::(\d+)(?:\s?[-–]\s?(\d+))?)?$/.exec(location) ?? [];
      const startLine = Math.max(1, Number(from ?? 1));
      const endLine = Math.max(startLine, to ? Number(to) : startLine + LINES_READ - 1);
      const passage = await files.read(path, { startLine, endLine });
      return passage ? [shortened(passage)] : [];
    },
  },
  definition: {
    description: 'Show where a function, class or other name is defined.',
    parameter: 'name',
    example: 'Client.send',
    past: 'Looked up the definition of',
    run: (name, files, signal) => definitionsOf(name.replace(/\(.*/, ''), files, signal),
  },
  references: {
    description: 'Show where a name is used.',
    parameter: 'name',
    example: 'send',
    past: 'Looked up the uses of',
    run: (name, files, signal) => usesOf(name.replace(/\(.*/, '').replace(/^.*(\.|::)/, ''), files, signal),
  },
} satisfies Record<string, ToolRow>;

interface ToolRow {
  description: string;
  parameter: string;
  example: string;
  past: string;
  run: (argument: string, files: CurrentFiles, signal: AbortSignal) => Promise<Passage[]>;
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

/** Tool calls, and lines that stand for them. Whatever else the model wrote is passed over. */
export function actionsOf(calls: ToolCall[], text: string): Action[] {
  const called = calls.map(({ name, arguments: given }) => [name, argumentOf(given)]);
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

/** Small models rename parameters, or give a path and its lines apart. */
function argumentOf(given: unknown): string {
  const values: unknown[] = typeof given === 'object' && given !== null ? Object.values(given) : [];
  const text = values.find((value) => typeof value === 'string') ?? '';
  const lines = values.filter((value) => typeof value === 'number').sort((a, b) => a - b);
  return text && lines.length === 2 ? `${text}:${lines.join('-')}` : text;
}

export async function perform({ tool, argument }: Action, files: CurrentFiles, signal: AbortSignal) {
  const passages = await TOOLS[tool].run(argument, files, signal);
  const outcome = passages.length === 1 ? '1 passage' : `${passages.length || 'no'} passages`;
  return { passages, step: `${TOOLS[tool].past} “${argument}”: ${outcome}.` };
}
