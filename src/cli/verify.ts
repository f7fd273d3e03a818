import { readFile, realpath } from 'node:fs/promises';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Command } from 'commander';
import { explanationOf, isFailure, MARK_LABELS, markOf, summaryOf } from '../answering/citations/findings';
import type { TextPlace, Verified } from '../answering/citations/verify-text';
import type { LiveIndex } from '../engine/index';
import { codeOf, messageOf } from '../text/errors';
import { answerLines } from './queries';
import { UsageError, withIndex, withSharedOptions, type SharedFlags } from './session';
import { colours, note, print, printable, printJson } from './terminal';

const HELP = `
It reads citations such as src/a.ts:12-40, [src/a.ts:12] and [the loop](src/a.ts#L12-L40), with paths from the root.
Without --json it lists those that fail, and then exits with 1.`;

async function verify(text: string, index: LiveIndex, place: TextPlace): Promise<Verified> {
  return (await import('../answering/citations/verify-text')).verifyText(text, index, place);
}

async function readText(file: string | undefined, encoding: string | undefined): Promise<string> {
  if (!file && process.stdin.isTTY)
    throw new UsageError('Name a file, or pipe a text in. Try: codecite verify docs/design.md');
  const bytes = await (file ? readFile(file) : buffer(process.stdin)).catch((error: unknown) => {
    const cause =
      { ENOENT: 'there is no such file', EISDIR: 'it is a folder' }[codeOf(error) ?? ''] ?? messageOf(error);
    throw new UsageError(`Cannot read ${file ?? 'the input'}: ${cause}. Name a text file, or pipe the text in.`);
  });
  const text = (await import('../workspace/decode')).decode(bytes, encoding);
  if (text === undefined) throw new UsageError(`${file ?? 'The input'} is not text. Give a text or Markdown file.`);
  return text;
}

function show(text: string, verified: Verified, name: string): void {
  const failed = verified.citations.filter((citation) => isFailure(markOf(citation)));
  for (const citation of failed) {
    const line = text.slice(0, citation.start).split('\n').length;
    const marker = text.slice(citation.start, citation.end).replace(/^[`([]+|[`)\]]+$/g, '');
    print(
      `${colours.cyan(printable(`${name}:${line}`))}  ${printable(marker)}  ${colours.red(MARK_LABELS[markOf(citation)])}`,
    );
    print(`  ${printable(explanationOf(citation))}`);
  }
  if (verified.citations.length > 0) print(`${summaryOf(verified).text}.`);
  else note('The text cites no lines. Write a citation as src/a.ts:12-40.');
  if (failed.length > 0) process.exitCode = 1;
}

export function verifyCommand(): Command {
  const command = new Command('verify')
    .description('check a text that cites path:line against the files')
    .argument('[file]', 'default: the standard input')
    .option('--stdin', 'read { "query" } from each line, and print a JSON reply to each')
    .addHelpText('after', HELP);
  return withSharedOptions(command).action(
    async (given: string | undefined, flags: SharedFlags & { stdin?: boolean }) => {
      const root = await realpath(flags.root).catch(() => path.resolve(flags.root));
      if (flags.stdin && given) throw new UsageError('Give either a file or --stdin, not both.');
      if (flags.stdin)
        return withIndex(command, (index) => answerLines((text) => verify(text, index, { root }), { citations: [] }));
      const file = given === '-' ? undefined : given;
      const text = await readText(file, flags.encoding);
      const folder = file && path.relative(root, path.dirname(await realpath(file))).replaceAll(path.sep, '/');
      const verified = await withIndex(command, (index) => verify(text, index, { root, folder }));
      if (flags.json) printJson(verified);
      else show(text, verified, file ?? 'input');
    },
  );
}
