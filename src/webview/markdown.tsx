import markdownIt, { type Token } from 'markdown-it';
import { h, type ComponentChild } from 'preact';
import type { Answer } from '../answering/answer';
import { CitationChip } from './citation';
import { CodeBlock } from './code-block';
import { Flagged } from './controls';
import { MermaidBlock } from './diagram/mermaid-block';
import { markAnswer, piecesOf, withoutMarks, type Chip } from './marks';
import { linkedName, linkedProse, type Linking } from './name-links';
import { Table } from './table';

const parser = markdownIt({ html: false, linkify: false });

/** The only elements that Markdown can ask for. It can set no attribute, and no HTML string reaches the page. */
const PLAIN_TAGS = new Set(['p', 'ul', 'li', 'blockquote', 'strong', 'em', 's', 'thead', 'tbody', 'tr', 'th', 'td']);

interface MarkdownProps extends Linking {
  answer: Answer;
  streaming: boolean;
}

interface Scope extends MarkdownProps {
  chips: Chip[];
}

export function Markdown(props: MarkdownProps) {
  const { markdown, chips } = markAnswer(props.answer, props.streaming);
  return <div class="markdown">{draw(parser.parse(markdown, {}).values(), { ...props, chips })}</div>;
}

/** Draws tokens up to the one that closes the element that they are in. */
function draw(tokens: Iterator<Token>, scope: Scope): ComponentChild[] {
  const children: ComponentChild[] = [];
  for (let next = tokens.next(); !next.done && next.value.nesting !== -1; next = tokens.next()) {
    const token = next.value;
    children.push(token.nesting === 1 ? element(token, draw(tokens, scope), scope) : leaf(token, scope));
  }
  return children;
}

function element(token: Token, children: ComponentChild[], scope: Scope): ComponentChild {
  switch (token.type) {
    case 'heading_open':
      return <h3>{children}</h3>;
    case 'ordered_list_open':
      return <ol start={Number(token.attrGet('start') ?? 1)}>{children}</ol>;
    case 'table_open':
      return <Table>{children}</Table>;
    case 'link_open':
      return link(token, children, scope);
    default:
      return PLAIN_TAGS.has(token.tag) && !token.hidden ? h(token.tag, null, children) : children;
  }
}

/** Only a web address is a link, and the address itself is what the reader clicks: a label cannot disguise it. */
function link(token: Token, label: ComponentChild[], { chips }: Scope): ComponentChild {
  const address = URL.parse(withoutMarks(String(token.attrGet('href')), chips));
  if (!address || !['http:', 'https:'].includes(address.protocol)) return label;
  address.username = address.password = '';
  const anchor = <a href={address.href}>{address.href}</a>;
  return token.markup === 'autolink' ? anchor : [label, ' (', anchor, ')'];
}

function leaf(token: Token, scope: Scope): ComponentChild {
  switch (token.type) {
    case 'inline':
      return draw((token.children ?? []).values(), scope);
    case 'code_inline':
      return <code>{linkedName(token.content, scope) ?? marked(token.content, { ...scope, links: [] })}</code>;
    case 'fence':
    case 'code_block':
      return block(token, scope);
    case 'softbreak':
    case 'hardbreak':
      return <br />;
    case 'hr':
      return <hr />;
    case 'image':
      return <span class="muted">[image not shown{token.content && [': ', marked(token.content, scope)]}]</span>;
    default:
      return marked(token.content, scope);
  }
}

/** Only a model's finished reply has diagrams: half of one is broken, and a quoted file is shown as it is. */
function block({ content, info }: Token, { chips, answer, streaming }: Scope): ComponentChild {
  const code = withoutMarks(content, chips).replace(/\n$/, '');
  const language = info.trim().split(/[\s:{]/)[0] ?? '';
  const flagged = piecesOf(content).flatMap((piece) => ('unmatched' in piece ? [piece.text] : []));
  const source = <CodeBlock code={code} language={language} flagged={flagged} />;
  const isDiagram = language.toLowerCase() === 'mermaid' && answer.mode === 'model' && !streaming;
  return isDiagram ? <MermaidBlock code={code} source={source} /> : source;
}

function marked(text: string, { turnId, answer, chips, links }: Scope): ComponentChild[] {
  return piecesOf(text).map((piece) => {
    if ('chip' in piece) {
      const chip = chips[piece.chip];
      return chip && <CitationChip turnId={turnId} answer={answer} chip={chip} />;
    }
    return piece.unmatched ? <Flagged name={piece.text} /> : linkedProse(piece.text, { turnId, links });
  });
}
