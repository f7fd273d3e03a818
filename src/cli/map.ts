import { Command } from 'commander';
import { mapToMarkdown } from '../answering/map-markdown';
import { withIndex, withSharedOptions } from './session';
import { print, printable, printJson } from './terminal';

export function mapCommand(): Command {
  const command = new Command('map')
    .description("show the project's parts, how they depend on each other, its entry points and a reading order")
    .argument('[part]', "a folder or a file from the root, or a part's id, to see what is inside")
    .addHelpText('after', '\nIt prints Markdown with a Mermaid diagram, and needs no model.');
  return withSharedOptions(command).action((part: string | undefined) =>
    withIndex(command, async (index, { json }) => {
      const started = performance.now();
      const map = await index.map(part);
      if (json) printJson({ ...map, ms: Math.round(performance.now() - started) });
      else print(printable(mapToMarkdown(map).trimEnd()));
      // A script that names a part wrongly should not take an empty map for an answer.
      if (part && map.levels.length === 1 && map.parts.length === 0) process.exitCode = 1;
    }),
  );
}
