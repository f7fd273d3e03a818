import path from 'node:path';
import * as z from 'zod/mini';
import type { Turn } from '../answering/answer';
import { StoredJson } from './stored-json';

const FORMAT = 1;

const feedbackSchema = z.object({
  ratings: z.array(
    z.object({
      turn: z.string(),
      query: z.string(),
      rating: z.enum(['up', 'down']),
      spans: z.array(z.object({ path: z.string(), startLine: z.number(), endLine: z.number() })),
    }),
  ),
});

/** Thumbs up and down of one workspace. They outlive their chats. */
export class FeedbackStore {
  private readonly file: StoredJson<z.infer<typeof feedbackSchema>>;

  constructor(directory: string) {
    // In a folder of its own, so that it may share `directory` with the chats.
    this.file = new StoredJson(path.join(directory, 'feedback', 'ratings.json'), FORMAT, feedbackSchema);
  }

  /** Stores a turn's rating. If the turn has none, its earlier rating is removed. */
  async record({ id, question, answer, rating }: Turn): Promise<void> {
    const spans = answer.citations.flatMap(({ check, path, startLine, endLine }) =>
      check !== 'unmatched' && path && startLine && endLine ? [{ path, startLine, endLine }] : [],
    );
    const distinct = [...new Map(spans.map((span) => [JSON.stringify(span), span])).values()];
    await this.file.update((stored) => {
      const others = stored?.ratings.filter(({ turn }) => turn !== id) ?? [];
      return { ratings: rating ? [...others, { turn: id, query: question.text, rating, spans: distinct }] : others };
    });
  }

  /**
   * A set for `codecite eval`. What a liked answer cited is that question's label. Other rated questions have no known
   * answer, so they stand apart, for the user to label.
   */
  async exportSet(name: string) {
    const latest = [...new Map((await this.file.read())?.ratings.map((entry) => [entry.query, entry])).values()];
    const isLabelled = ({ rating, spans }: (typeof latest)[number]) => rating === 'up' && spans.length > 0;
    const filesOf = (spans: { path: string }[]) => [...new Set(spans.map((span) => span.path))];
    return {
      name,
      family: 'feedback',
      labels: 'The citations of answers that were given a thumbs up.',
      queries: latest
        .filter(isLabelled)
        .map(({ query, spans }) => ({ query, category: 'feedback', files: filesOf(spans), spans })),
      unlabelled: latest
        .filter((entry) => !isLabelled(entry))
        .map(({ query, rating, spans }) => ({ query, rating, cited: filesOf(spans) })),
    };
  }
}
