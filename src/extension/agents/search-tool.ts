import * as vscode from 'vscode';
import { signalOf } from '../commands';
import type { Indexes } from '../indexes';
import { escapeMarkdown } from '../literal';
import { privacySwitch } from '../privacy';

const BUDGET_TOKENS = 4000;
/** Line numbers and headings come on top of the passages' own text. */
const SHARE_FOR_TEXT = 0.7;

/** The tool `#codecite`, for the agents of the editor's own Chat view. */
export function registerSearchTool(indexes: Indexes): vscode.Disposable {
  return vscode.lm.registerTool<{ query?: unknown }>('codecite_search', {
    prepareInvocation: ({ input: { query } }) => ({
      invocationMessage: new vscode.MarkdownString(`Searching for ${escapeMarkdown(String(query))}`),
      confirmationMessages: {
        title: 'Search with Codecite?',
        message: 'Passages of this workspace go to the model of this chat, with keys and tokens masked.',
      },
    }),

    async invoke({ input: { query }, tokenizationOptions }, token) {
      if (privacySwitch('localOnly')) {
        throw new Error('codecite.localOnly is on, and Codecite cannot tell where the model of this chat runs.');
      }
      if (indexes.unavailable) throw new Error(indexes.unavailable.message);
      if (typeof query !== 'string' || !query.trim()) throw new Error('Give a query: a question, a name or an error.');
      const budget = Math.min(
        BUDGET_TOKENS,
        Math.floor((tokenizationOptions?.tokenBudget ?? Infinity) * SHARE_FOR_TEXT),
      );
      const reply = await indexes.index.context(query, budget, signalOf(token));
      const [{ describeContext }, { withFiles }] = await Promise.all([
        import('../../mcp/results'),
        import('../../text/mask'),
      ]);
      const masking = { personalData: privacySwitch('maskPersonalData') };
      const text = describeContext(reply, await withFiles(masking, reply.passages, indexes.index));
      return new vscode.LanguageModelToolResult([new vscode.LanguageModelTextPart(text)]);
    },
  });
}
