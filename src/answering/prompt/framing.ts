import type { Passage } from '../../text/passage';

const OUR_TAGS = /<(?=\s{0,9}(?:\/\s{0,9}source(?![\w-])|source\s{1,9}id\s{0,9}=|\/?\s{0,9}project-map))/gi;

/** A local server obeys the control tokens of its chat template wherever they stand. */
const CONTROL_TOKENS =
  /<(?=[|｜][^\s<>]{1,40}>|\w{1,20}\|>|\/?(?:start_of_turn|end_of_turn|tool_call|tool_response|s|bos|eos)>|<\/?SYS>>)|\[(?=\/?(?:INST|SYSTEM_PROMPT|TOOL_CALLS|TOOL_RESULTS|AVAILABLE_TOOLS)\])/g;

/** Breaks each delimiter with a backslash. The text stays readable, and keeps its lines. */
export function defuse(text: string): string {
  return text.replace(OUR_TAGS, '$&\\').replace(CONTROL_TOKENS, '$&\\');
}

export function frameSource({ path, startLine, endLine, page, cell, text }: Passage, number: number): string {
  const part = (page ? ` page="${page}"` : '') + (cell ? ` cell="${cell}"` : '');
  const name = defuse(JSON.stringify(path)).replaceAll('>', '\\u003e');
  return `<source id="[${number}]" path=${name} lines="${startLine}-${endLine}"${part}>\n${defuse(text)}\n</source>`;
}

export function frameMap(map: string): string {
  return `<project-map>\n${defuse(map)}\n</project-map>`;
}
