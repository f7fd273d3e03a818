import { createModels } from '../../src/llm/create-models';
import type { ModelHost, ModelSettings } from '../../src/llm/models';
import type { RetryPolicy } from '../../src/llm/retries';

const started: { close(): Promise<void> }[] = [];

/** Closes the fake when `closeFakes` runs, as an `afterEach`. */
export async function kept<Fake extends { close(): Promise<void> }>(starting: Promise<Fake>) {
  const fake = await starting;
  started.push(fake);
  return fake;
}

export async function closeFakes() {
  await Promise.all(started.splice(0).map((fake) => fake.close()));
}

/** The real gateway to models, which refuses every remote host unless told otherwise and retries without delay. */
export function modelsFor(
  settings: ModelSettings,
  host: Partial<ModelHost> = {},
  retryPolicy: Partial<RetryPolicy> = {},
) {
  return createModels(
    { settings: () => settings, apiKey: async () => undefined, consent: async () => false, ...host },
    { backOff: 1, ...retryPolicy },
  );
}
