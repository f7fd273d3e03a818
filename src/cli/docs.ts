import { Command, Option } from 'commander';
import { siteAddress } from '../sources/sites/address';
import { SITE_LIMITS } from '../sources/sites/limits';
import type { Fetching, SiteReport, Sites } from '../sources/sites/sites';
import { messageOf } from '../text/errors';
import { positiveInteger, UsageError, withIndex, withSharedOptions, type SharedFlags } from './session';
import { colours, note, print, printable, printJson } from './terminal';

interface FetchFlags extends SharedFlags {
  token?: boolean;
  localOnly?: boolean;
  maxPages?: number;
}

const TOKEN_VARIABLE = 'CODECITE_DOCS_TOKEN';
const INTERRUPTED = 130;
const LOG_EVERY_MS = 5000;
const LIMITS_HELP = `
Only pages under the address are fetched, one at a time, as robots.txt allows: at most ${SITE_LIMITS.requestsASecond.remote} a second
(${SITE_LIMITS.requestsASecond.local} from this machine), ${SITE_LIMITS.pageBytes >> 20} MB a page and ${SITE_LIMITS.siteBytes >> 20} MB in all. Ctrl-C stops, and keeps what was fetched.`;

function addressOf(written: string): string {
  try {
    return siteAddress(written);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

async function sitesOf(command: Command): Promise<Sites> {
  const { Sites } = await import('../sources/sites/sites');
  return new Sites(await withIndex(command, async (index) => (await index.details()).directory, 'none'), __dirname);
}

/**
 * Returns the token only if the command names a site and has --token, because the variable may hold another site's
 * token.
 */
function tokenOf({ token }: FetchFlags, url: string | undefined): string | undefined {
  if (!token) return undefined;
  if (!url) throw new UsageError('A token is for one site. Name it: codecite docs refresh URL --token');
  const value = process.env[TOKEN_VARIABLE]?.trim();
  if (!value) throw new UsageError(`--token reads ${TOKEN_VARIABLE}, which is not set.`);
  return value;
}

function progressLine(): { show: Fetching['onProgress']; clear(): void } {
  const { stderr } = process;
  let loggedAt = Date.now();
  return {
    show({ done, total }) {
      const line = `Fetching pages: ${done} of ${total} found so far`;
      if (stderr.isTTY) stderr.write(`\r\x1b[K${line}`);
      if (stderr.isTTY || Date.now() - loggedAt < LOG_EVERY_MS) return;
      stderr.write(`${line}\n`);
      loggedAt = Date.now();
    },
    clear: () => void (stderr.isTTY && stderr.write('\r\x1b[K')),
  };
}

/** Adds a site, or refreshes one or all. If one site fails, the others are still fetched. */
async function fetchSites(command: Command, written: string | undefined, isNew: boolean): Promise<void> {
  const flags = command.opts<FetchFlags>();
  const named = written === undefined ? undefined : addressOf(written);
  const token = tokenOf(flags, named);
  const sites = await sitesOf(command);
  const { summaryOf, SignInError } = await import('../sources/sites/sites');
  const urls = named ? [isNew ? named : (await sites.named(named)).url] : (await sites.list()).map(({ url }) => url);
  if (urls.length === 0) note('No site has been added. Add one with "codecite docs add URL".');

  const stop = new AbortController();
  const interrupt = () => stop.abort();
  process.once('SIGINT', interrupt);
  const progress = progressLine();
  const fetching = { ...flags, token, signal: stop.signal, onProgress: progress.show };
  const reports: SiteReport[] = [];
  const failures: { url: string; error: string }[] = [];
  for (const url of urls) {
    if (stop.signal.aborted) break;
    try {
      reports.push(await sites.fetch(url, fetching));
    } catch (error) {
      const hint =
        error instanceof SignInError && !token ? ` Put it in ${TOKEN_VARIABLE}, name the site, and add --token.` : '';
      failures.push({ url, error: messageOf(error) + hint });
    }
    progress.clear();
  }
  process.off('SIGINT', interrupt);

  if (reports.length > 0) await withIndex(command, () => Promise.resolve(), stop.signal.aborted ? 'quick' : 'all');
  if (flags.json) printJson({ sites: reports, failures });
  else for (const report of reports) print(printable(summaryOf(report)));
  for (const text of [...reports.flatMap(({ notices }) => notices), ...failures.map(({ error }) => error)]) note(text);
  if (stop.signal.aborted) process.exitCode = INTERRUPTED;
  else if (failures.length > 0) process.exitCode = 1;
}

function fetchCommand(name: 'add' | 'refresh', argument: string, description: string): Command {
  const command = new Command(name)
    .description(description)
    .argument(argument)
    .option(
      '--max-pages <n>',
      `the most pages of a site (default: ${SITE_LIMITS.pages}, or what it was added with)`,
      positiveInteger,
    )
    .option('--token', `send ${TOKEN_VARIABLE} to this site, as a bearer token or as user:password`)
    .addOption(new Option('--local-only', 'refuse a site off this machine').env('CODECITE_LOCAL_ONLY'))
    .addHelpText('after', LIMITS_HELP);
  return command.action((url: string | undefined) => fetchSites(command, url, name === 'add'));
}

function listCommand(): Command {
  const command = new Command('list').description("list this folder's sites");
  return command.action(async ({ json }: SharedFlags) => {
    const sites = await (await sitesOf(command)).list(note);
    if (json) return printJson({ sites });
    for (const { url, pages, fetched, isComplete } of sites)
      print(
        `${printable(url)}  ${colours.dim(`${pages} pages${isComplete ? '' : ' (not all)'}, fetched ${fetched.slice(0, 10)}`)}`,
      );
    if (sites.length === 0) print('No site has been added. Add one with "codecite docs add URL".');
  });
}

function removeCommand(): Command {
  const command = new Command('remove').description('forget a site and its pages').argument('<url>');
  return command.action(async (written: string, { json }: SharedFlags) => {
    const address = addressOf(written);
    const { url, pages } = await (await sitesOf(command)).remove(address);
    await withIndex(command, () => Promise.resolve());
    if (json) printJson({ removed: url, pages });
    else print(`Removed ${printable(url)} and its ${pages} pages.`);
  });
}

export function docsCommand(): Command {
  const docs = new Command('docs').description('search documentation sites and wikis along with the files');
  const commands = [
    fetchCommand('add', '<url>', 'fetch the pages under an address; returns when they are searchable'),
    listCommand(),
    fetchCommand('refresh', '[url]', 'fetch what has changed, of one site or of all'),
    removeCommand(),
  ];
  for (const command of commands) docs.addCommand(withSharedOptions(command).exitOverride());
  return docs;
}
