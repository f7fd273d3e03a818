import { Command } from 'commander';
import { hasNoCalls, indentOf, marksOfCall, NO_CALLS, whyNoSteps } from '../answering/calls';
import type { Call, CallsReply, SymbolReply, TraceOptions, TraceReply } from '../engine/index';
import { runQueryCommand } from './queries';
import { positiveInteger, UsageError, withIndex, withSharedOptions } from './session';
import { colours, locationOf, note, print, printable, printJson } from './terminal';

const MAX_SHOWN = 200;
const SYMBOL_HELP = `
A symbol is a name, Container.name, or the path:line of a definition's name, with the path from the root.
A call marked "possible" has the right name, but the code does not show that it goes there.`;

function showCall(call: Call, root: string, indent = ''): void {
  const names = printable(`${call.caller} → ${call.callee}`);
  const marks = marksOfCall(call);
  print(
    `${indent}${colours.cyan(locationOf(root, call, call.line))}  ${names}${marks && `  ${colours.yellow(marks)}`}`,
  );
}

/** A script that names a symbol wrongly should not take silence for an answer. */
function failIfUnknown({ suggestions }: SymbolReply): void {
  if (suggestions) process.exitCode = 1;
}

function callsCommand(name: 'callers' | 'callees', description: string): Command {
  const command = new Command(name)
    .description(description)
    .argument('[symbol]')
    .option('--stdin', 'read { "query" } from each line, and print a JSON reply to each')
    .addHelpText('after', SYMBOL_HELP);
  return withSharedOptions(command).action(() =>
    runQueryCommand<CallsReply>(command, {
      ask: (index, symbol) => index[name](symbol),
      example: 'Session.send',
      empty: { calls: [] },
      show(reply, root) {
        const { calls } = reply;
        for (const call of calls.slice(0, MAX_SHOWN)) showCall(call, root);
        if (calls.length > MAX_SHOWN) note(`The list was cut at ${MAX_SHOWN} of ${calls.length}. Add --json for all.`);
        if (hasNoCalls(reply)) note(NO_CALLS[name]);
        failIfUnknown(reply);
      },
    }),
  );
}

export const callersCommand = () => callsCommand('callers', 'list the calls of a function, method or class');

export const calleesCommand = () => callsCommand('callees', 'list what a function calls in this project');

function showTrace(reply: TraceReply, root: string, to: string | undefined): void {
  for (const step of reply.steps) showCall(step, root, indentOf(step.depth));
  const why = whyNoSteps(reply, to);
  if (why) note(why);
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
    .addHelpText('after', SYMBOL_HELP);
  return withSharedOptions(command).action(
    (from: string, to: string | undefined, { callers, depth }: { callers?: boolean; depth?: number }) => {
      if (!from.trim() || to?.trim() === '')
        throw new UsageError('The symbol is empty. Try: codecite trace Session.send');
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
