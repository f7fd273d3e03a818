import type { Trail } from '../../engine/index';
import { holdsLine, partName, type Passage } from '../../text/passage';
import { caveatsOf, rowOf, titleOf } from '../trail';

const OUR_TAGS =
  /<(?=\s{0,9}(?:\/\s{0,9}source(?![\w-])|source\s{1,9}id\s{0,9}=|\/?\s{0,9}(?:project-map|code-graph)))/gi;

/** A local server obeys the control tokens of its chat template wherever they stand. */
const CONTROL_TOKENS =
  /<(?=[|｜][^\s<>]{1,40}>|\w{1,20}\|>|\/?(?:start_of_turn|end_of_turn|tool_call|tool_response|s|bos|eos)>|<\/?SYS>>)|\[(?=\/?(?:INST|SYSTEM_PROMPT|TOOL_CALLS|TOOL_RESULTS|AVAILABLE_TOOLS)\])/g;

/**
 * Escapes our own prompt tags and chat control tokens with a backslash. The text stays readable, and keeps its lines.
 */
export function escapeDelimiters(text: string): string {
  return text.replace(OUR_TAGS, '$&\\').replace(CONTROL_TOKENS, '$&\\');
}

const attribute = (name: string, value: string) =>
  ` ${name}=${escapeDelimiters(JSON.stringify(value)).replaceAll('>', '\\u003e')}`;

/**
 * Wraps a source in its `<source>` tag. A function comes in many short parts, so the path and the definition's name are
 * left out if the previous source has the same ones.
 */
export function frameSource(source: Passage, number: number, before?: Passage): string {
  const { path, startLine, endLine, page, cell, slide, sheet, within, text } = source;
  const continues = within && before?.within === within && before.path === path;
  const file = continues ? '' : attribute('path', path);
  const definition = within && !continues ? attribute('in', within) : '';
  const part =
    (page ? ` page="${page}"` : '') +
    (cell ? ` cell="${cell}"` : '') +
    (slide ? ` slide="${slide}"` : '') +
    (sheet ? attribute('place', partName(source) ?? '') : '');
  return `<source id="[${number}]"${file} lines="${startLine}-${endLine}"${part}${definition}>\n${escapeDelimiters(text)}\n</source>`;
}

/** Each row ends in the id of the source that holds its line, if one does. */
export function frameTrail(trail: Trail, sources: Passage[]): string {
  const rows = trail.entries.map((entry) => {
    const number = sources.findIndex((source) => holdsLine(source, entry)) + 1;
    return rowOf(entry) + (number > 0 ? ` [${number}]` : '');
  });
  const lines = [`${titleOf(trail)}:`, ...rows, ...caveatsOf(trail)].map((line) => line.replace(/[\r\n]/g, ' '));
  return `<code-graph>\n${escapeDelimiters(lines.join('\n'))}\n</code-graph>`;
}

export function frameMap(map: string): string {
  return `<project-map>\n${escapeDelimiters(map)}\n</project-map>`;
}
