import { rules } from '@secretlint/secretlint-rule-preset-recommend';
import type { Span } from './span';

/** The part of secretlint's interface that its token rules use. Its own runner is asynchronous, and obeys comments. */
interface TokenRule {
  meta: { id: string };
  create(
    context: { createTranslator: () => () => void; report: (finding: { range: [number, number] }) => void },
    options: object,
  ): { file?: (source: { content: string }) => void };
}

/** These report a whole address or setting and not its secret, read files, or are no rules for secrets. */
const LEFT_OUT = /-(?:aws|gcp|npm|slack|basicauth|privatekey|database-connection-string|filter-comments)$/;
const TOKEN_RULES = (rules as unknown as TokenRule[]).filter(({ meta }) => !LEFT_OUT.test(meta.id));

/** The tokens whose formats secretlint's recommended rules know. */
export function secretlintTokensIn(content: string): Span[] {
  const spans: Span[] = [];
  const context: Parameters<TokenRule['create']>[0] = {
    createTranslator: () => () => undefined,
    report: ({ range: [start, end] }) => spans.push({ start, end }),
  };
  for (const rule of TOKEN_RULES) rule.create(context, {}).file?.({ content });
  return spans;
}
