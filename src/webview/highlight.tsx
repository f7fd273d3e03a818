import DOMPurify from 'dompurify';
import highlighter from 'highlight.js/lib/common';
import dart from 'highlight.js/lib/languages/dart';
import dockerfile from 'highlight.js/lib/languages/dockerfile';
import elixir from 'highlight.js/lib/languages/elixir';
import haskell from 'highlight.js/lib/languages/haskell';
import scala from 'highlight.js/lib/languages/scala';
import type { ComponentChild } from 'preact';
import { useMemo } from 'preact/hooks';
import { GrowingText } from './growing-text';

for (const [name, grammar] of Object.entries({ dart, dockerfile, elixir, haskell, scala })) {
  highlighter.registerLanguage(name, grammar);
}

/** A streaming block is highlighted anew for each frame. Past this many characters that would stall the panel. */
const LONGEST_HIGHLIGHTED = 20_000;

/** `language` is a name or a file extension. Code in an unknown one stays plain. */
export function Highlighted({ code, language }: { code: string; language: string }) {
  return useMemo(() => <code>{highlight(code, language)}</code>, [code, language]);
}

function highlight(code: string, language: string): ComponentChild {
  if (code.length > LONGEST_HIGHLIGHTED || !highlighter.getLanguage(language)) return <GrowingText text={code} />;
  const { value } = highlighter.highlight(code, { language, ignoreIllegals: true });
  const clean = DOMPurify.sanitize(value, {
    ALLOWED_TAGS: ['span'],
    ALLOWED_ATTR: ['class'],
    RETURN_DOM_FRAGMENT: true,
  });
  return clean && childrenOf(clean);
}

/** As virtual nodes, the lines already drawn keep their place, and any selection, while more arrive. */
function childrenOf(parent: Node): ComponentChild[] {
  return [...parent.childNodes].map((node) =>
    node instanceof Element ? (
      <span class={node.className}>{childrenOf(node)}</span>
    ) : (
      <GrowingText text={node.textContent ?? ''} />
    ),
  );
}
