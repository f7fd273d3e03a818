import DOMPurify from 'dompurify';
import highlighter from 'highlight.js/lib/common';
import dart from 'highlight.js/lib/languages/dart';
import dockerfile from 'highlight.js/lib/languages/dockerfile';
import elixir from 'highlight.js/lib/languages/elixir';
import haskell from 'highlight.js/lib/languages/haskell';
import scala from 'highlight.js/lib/languages/scala';
import type { ComponentChild } from 'preact';
import { useMemo } from 'preact/hooks';
import { GAP } from '../answering/quoted/cited-text';
import { Flagged } from './controls';
import { cutOpening } from './cut-opening';
import { GrowingText } from './growing-text';

for (const [name, grammar] of Object.entries({ dart, dockerfile, elixir, haskell, scala })) {
  highlighter.registerLanguage(name, grammar);
}

/** A streaming block is highlighted anew for each frame. Past this many characters that would stall the panel. */
const LONGEST_HIGHLIGHTED = 20_000;

export interface Code {
  code: string;
  /** A name or a file extension. Code in an unknown language stays plain. */
  language: string;
  /** Names in it that the check did not find. */
  flagged?: string[];
}

export function Highlighted({ code, language, flagged = [] }: Code) {
  return useMemo(() => <code>{highlight(dedent(code), language, flagged)}</code>, [code, language, flagged.join()]);
}

/** The panel is narrow, and lines from deep inside a function would begin beyond its middle. */
function dedent(code: string): string {
  const lines = code.split('\n');
  const indent = Math.min(
    ...lines.map((line) => (line === GAP ? -1 : line.search(/\S/))).filter((column) => column >= 0),
  );
  return lines.map((line) => (line === GAP ? line : line.slice(indent))).join('\n');
}

function highlight(code: string, language: string, flagged: string[]): ComponentChild {
  if (code.length > LONGEST_HIGHLIGHTED || !highlighter.getLanguage(language)) return textWithFlags(code, flagged);
  // Each part of a quotation is highlighted alone, because the omitted lines may have opened or closed a string.
  const parts = code.split(new RegExp(`(^${GAP}$)`, 'm'));
  const value = parts.map((part) => htmlOf(part, language)).join('');
  const clean = DOMPurify.sanitize(value, {
    ALLOWED_TAGS: ['span'],
    ALLOWED_ATTR: ['class'],
    RETURN_DOM_FRAGMENT: true,
  });
  return clean && childrenOf(clean, flagged);
}

function htmlOf(code: string, language: string): string {
  const opening = cutOpening(code, language);
  const { value } = highlighter.highlight(opening + code, { language, ignoreIllegals: true });
  return opening ? value.replace(/^(?:<[^>]*>|[^\n])*\n/, (line) => line.match(/<[^>]*>/g)?.join('') ?? '') : value;
}

/** As virtual nodes, the lines already drawn keep their place, and any selection, while more arrive. */
function childrenOf(parent: Node, flagged: string[]): ComponentChild[] {
  return [...parent.childNodes].map((node) =>
    node instanceof Element ? (
      <span class={node.className}>{childrenOf(node, flagged)}</span>
    ) : (
      textWithFlags(node.textContent ?? '', flagged)
    ),
  );
}

function textWithFlags(text: string, flagged: string[]): ComponentChild[] {
  const parts = flagged.some((name) => text.includes(name)) ? text.split(/([\p{L}\p{N}_$]+)/u) : [text];
  return parts.map((part) => (flagged.includes(part) ? <Flagged name={part} /> : <GrowingText text={part} />));
}
