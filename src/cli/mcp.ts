import { Command } from 'commander';
import { indexOptionsOf, withSharedOptions } from './session';

interface McpFlags {
  maskPersonalData?: boolean;
  nestedRoot?: string[];
}

export function mcpCommand(): Command {
  const command = new Command('mcp')
    .description('serve search, context, definition and references tools to an agent, over MCP on stdio')
    .option('--nested-root <dirs...>', 'skip these folders, relative to the root: each has a server of its own');
  return withSharedOptions(command).action(async ({ maskPersonalData, nestedRoot }: McpFlags) => {
    const [{ spawnIndex }, { serveMcp }] = await Promise.all([import('../engine/client'), import('../mcp/server')]);
    // In a child process, the index can neither print into the protocol nor take the server down with it.
    const index = spawnIndex({ ...indexOptionsOf(command), nestedRoots: nestedRoot }, (line) => console.error(line));
    try {
      await serveMcp(index, { personalData: maskPersonalData });
    } finally {
      await index.close();
    }
  });
}
