import { realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { Command } from 'commander';
import { applyEvent, emptyAnswer, type Answer, type AnswerEvent, type Attachment } from '../answering/answer';
import type { Assistant } from '../answering/assistant';
import { isFailure, MARK_LABELS, summaryOf as summaryOfChecks } from '../answering/citations/findings';
import { sourceList } from '../answering/citations/source-list';
import { stepsOf } from '../workspace/paths';
import { assistantFor, withHint, withModelOptions, type ModelFlags } from './ask-model';
import { UsageError, withIndex, withSharedOptions, type SharedFlags } from './session';
import { colours, errorColours, locationOf, note, print, printable, printJson } from './terminal';

interface AskFlags extends SharedFlags, ModelFlags {
  deep?: boolean;
  verify?: boolean;
  fresh?: boolean;
  trace?: boolean;
  attach?: string[];
}

const INTERRUPTED = 130;

export function askCommand(): Command {
  const command = new Command('ask')
    .description('answer a question from the files, with checked citations')
    .argument('[question...]')
    .option('--deep', 'let the model search and read on its own, for questions that span files')
    .option(
      '--attach <path>',
      'a file, path:10-40 or folder to answer from; may be repeated',
      (one, all: string[] = []) => [...all, one],
    )
    .option('--verify', 'have the model judge each cited sentence that the rules could not')
    .option('--fresh', 'ask the model even if the answer is cached')
    .option('--trace', 'show what was sent, the time of each stage and the tokens');
  return withSharedOptions(withModelOptions(command)).action(async (words: string[], flags: AskFlags) => {
    const text = words.join(' ').trim();
    if (!text) throw new UsageError('The question is empty. Try: codecite ask "where are errors logged?"');
    const attachments = await Promise.all((flags.attach ?? []).map((given) => attachmentOf(given, flags.root)));
    await withIndex(command, async (index) => {
      const assistant = await assistantFor(index, flags);
      const stop = new AbortController();
      const interrupt = () => stop.abort();
      process.once('SIGINT', interrupt);
      const events = assistant.ask(
        { text, attachments, deep: flags.deep },
        { fresh: flags.fresh, signal: stop.signal },
      );
      const answer = await printAsItStreams(
        flags.verify ? withClaimsChecked(events, assistant, stop.signal) : events,
        flags,
      );
      process.off('SIGINT', interrupt);
      if (flags.json) printJson(toJson(answer, flags));
      else showEnd(answer, flags);
      if (stop.signal.aborted) process.exitCode = INTERRUPTED;
      else if (!answer.text) process.exitCode = 1;
    });
  });
}

/**
 * Resolves a path from the current folder if it exists there, as a shell completes it, and otherwise from the root. It
 * is made a real path, because the index knows neither links, such as /tmp on macOS, nor names typed in another case.
 */
async function attachmentOf(given: string, root: string): Promise<Attachment> {
  const [, name = '', from, to] = /^(.*?)(?::([1-9]\d*)(?:-(\d+))?)?$/s.exec(given) ?? [];
  const real = (file: string) => realpath(file).catch(() => file);
  for (const file of [path.resolve(name), path.resolve(root, name)]) {
    const inside = stepsOf(path.relative(await real(root), await real(file)));
    const found = await stat(file).catch(() => undefined);
    if (!inside || !found) continue;
    const place = { path: inside.join('/') };
    if (found.isDirectory()) return { kind: 'folder', ...place };
    if (!from) return { kind: 'file', ...place };
    return {
      kind: 'selection',
      ...place,
      startLine: Number(from),
      endLine: Math.max(Number(from), Number(to ?? from)),
    };
  }
  throw new UsageError(`Cannot attach ${given}: there is no such file or folder under ${path.resolve(root)}.`);
}

/** The same events, but the answer is done only when a model has judged its claims. */
async function* withClaimsChecked(
  events: AsyncIterable<AnswerEvent>,
  assistant: Assistant,
  signal: AbortSignal,
): AsyncIterable<AnswerEvent> {
  for await (const event of events) {
    if (event.type !== 'done' || signal.aborted) yield event;
    else if (event.answer.mode === 'model') yield* assistant.checkClaims(event.answer, { signal });
    else
      yield* [
        { type: 'warning', warning: { text: '--verify judges what a model wrote, and no model answered.' } } as const,
        event,
      ];
  }
}

/** Prints the answer as it comes. In deep mode it waits for the last version: what is printed cannot be revised. */
async function printAsItStreams(events: AsyncIterable<AnswerEvent>, { json, deep }: AskFlags): Promise<Answer> {
  const status = (text = '') => {
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${errorColours.dim(printable(text))}`);
  };
  let answer = emptyAnswer();
  let lineIsOpen = false;
  const noted = new Set<string>();
  const write = (text: string) => {
    process.stdout.write(printable(text.replaceAll('\r', '')));
    lineIsOpen = true;
  };
  for await (const event of events) {
    answer = applyEvent(answer, event);
    if (!lineIsOpen) status(event.type === 'status' ? `${event.text}…` : event.type === 'reasoning' ? 'Thinking…' : '');
    if (event.type === 'step') process.stderr.write(`${errorColours.dim(printable(event.text))}\n`);
    if (json) continue;
    if (event.type === 'text' && !deep) write(event.text);
    if (event.type === 'done' && deep && answer.text) write(answer.text);
    if (lineIsOpen && (event.type === 'warning' || event.type === 'done')) {
      print();
      lineIsOpen = false;
    }
    const warnings = event.type === 'warning' ? [event.warning] : event.type === 'done' ? answer.warnings : [];
    for (const text of warnings.map(withHint).filter((each) => !noted.has(each))) {
      noted.add(text);
      note(text);
    }
  }
  return answer;
}

function toJson({ text, warnings, trace: { requests, ...measures }, ...rest }: Answer, { trace }: AskFlags) {
  return {
    answer: text,
    ...rest,
    warnings: warnings.map(withHint),
    trace: trace ? { requests, ...measures } : measures,
  };
}

function showEnd(answer: Answer, { root, trace }: AskFlags): void {
  const cited = sourceList(answer);
  if (cited.length > 0) print(`\n${colours.bold('Sources')}`);
  const wasChecked = answer.mode === 'model';
  for (const { source, mark, explanation, ...place } of cited) {
    const colour = isFailure(mark) ? colours.red : mark === 'confirmed' ? colours.green : colours.dim;
    const result = printable(`  ${MARK_LABELS[mark]}${explanation && `: ${explanation}`}`);
    print(
      `[${source}] ${colours.cyan(locationOf(root, place, place.startLine, place.endLine))}${wasChecked ? colour(result) : ''}`,
    );
  }
  if (wasChecked && answer.citations.length > 0) print(`${summaryOfChecks(answer).text}.`);
  const lines = [...(trace ? traceLines(answer) : []), usageSummaryOf(answer)].filter(Boolean);
  for (const line of lines) process.stderr.write(`${errorColours.dim(printable(line))}\n`);
}

function traceLines({ trace, reasoning }: Answer): string[] {
  const sent = trace.requests.flatMap(({ purpose, messages }) =>
    messages.map(({ role, content }) => `--- ${purpose}, ${role}\n${content}`),
  );
  const stages = trace.stages.map(({ name, ms }) => `${name} ${ms} ms`).join(', ');
  return [...sent, reasoning && `--- reasoning\n${reasoning}`, `--- ${stages}`];
}

function usageSummaryOf({ model, trace: { tokens, cost, cached, masked } }: Answer): string {
  if (!model) return '';
  return [
    model.remoteHost ? `${model.name} at ${model.remoteHost}` : model.name,
    cached && 'from the cache (--fresh asks again)',
    tokens && `${tokens.estimated ? 'about ' : ''}${tokens.input} + ${tokens.output} tokens`,
    cost !== undefined && `$${cost.toPrecision(2)}`,
    masked > 0 && `${masked} masked`,
  ]
    .filter(Boolean)
    .join(' · ');
}
