// Draws Mermaid as SVG text, without a page. This is a bundle of its own, which loads with the first such diagram.
import mermaid from 'mermaid';

const LIMITS = { maxTextSize: 20_000, maxEdges: 200 };

/** Models often write `A[run(x)]` or `-->|run()|`, where Mermaid wants the label in quotation marks. */
const BARE_LABEL = /(?<=\w\[)(?![([/\\])[^\]"\n]*(?=\])|(?<=\w\{)[^{}"\n]*(?=\})|(?<=[->=.] ?\|)[^|"\n]*(?=\|)/g;

const withLabelsQuoted = (source: string) =>
  source.replace(BARE_LABEL, (label) => (/[(){}@]/.test(label) ? `"${label}"` : label));

/** Rejects if the diagram is broken, too large or of an unknown kind. */
export async function drawMermaid(source: string, { isDark, width }: { isDark: boolean; width: number }) {
  const config = { ...LIMITS, securityLevel: 'strict', theme: isDark ? 'redux-dark' : 'redux' } as const;
  const draw = (text: string) =>
    mermaid.render(`diagram-${crypto.randomUUID()}`, text, { config, availableWidth: width });
  if (source.length > LIMITS.maxTextSize) throw new Error('The diagram is too large.');
  return draw(source).catch((error: unknown) => {
    if (!/^\s*(?:flowchart|graph)\b/m.test(source)) throw error;
    return draw(withLabelsQuoted(source));
  });
}
