import os from 'node:os';
import path from 'node:path';
import { Command } from 'commander';
import { positiveInteger } from '../src/cli/session';
import { messageOf } from '../src/text/errors';
import { checkOut, queriesFrom } from './corpus';
import { CORES } from './engine';
import { measure, type Measured } from './measure';
import { WARM_UP_QUERIES } from './product';
import { reportOf } from './report';

const TIMED_QUERIES = 100;

async function run(folder: string, larger: string | undefined, { edits = 0 }: { edits?: number }): Promise<void> {
  const load = os.loadavg()[0].toFixed(1);
  console.log(`${os.cpus()[0]?.model}, ${CORES} cores, Node ${process.versions.node}, load ${load} at the start`);
  let first: { measured: Measured; queries: string[] } | undefined;
  for (const name of larger ? [folder, larger] : [folder]) {
    console.error(`Measuring ${name}`);
    // npm runs a script in the project's folder, and says where it was called.
    const { root, paths } = await checkOut(path.resolve(process.env.INIT_CWD ?? '.', name));
    const queries = first?.queries ?? queriesFrom(root, paths, WARM_UP_QUERIES + TIMED_QUERIES);
    const measured = await measure(root, queries, first ? 0 : edits);
    first ??= { measured, queries };
    console.log(reportOf(name, measured, first.measured));
  }
}

const program = new Command('npm run bench --')
  .description('Measures Codecite and its baselines on a copy of a folder. Run it on an idle machine.')
  .argument('<folder>', 'a workspace of usual size')
  .argument('[larger]', 'one about ten times as large, which is asked the same queries')
  .option('--edits <n>', 'also measure disk use and search after this many edits', positiveInteger)
  .action(run);
await program.parseAsync().catch((error: unknown) => program.error(messageOf(error)));
