// The tools for the agents of the editor's own Chat view. package.json describes them to the model.
import * as vscode from 'vscode';
import type { ToolContext } from '../../mcp/calls';
import { signalOf } from '../commands';
import type { Indexes } from '../indexes';
import { escapeMarkdown } from '../literal';
import { chosenMasking, setting } from '../user-settings';

type Input = Record<string, unknown>;

interface AgentTool {
  /** The name of the input that says what is asked, and the error message for when it is missing. */
  subject: [name: string, missing: string];
  progressText: string;
  /** `tokens` is the token budget for the result. */
  run(subject: string, input: Input, context: ToolContext, tokens: number): Promise<string>;
}

const BUDGET_TOKENS = 4000;
/** Line numbers and headings come on top of the passages' own text. */
const SHARE_FOR_TEXT = 0.7;
const CHARACTERS_PER_TOKEN = 3;
const GIVE_A_SYMBOL = 'Give a symbol: a name, Container.name, or the path:line of a definition.';

const positive = (value: unknown) => (typeof value === 'number' && value >= 1 ? Math.floor(value) : undefined);

const callsTool = (which: 'callers' | 'callees', progressText: string): AgentTool => ({
  subject: ['symbol', GIVE_A_SYMBOL],
  progressText,
  async run(symbol, { limit }, context) {
    const { describeCalls, MAX_CALLS, USUAL_CALLS } = await import('../../mcp/calls');
    return describeCalls(which, symbol, Math.min(positive(limit) ?? USUAL_CALLS, MAX_CALLS), context);
  },
});

const TOOLS: Record<string, AgentTool> = {
  codecite_search: {
    subject: ['query', 'Give a query: a question, a name or an error.'],
    progressText: 'Searching for',
    async run(query, _input, { index, masking, signal }, tokens) {
      const reply = await index.context(query, Math.min(BUDGET_TOKENS, tokens), signal);
      const [{ describeContext }, { withFiles }] = await Promise.all([
        import('../../mcp/results'),
        import('../../text/mask'),
      ]);
      return describeContext(reply, await withFiles(masking, reply.passages, index));
    },
  },
  codecite_callers: callsTool('callers', 'Finding the callers of'),
  codecite_callees: callsTool('callees', 'Finding the calls in'),
  codecite_trace: {
    subject: ['from', GIVE_A_SYMBOL],
    progressText: 'Tracing the calls from',
    async run(from, { to, direction, depth }, context) {
      const { describeTrace } = await import('../../mcp/calls');
      const goal = (typeof to === 'string' && to.trim()) || undefined;
      const way = direction === 'callers' ? direction : 'callees';
      return describeTrace(from, { to: goal, direction: way, depth: positive(depth) }, context);
    },
  },
};

export function registerTools(indexes: Indexes): vscode.Disposable {
  return vscode.Disposable.from(...Object.entries(TOOLS).map(([name, tool]) => registerTool(name, tool, indexes)));
}

function registerTool(name: string, tool: AgentTool, indexes: Indexes): vscode.Disposable {
  const [key, missing] = tool.subject;
  return vscode.lm.registerTool<Input>(name, {
    prepareInvocation: ({ input }) => ({
      invocationMessage: new vscode.MarkdownString(`${tool.progressText} ${escapeMarkdown(String(input[key]))}`),
      confirmationMessages: {
        title: 'Search with Codecite?',
        message: 'Passages of this workspace go to the model of this chat, with keys and tokens masked.',
      },
    }),

    async invoke({ input, tokenizationOptions }, token) {
      if (setting('localOnly')) {
        throw new Error('codecite.localOnly is on, and Codecite cannot tell where the model of this chat runs.');
      }
      if (indexes.unavailable) throw new Error(indexes.unavailable.message);
      const subject = input[key];
      if (typeof subject !== 'string' || !subject.trim()) throw new Error(missing);
      const tokens = Math.floor((tokenizationOptions?.tokenBudget ?? Infinity) * SHARE_FOR_TEXT);
      const context = {
        index: indexes.index,
        masking: chosenMasking(),
        signal: signalOf(token),
        room: tokens * CHARACTERS_PER_TOKEN,
      };
      const text = await tool.run(subject.trim(), input, context, tokens);
      return new vscode.LanguageModelToolResult([new vscode.LanguageModelTextPart(text)]);
    },
  });
}
