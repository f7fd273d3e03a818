import { Command, InvalidArgumentError } from 'commander';
import { assistantWithCacheIn, withModelOptions, type ModelFlags } from './ask-model';
import { indexOptionsOf, UsageError, withSharedOptions } from './session';
import { note, print, printJson } from './terminal';

interface ServeFlags extends ModelFlags {
  config: string;
  host: string;
  port: number;
  readOnly?: boolean;
  reranker?: string;
}

const CONFIG_HELP = `
The file is JSON. "store" is a folder or s3://bucket/prefix, and a "source" is a folder or a git URL:
  {
    "store": "store",
    "repositories": [{ "name": "billing", "source": "https://git.example.com/acme/billing.git" }],
    "tokens": []
  }
"codecite token add" fills "tokens". --index-dir holds the clones and their working indexes.`;

function portNumber(value: string): number {
  if (!/^\d{1,5}$/.test(value) || Number(value) > 65_535) throw new InvalidArgumentError('Give a port, up to 65535.');
  return Number(value);
}

const withConfigOption = (command: Command) => command.requiredOption('--config <file>', "the server's file");

export function serveCommand(): Command {
  const command = withConfigOption(new Command('serve'))
    .description("index a team's repositories, and serve them over REST and MCP")
    .option('--port <n>', 'the port; 0 takes a free one', portNumber, 7424)
    .option('--host <address>', 'where to listen; any but loopback needs tokens', '127.0.0.1')
    .option('--read-only', 'only answer, from a store that another server writes')
    .addHelpText('after', CONFIG_HELP);
  return withSharedOptions(withModelOptions(command)).action(async (flags: ServeFlags) => {
    if (flags.reranker) throw new UsageError('The server cannot use a reranker. Leave out --reranker.');
    // The server uses a model only if the flags name one. It does not detect one by itself.
    const hasModel = flags.provider === 'auto' ? Boolean(flags.url ?? flags.model) : flags.provider !== 'none';
    const { config, host, port, readOnly } = flags;
    const { serve } = await import('../server/serve');
    await serve({
      config,
      host,
      port,
      readOnly,
      indexing: indexOptionsOf(command),
      assistantFor: hasModel
        ? (index, cacheDirectory) => assistantWithCacheIn(index, flags, cacheDirectory)
        : undefined,
    });
  });
}

export function tokenCommand(): Command {
  const add = withConfigOption(new Command('add'))
    .description("make a token, print it once, and put its hash in the server's file")
    .argument('<name>', 'whose it is; the log shows this')
    .requiredOption('--repositories <names...>', 'what it can read, or "*" for all')
    .option('--json', 'print JSON')
    .action(async (name: string, flags: { config: string; repositories: string[]; json?: boolean }) => {
      const token = await (await import('../server/tokens')).addToken(flags.config, name, flags.repositories);
      if (flags.json) printJson({ name, token });
      else print(token);
    });
  const remove = withConfigOption(new Command('remove'))
    .description('take a token back; a running server refuses it at once')
    .argument('<name>')
    .action(async (name: string, { config }: { config: string }) => {
      const left = await (await import('../server/tokens')).removeToken(config, name);
      if (left === 0) note('No token is left. After its next start, the server is open to everyone on its machine.');
    });
  return new Command('token')
    .description("make or remove a team server's tokens")
    .addCommand(add.exitOverride())
    .addCommand(remove.exitOverride());
}
