import { Command } from 'commander';
import type { Call, CallsReply, SymbolReply, TraceOptions, TraceReply } from '../engine/index';
import { answer } from './queries';
import { positiveInteger, UsageError, withIndex, withSharedOptions } from './session';
import { colours, locationOf, note, print, printable, printJson } from './terminal';

const MOST_SHOWN = 200;
const DEEPEST_INDENT = 20;
const SYMBOL = `
A symbol is a name, Container.name, or the path:line of a definition's name, with the path from the root.
A call marked "possible" has the right name, but the code does not show that it goes there.`;

function marksOf({ certainty, kind, inTest }: Call): string {
  const marks = [certainty === 'possible' && 'possible', kind === 'value' && 'passed as a value', inTest && 'test'];
  const present = marks.filter(Boolean);
  return present.length > 0 ? `  ${colours.yellow(`(${present.join(', ')})`)}` : '';
}

function showCall(call: Call, root: string, indent = ''): void {
  const names = printable(`${call.caller} → ${call.callee}`);
  print(`${indent}${colours.cyan(locationOf(root, call, call.line))}  ${names}${marksOf(call)}`);
}

/** A script that names a symbol wrongly should not take silence for an answer. */
function failIfUnknown({ suggestions }: SymbolReply): void {
  if (suggestions) process.exitCode = 1;
}

function callsCommand(name: 'callers' | 'callees', description: string, none: string): Command {
  const command = new Command(name)
    .description(description)
    .argument('[symbol]')
    .option('--stdin', 'read { "query" } from each line, and print a JSON reply to each')
    .addHelpText('after', SYMBOL);
  return withSharedOptions(command).action(() =>
    answer<CallsReply>(command, {
      ask: (index, symbol) => index[name](symbol),
      example: 'Session.send',
      empty: { calls: [] },
      show(reply, root) {
        const { calls, symbols } = reply;
        for (const call of calls.slice(0, MOST_SHOWN)) showCall(call, root);
        if (calls.length > MOST_SHOWN)
          note(`The list was cut at ${MOST_SHOWN} of ${calls.length}. Add --json for all.`);
        if (calls.length === 0 && symbols.length === 1) note(none);
        failIfUnknown(reply);
      },
    }),
  );
}

export const callersCommand = () =>
  callsCommand(
    'callers',
    'list the calls of a function, method or class',
    'No call of it was found. It may still be called from outside this folder, or by a name that is made at run time.',
  );

export const calleesCommand = () =>
  callsCommand('callees', 'list what a function calls in this project', 'It calls nothing that this project defines.');

function showTrace(reply: TraceReply, root: string, to: string | undefined): void {
  for (const step of reply.steps) showCall(step, root, '  '.repeat(Math.min(step.depth - 1, DEEPEST_INDENT)));
  if (reply.steps.length === 0 && reply.notices.length === 0)
    note(to ? 'No calls lead there.' : 'No calls were found.');
  failIfUnknown(reply);
}

export function traceCommand(): Command {
  const command = new Command('trace')
    .description('follow the calls from a symbol onward, or find the shortest paths to another')
    .argument('<from>')
    .argument('[to]')
    .option('--callers', 'go backward, to all that a change would affect')
    .option(
      '--depth <n>',
      'how many calls deep (default: 3, or no limit on the way to another symbol)',
      positiveInteger,
    )
    .addHelpText('after', SYMBOL);
  return withSharedOptions(command).action(
    (from: string, to: string | undefined, { callers, depth }: { callers?: boolean; depth?: number }) => {
      if (!from.trim()) throw new UsageError('The symbol is empty. Try: codecite trace Session.send');
      const options: TraceOptions = { to, depth, direction: callers ? 'callers' : 'callees' };
      return withIndex(command, async (index, { json, root }) => {
        const reply = await index.trace(from, options);
        if (json) printJson(reply);
        else showTrace(reply, root, to);
        reply.notices.forEach(note);
      });
    },
  );
}
