import fs from 'node:fs/promises';
import path from 'node:path';
import { createInterface } from 'node:readline/promises';
import { text } from 'node:stream/consumers';
import { Command } from 'commander';
import writeFileAtomic from 'write-file-atomic';
import { teamUrlOf } from '../engine/team/connection';
import { Team } from '../engine/team/team';
import { remoteHostOf } from '../llm/address';
import { messageOf } from '../text/errors';
import { readSavedTeam, savedTeamFile, TOKEN_VARIABLE, type SavedTeam } from './saved-team';
import { UsageError } from './session';
import { note, print, printable, printJson } from './terminal';

/** Reads the token without echo. It is never taken from an argument, which other users could see. */
async function askForToken(): Promise<string> {
  if (!process.stdin.isTTY) return text(process.stdin);
  process.stderr.write('Token: ');
  const typing = createInterface({ input: process.stdin, terminal: true });
  return typing.question('').finally(() => {
    typing.close();
    process.stderr.write('\n');
  });
}

async function connect(
  written: string | undefined,
  { repositories = [], json }: { repositories?: string[]; json?: boolean },
) {
  const saved = await readSavedTeam();
  const given = written ?? saved?.url;
  if (!given) throw new UsageError('Name the server. Try: codecite connect https://codecite.example.com');
  let url;
  try {
    url = teamUrlOf(given);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
  const fromVariable = process.env[TOKEN_VARIABLE];
  const token = written ? (fromVariable ? undefined : (await askForToken()).trim()) : saved?.token;
  const offered = await new Team({ url, token: token ?? fromVariable }).repositories();
  const unknown = repositories.find((name) => name !== '*' && !offered.some((each) => each.name === name));
  if (unknown !== undefined)
    throw new UsageError(
      `The token can read no repository "${unknown}". It can read: ${offered.map(({ name }) => name).join(', ')}.`,
    );
  const kept = written || repositories.length > 0 ? repositories : (saved?.repositories ?? []);
  const chosen = kept.includes('*') ? [] : kept;
  await fs.mkdir(path.dirname(savedTeamFile()), { recursive: true, mode: 0o700 });
  await writeFileAtomic(savedTeamFile(), JSON.stringify({ url, token, repositories: chosen } satisfies SavedTeam), {
    mode: 0o600,
  });

  const rows = offered.map((each) => ({ ...each, chosen: chosen.length === 0 || chosen.includes(each.name) }));
  if (json) return printJson({ url, repositories: rows });
  for (const { name, chosen, state, commit = '', files, error = '' } of rows)
    print(
      printable(
        [chosen ? '*' : ' ', name, state, commit.slice(0, 8), `${files} files`, error].filter(Boolean).join('  '),
      ),
    );
  note(`Searches and questions now also go to ${url}, for the repositories marked *. "codecite disconnect" ends that.`);
  if (url.startsWith('http:') && remoteHostOf(url))
    note('This address is not encrypted: others on the network can read the token.');
}

export function connectCommand(): Command {
  return new Command('connect')
    .description('search a team server beside each folder; without an address, list or choose its repositories')
    .argument('[url]', `naming it allows sending it your queries; the token is read from stdin, or ${TOKEN_VARIABLE}`)
    .option('--repositories <names...>', 'only these, or "*" for all that the token can read')
    .option('--json', 'print JSON')
    .action(connect);
}

export function disconnectCommand(): Command {
  return new Command('disconnect')
    .description('forget the team server and its token')
    .action(() => fs.rm(savedTeamFile(), { force: true }));
}
