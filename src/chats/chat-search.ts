import type { Chat } from '../answering/answer';

const EXCERPT = { before: 30, length: 120 };

/**
 * Whether each word of the query is somewhere in the chat's title, questions, attached paths or answers, in any case.
 * The excerpt shows the line that has the most of them, unless that is the title.
 */
export function findInChat({ title, turns }: Chat, query: string): { excerpt?: string } | undefined {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return {};
  const texts = turns.flatMap(({ question, answer }) => [
    question.text,
    ...(question.attachments ?? []).map(({ path }) => path),
    answer.text,
  ]);
  const lines = [title, ...texts.flatMap((text) => text.split('\n'))].map((text) => {
    const lower = text.toLowerCase();
    return { text, lower, found: words.filter((word) => lower.includes(word)) };
  });
  if (!words.every((word) => lines.some(({ found }) => found.includes(word)))) return undefined;
  const best = lines.reduce((best, line) => (line.found.length > best.found.length ? line : best));
  if (best === lines[0]) return {};
  const start = Math.max(0, best.lower.indexOf(best.found[0] ?? '') - EXCERPT.before);
  return { excerpt: (start > 0 ? '…' : '') + best.text.slice(start, start + EXCERPT.length).trim() };
}
