import { mapToMarkdown } from '../answering/map-markdown';
import { mask } from '../text/mask';
import type { ToolContext } from './calls';

export async function describeMap(part: string | undefined, { index, masking, signal }: ToolContext): Promise<string> {
  const map = await index.map(part, signal);
  const masked = (text: string) => mask(text, masking).text;
  // Comments are masked first, since Markdown's escapes could hide a secret's form.
  const parts = map.parts.map(({ description, ...rest }) => ({
    ...rest,
    description: description && { ...description, text: masked(description.text) },
  }));
  return masked(mapToMarkdown({ ...map, parts }));
}
