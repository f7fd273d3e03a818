import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { loopbackExceptions } from '../llm/proxy';
import { codeOf, messageOf } from '../text/errors';
import { askCommand } from './ask';
import { withTeamOption } from './saved-team';
import { calleesCommand, callersCommand, traceCommand } from './calls';
import { checkModelCommand } from './check-model';
import { cleanCommand } from './clean';
import { docsCommand } from './docs';
import { connectCommand, disconnectCommand } from './connect';
import { evalCommand } from './eval';
import { indexCommand, publishCommand, statusCommand } from './indexing';
import { mapCommand } from './map';
import { mcpCommand } from './mcp';
import { contextCommand, searchCommand } from './queries';
import { serveCommand, tokenCommand } from './serve';
import { UsageError } from './session';
import { errorColours, printable } from './terminal';
import { verifyCommand } from './verify';

const COMMANDS = [
  ...[askCommand, searchCommand, contextCommand, callersCommand, calleesCommand, traceCommand].map(
    (make) => () => withTeamOption(make()),
  ),
  verifyCommand,
  mapCommand,
  indexCommand,
  statusCommand,
  docsCommand,
  evalCommand,
  publishCommand,
  cleanCommand,
  checkModelCommand,
  mcpCommand,
  connectCommand,
  disconnectCommand,
  serveCommand,
  tokenCommand,
];

const EXAMPLES = `
Examples:
  codecite ask "where are redirects followed?"
  codecite search Session.send
  codecite search retry backoff lang:go -k 5
  codecite callers Session.send
  codecite index ~/src/project

"codecite help COMMAND" lists a command's options.`;

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  process.stderr.write(`${errorColours.red(printable(messageOf(error)))}\n`);
  return error instanceof UsageError ? 2 : 1;
}

const program = new Command('codecite')
  .description('Search a codebase and ask it questions, with checked citations. The index stays on this machine.')
  .version(version)
  .addHelpText('after', EXAMPLES)
  .showHelpAfterError('Add --help to see the options.')
  .exitOverride();
for (const make of COMMANDS)
  program.addCommand(make().showHelpAfterError('Add --help to see the options.').exitOverride());

// LanceDB reads the proxy variables itself, for a team's store.
Object.assign(process.env, loopbackExceptions(process.env));

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? 0 : exitCodeOf(error)));

void program
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = exitCodeOf(error)))
  // A request to a store that never answered cannot be cancelled, and would keep the process alive.
  .then(() => process.stdout.write('', () => process.stderr.write('', () => process.exit())));
