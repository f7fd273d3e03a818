import type { Answer, Citation } from '../../answering/answer';
import { isFailure, markOf, type Mark } from '../../answering/citations/findings';
import { linkOf } from '../../answering/citations/source-list';
import { codeBlock } from '../../answering/markdown';
import type { Call, SymbolDefinition } from '../../engine/index';
import { placeName } from '../../text/passage';
import { CHECKS } from '../../webview/checks';
import { count } from '../../webview/labels';
import { placeLink } from '../links';
import { escapeMarkdown } from '../literal';
import type { Place } from '../open-passage';
import type { Mention, Uses } from './facts';
import type { Signature } from './signature';

const FILES_SHOWN = 3;
const CALLS_SHOWN = 4;
const CANDIDATES_SHOWN = 5;

const signOf = (mark: Mark) => (mark === 'confirmed' ? ' ✓' : mark === 'invalid' ? ' ?' : isFailure(mark) ? ' ✗' : '');

const lineOf = (path: string, line: number) => ({ path, startLine: line, endLine: line });

export function renderUses(uses: Uses[]): string[] {
  const possible = uses.map(({ path, possible }) => ({ path, lines: possible }));
  return [...renderFiles(uses, 'use'), ...renderFiles(possible, 'possible use')];
}

function renderFiles(files: Pick<Uses, 'path' | 'lines'>[], noun: string): string[] {
  const uses = files.filter(({ lines }) => lines.length > 0);
  if (uses.length === 0) return [];
  const total = uses.reduce((sum, { lines }) => sum + lines.length, 0);
  const top = uses
    .slice(0, FILES_SHOWN)
    .map(
      ({ path, lines }) =>
        `${placeLink(path, lineOf(path, lines[0] ?? 1))}${uses.length > 1 ? `&nbsp;(${lines.length})` : ''}`,
    );
  const more = uses.length > FILES_SHOWN ? ` and ${uses.length - FILES_SHOWN} more` : '';
  return [`${count(total, noun)} in ${count(uses.length, 'file')}: ${top.join(', ')}${more}`];
}

export function renderSignature({ code, doc }: Signature, { path }: SymbolDefinition): string[] {
  return [codeBlock(code, path), ...(doc ? [withCodeSpans(doc)] : [])];
}

/** A caller links to its call, and a callee to its definition. */
export function renderCalls({ callers, callees }: { callers: Call[]; callees: Call[] }): string[] {
  const from = callers.map(({ caller, path, line }) => ({ name: caller.startsWith('(') ? path : caller, path, line }));
  const to = callees.map(({ callee, definition }) => ({ name: callee, ...definition }));
  const lines = [...renderNames('Called by', from), ...renderNames('Calls', to)];
  return lines.length > 0 ? [lines.join('  \n')] : [];
}

function renderNames(title: string, places: { name: string; path: string; line: number }[]): string[] {
  const firsts = new Map<string, Place>();
  for (const { name, path, line } of places) if (!firsts.has(name)) firsts.set(name, lineOf(path, line));
  const links = [...firsts].slice(0, CALLS_SHOWN).map(([name, place]) => placeLink(name, place));
  const more = firsts.size > links.length ? ` and ${firsts.size - links.length} more` : '';
  return links.length > 0 ? [`${title} ${links.join(', ')}${more}`] : [];
}

export function renderOrigin({ path, line }: SymbolDefinition, isGuess: boolean): string {
  return `${isGuess ? 'possibly the one' : 'defined'} in ${placeLink(`${path}:${line}`, lineOf(path, line))}`;
}

export function renderMention({ place, sentence }: Mention): string {
  return `${placeLink(placeName(place), place)}: “${withCodeSpans(sentence)}”`;
}

export function renderCandidates(candidates: SymbolDefinition[]): string {
  const rows = candidates.slice(0, CANDIDATES_SHOWN).map(({ path, line, container }) => {
    const place = lineOf(path, line);
    const owner = container.length > 0 ? ` in ${escapeMarkdown(container.join('.'))}` : '';
    return `- ${placeLink(placeName(place), place)}${owner}`;
  });
  const more = candidates.length > rows.length ? [`- and ${candidates.length - rows.length} more`] : [];
  return [`**Codecite** · ${candidates.length} definitions have this name`, '', ...rows, ...more].join('\n');
}

/** Of the model's Markdown only code spans are kept. Citations become our own links, with their check's result. */
export function renderExplanation({ text, citations, sources, warnings, model }: Answer): string {
  let rendered = '';
  let done = 0;
  for (const citation of citations) {
    rendered += withCodeSpans(text.slice(done, Math.max(done, citation.start)));
    rendered += renderCitation(citation, sources);
    done = citation.end;
  }
  const remarks = [`Written by ${model?.name ?? 'the model'}.`, ...warnings.map((warning) => warning.text)];
  return `${(rendered + withCodeSpans(text.slice(done))).trim()}\n\n*${escapeMarkdown(remarks.join(' '))}*`;
}

function renderCitation(citation: Citation, sources: Answer['sources']): string {
  const [mark, { source, startLine, endLine }] = [markOf(citation), linkOf(citation)];
  const passage = sources[source - 1];
  const label = `[${citation.source}${signOf(mark)}]`;
  if (!passage || mark === 'invalid') return escapeMarkdown(label);
  const lines = { startLine: startLine ?? passage.startLine, endLine: endLine ?? passage.endLine };
  return placeLink(label, { ...passage, ...lines }, `. ${CHECKS[mark].meaning}`);
}

function withCodeSpans(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .split(/`+([^`]+)`+/)
    .map((part, position) => (position % 2 ? `\`${part}\`` : escapeMarkdown(part.replaceAll('**', ''))))
    .join('');
}
