import type { Passage } from '../text/passage';

/** Our own tags, and the control tokens of chat templates, which a local server obeys wherever they stand. */
const DELIMITER =
  /<(?=\s{0,9}\/?\s{0,9}(?:sources?|project-map)(?![\w-])|[|｜][^\s<>]{1,40}>|\w{1,20}\|>|\/?(?:start_of_turn|end_of_turn|tool_call|tool_response|s|bos|eos)>|<\/?SYS>>)|\[(?=\/?(?:INST|SYSTEM_PROMPT|TOOL_CALLS|TOOL_RESULTS|AVAILABLE_TOOLS)\])/gi;

/** Breaks each delimiter with a backslash. The text stays readable, and keeps its lines. */
export function defuse(text: string): string {
  return text.replace(DELIMITER, '$&\\');
}

export function frameSource({ path, startLine, endLine, page, cell, text }: Passage, number: number): string {
  const part = (page ? ` page="${page}"` : '') + (cell ? ` cell="${cell}"` : '');
  const name = defuse(JSON.stringify(path)).replaceAll('>', '\\u003e');
  return `<source id="[${number}]" path=${name} lines="${startLine}-${endLine}"${part}>\n${defuse(text)}\n</source>`;
}

export function frameMap(map: string): string {
  return `<project-map>\n${defuse(map)}\n</project-map>`;
}
