import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Answer } from '../../answering/answer';
import type { Index, SymbolDefinition } from '../../engine/index';
import type { Answerer } from '../models/answerer';

const EXPLANATIONS_KEPT = 200;

/** Explanations that a hover can show at once, each for as long as its definition's text stays the same. */
export class Explanations {
  private readonly kept = new LRUCache<string, Answer>({ max: EXPLANATIONS_KEPT });
  /** The `path:line` of each explanation that the user has asked for and waits for. */
  readonly awaited = new Set<string>();

  constructor(
    private readonly index: Index,
    private readonly answerer: Answerer,
  ) {}

  async known(definition: SymbolDefinition): Promise<Answer | undefined> {
    return this.kept.size > 0 ? this.kept.get(await this.keyOf(definition)) : undefined;
  }

  async write(definition: SymbolDefinition, options: { signal: AbortSignal; localOnly: boolean }): Promise<Answer> {
    const key = await this.keyOf(definition);
    const answer = await (await this.answerer.assistant()).explain(definition, options);
    if (answer.text && answer.complete) this.kept.set(key, answer);
    return answer;
  }

  private async keyOf(definition: SymbolDefinition): Promise<string> {
    const passage = await this.index.read(definition.path, definition);
    return createHash('sha256')
      .update(JSON.stringify([definition.path, definition.name, passage?.text]))
      .digest('base64');
  }
}
