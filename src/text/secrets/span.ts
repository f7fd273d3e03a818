export const MASK = '[MASKED]';

/** A range of offsets in a text. `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

export interface SecretRule {
  /** Has the flags `d` and `g`. Only the group `secret` is masked, where there is one. */
  pattern: RegExp;
  accept?: (secret: string, match: RegExpExecArray) => boolean;
}

export function spansOf(rules: SecretRule[], text: string): Span[] {
  return rules.flatMap(({ pattern, accept }) =>
    [...text.matchAll(pattern)].flatMap((match) => {
      const [start, end] = match.indices?.groups?.secret ?? [match.index, match.index + match[0].length];
      return !accept || accept(text.slice(start, end), match) ? { start, end } : [];
    }),
  );
}

/** In order, and with those that overlap joined. */
export function merged(spans: Span[]): Span[] {
  const joined: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last && start < last.end) last.end = Math.max(last.end, end);
    else joined.push({ start, end });
  }
  return joined;
}
