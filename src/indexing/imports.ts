import { termsOfToken, tokensOf } from '../text/words';

const IMPORT =
  /^\s*(?:#\s*include|import|from|(?:pub )?use|using|require\w*|autoload|alias|source)\b(.*)|(?:\bfrom\s+|\brequire\(|@import\()["']([^"']+)/;
const LONGEST_LINE = 200;
const MOST_IMPORTS = 80;

/** The names in a file's import lines, each as one term. Matched against file names, they tell who leans on whom. */
export function importsOf(lines: string[]): string[] {
  const terms = new Set<string>();
  for (const line of lines) {
    const match = line.length <= LONGEST_LINE && IMPORT.exec(line);
    for (const token of match ? tokensOf(match[1] ?? match[2] ?? '') : []) terms.add(termsOfToken(token).at(-1) ?? '');
  }
  terms.delete('');
  return [...terms].slice(0, MOST_IMPORTS);
}
