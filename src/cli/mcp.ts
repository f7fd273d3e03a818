import { Command } from 'commander';
import { indexOptionsOf, withSharedOptions } from './session';

interface McpFlags {
  nestedRoot?: string[];
}

export function mcpCommand(): Command {
  const command = new Command('mcp')
    .description('serve search, the code graph, the map and the citation check to an agent, over MCP on stdio')
    .option('--nested-root <dirs...>', 'skip these folders, relative to the root: each has a server of its own');
  return withSharedOptions(command).action(async ({ nestedRoot }: McpFlags) => {
    const [{ spawnIndex }, { serveMcp }] = await Promise.all([import('../engine/client'), import('../mcp/server')]);
    const options = { ...indexOptionsOf(command), nestedRoots: nestedRoot };
    // In a child process, the index can neither print into the protocol nor take the server down with it.
    const index = spawnIndex(options, (line) => console.error(line));
    try {
      await serveMcp(index, options.masking ?? {});
    } finally {
      await index.close();
    }
  });
}
