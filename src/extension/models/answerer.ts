import type { Assistant } from '../../answering/assistant';
import type { Models } from '../../llm/models';
import type { Indexes } from '../indexes';
import type { ApiKeys } from './api-keys';
import type { Consent } from './consent';

/**
 * The configured models and assistant, shared by every feature that asks a model. Their code loads at the first use,
 * not at activation.
 */
export class Answerer {
  private loading?: Promise<Assistant>;

  constructor(
    private readonly indexes: Indexes,
    readonly consent: Consent,
    readonly keys: ApiKeys,
    private readonly stateDirectory: string,
  ) {}

  /** For listing and probing. Each call gives new ones, so that a failed probe never counts against an answer. */
  async models(): Promise<Models> {
    return (await import('./connect')).connectModels(this.consent, this.keys);
  }

  assistant(): Promise<Assistant> {
    return (this.loading ??= import('./connect').then(async ({ connectAssistant }) =>
      connectAssistant(this.indexes, await this.models(), this.stateDirectory),
    ));
  }
}
