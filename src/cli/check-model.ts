import { Command } from 'commander';
import type { CheckResult } from '../answering/evaluation/model-checks';
import { HTTP_PROVIDERS } from '../llm/providers';
import { modelsFor, withServerOptions, type ModelFlags } from './ask-model';
import { UsageError } from './session';
import { colours, print, printable, printJson } from './terminal';

const COLOURS = { pass: colours.green, warn: colours.yellow, fail: colours.red };

export function checkModelCommand(): Command {
  const command = new Command('check-model')
    .description('try a model server with a few made-up sources; none of your files is sent')
    .option('--json', 'print JSON');
  return withServerOptions(command).action(async (flags: ModelFlags & { json?: boolean }) => {
    const models = modelsFor(flags);
    const [choice] = models.choices();
    if (!choice)
      throw new UsageError(`--provider none leaves nothing to check. Name one of ${HTTP_PROVIDERS.join(', ')}.`);
    const { checkModel } = await import('../answering/evaluation/model-checks');
    const checks: CheckResult[] = [];
    for await (const check of checkModel(models, choice, new AbortController().signal)) {
      checks.push(check);
      if (flags.json) continue;
      print(
        `${COLOURS[check.outcome](check.outcome)}  ${check.name.padEnd(34)}${colours.dim(printable(check.detail))}`,
      );
    }
    const ok = checks.every(({ outcome }) => outcome !== 'fail');
    if (flags.json) printJson({ ok, checks });
    if (!ok) process.exitCode = 1;
  });
}
