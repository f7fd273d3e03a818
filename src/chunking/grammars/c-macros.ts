import { blank } from './grammar';

const MACRO = String.raw`\b_*[A-Z][A-Z\d]*_[A-Z\d_]+\b`;
const ARGUMENTS = String.raw`\((?:[^()\n]|\([^()\n]{0,200}\)){0,200}\)`;

/** Macros where the grammar allows no name. Each is matched where no real type or value could stand. */
const NOISE = new RegExp(
  [
    // Alone on a line, after a finished statement: `LIB_NAMESPACE_BEGIN`.
    String.raw`(?<=(?:[;{}>/]|\n|public:|private:|protected:)\n[ \t]{0,40})${MACRO}(?:${ARGUMENTS})?(?=\n(?![ \t]*[{}.<:]))`,
    // `class LIB_EXPORT Name`.
    String.raw`(?<=\b(?:class|struct) )${MACRO}(?:${ARGUMENTS})?(?=\s{1,40}(?!final\b)\w+\s{0,40}(?:[{:]|final\b))`,
    // Before a type and a name: `LIB_API int open(`.
    String.raw`(?<=(?:\n[ \t]{0,40}|\b(?:static|inline|extern|constexpr) ))${MACRO}(?= (?!const \w+ ?[=;[])[\w:]{1,80}(?:<|[ *&\n]{1,40}[\w~]))`,
    // After a signature or a member: `void lock() const LIB_LOCKS(mutex);`.
    String.raw`(?<=(?:\w\([^()\n]{0,200}\)(?<!\b(?:if|for|while) ?\([^()\n]{0,200}\))|\) (?:const|noexcept|override))\s{1,40})(?<!#[^\n]{0,200}\s{1,40})${MACRO}(?:${ARGUMENTS})?(?=\s{0,40}[{;])`,
  ].join('|'),
  'g',
);

/** The grammars do not expand macros. One stray macro can cost them a whole class, and their recovery is slow. */
export function withoutMacroNoise(text: string): string {
  let [result, copied] = ['', 0];
  const noise = new RegExp(NOISE, 'y');
  for (const { index } of text.matchAll(new RegExp(MACRO, 'g'))) {
    noise.lastIndex = index;
    const match = index < copied ? undefined : noise.exec(text)?.[0];
    if (!match) continue;
    result += text.slice(copied, index) + blank(match);
    copied = index + match.length;
  }
  return result + text.slice(copied);
}
