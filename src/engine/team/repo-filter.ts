const REPO_FILTER = /(?<=^|\s)(-?)repo:(?:"([^"\n]+)"|([^\s"]+))/g;

export interface RepoFilter {
  /** The query without the filter. */
  rest: string;
  /** Whether it names the repositories that it wants, and not only some to leave out. */
  isNarrow: boolean;
  passes(name: string): boolean;
}

/** A name in any case, in which `*` stands for any text. */
function matches(pattern: string, name: string): boolean {
  const [first = '', ...others] = pattern.toLowerCase().split('*');
  const [text, last] = [name.toLowerCase(), others.pop()];
  if (last === undefined) return text === first;
  let at = first.length;
  const inOrder = others.every((part) => (at = text.indexOf(part, at) + part.length) >= part.length);
  return text.startsWith(first) && inOrder && text.slice(at).endsWith(last);
}

/** Reads `repo:name` and `-repo:name`. As with other filters, only the first and last lines of pasted text count. */
export function repoFilterIn(query: string): RepoFilter {
  const [wanted, unwanted]: [string[], string[]] = [[], []];
  const lines = query.trim().split('\n');
  for (const at of new Set([0, lines.length - 1])) {
    lines[at] = (lines[at] ?? '').replace(REPO_FILTER, (_, minus: string, quoted?: string, bare?: string) => {
      (minus ? unwanted : wanted).push(quoted ?? bare?.replace(/[?,]$/, '') ?? '');
      return '';
    });
  }
  const isIn = (patterns: string[], name: string) => patterns.some((pattern) => matches(pattern, name));
  return {
    rest: lines.join('\n').trim(),
    isNarrow: wanted.length > 0,
    passes: (name) => (wanted.length === 0 || isIn(wanted, name)) && !isIn(unwanted, name),
  };
}
