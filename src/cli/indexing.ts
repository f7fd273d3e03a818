import { Command } from 'commander';
import { isUnparsed } from '../chunking/languages';
import type { IndexDetails } from '../engine/index';
import { UsageError, withIndex, withSharedOptions } from './session';
import { colours, formatBytes, print, printable, printJson } from './terminal';

const SKIPPED_AFTER_INDEXING = 5;

function showDetails(details: IndexDetails, json: boolean | undefined, maxSkipped: number): void {
  const { files, chunks, embedded, skipped, languages, directory, bytesOnDisk, notices } = details;
  if (json) {
    const rows = skipped.map(({ path, reason, isTransient }) => ({ path, reason, passing: isTransient }));
    return printJson({ files, chunks, embedded, skipped: rows, languages, directory, bytesOnDisk, notices });
  }
  print(colours.bold(`${files} files, ${chunks} chunks, ${embedded} embedded`));
  if (files === 0) print('Nothing is indexed. Run "codecite index" in a folder with text files that no rule ignores.');
  else print(languages.map((row) => `${row.language} ${row.files}`).join(', '));
  const unparsed = languages.map(({ language }) => language).filter(isUnparsed);
  if (unparsed.length > 0) print(colours.dim(`Searched as text, without definitions: ${unparsed.join(', ')}`));
  print(colours.dim(`${formatBytes(bytesOnDisk)} in ${directory}`));
  if (skipped.length > 0) print(`\nSkipped (${skipped.length}):`);
  for (const { path, reason } of skipped.slice(0, maxSkipped))
    print(`  ${printable(path)}  ${colours.dim(printable(reason))}`);
  if (skipped.length > maxSkipped) print('  "codecite status" lists them all.');
}

function takeFolder(command: Command, folder: string | undefined): void {
  if (folder !== undefined) command.setOptionValue('root', folder);
}

export function indexCommand(): Command {
  const command = new Command('index')
    .description('index a folder, or bring its index up to date; returns when both passes are done')
    .argument('[dir]', 'the folder (default: --root)')
    .option('--rebuild', 'discard the index first')
    .option('--ocr', 'read scanned PDFs and pictures with Tesseract, from now on')
    .option('--ocr-languages <names>', 'the same in other languages than English, such as eng+deu')
    .option('--no-ocr', 'stop reading them');
  return withSharedOptions(command).action((folder: string | undefined, { rebuild }: { rebuild?: boolean }) => {
    takeFolder(command, folder);
    return withIndex(
      command,
      async (index, { json }) => showDetails(await index.details(), json, SKIPPED_AFTER_INDEXING),
      rebuild ? 'anew' : 'all',
    );
  });
}

export function statusCommand(): Command {
  const command = new Command('status')
    .description('show what the index holds, and each skipped file with its reason')
    .argument('[dir]', 'the folder (default: --root)');
  return withSharedOptions(command).action((folder: string | undefined) => {
    takeFolder(command, folder);
    return withIndex(command, async (index, { json }) => showDetails(await index.details(), json, Infinity), 'none');
  });
}

export function publishCommand(): Command {
  const command = new Command('publish')
    .description("index the folder and add its vectors, without text or paths, to a team's store")
    .argument('<uri>', 'a folder, or an s3://, gs:// or az:// address');
  return withSharedOptions(command).action((uri: string, { keywordsOnly }: { keywordsOnly?: boolean }) => {
    if (keywordsOnly) throw new UsageError('Publishing needs vectors. Leave out --keywords-only.');
    return withIndex(
      command,
      async (index, { json }) => {
        const { added, total } = await index.publish(uri);
        if (json) printJson({ added, total });
        else print(`Published ${added} new vectors. The store holds ${total}.`);
      },
      'all',
    );
  });
}
