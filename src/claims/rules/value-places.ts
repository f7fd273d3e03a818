// Where in the code a value of the sentence stands, and when two values are the same.
import { confirmed, OPEN, type Evidence, type Finding } from '../evidence';
import { guardsOf } from '../guards';
import { cuesOf, likeliestLines, scoreOf } from '../line-matching';
import { statementOf, type Line } from '../lines';
import type { Value } from '../literals';
import { shown, SLOT, type Mention, type Sentence } from '../sentence';

/** A unit in the sentence, and the factors by which the code's own unit may differ from it. */
const UNITS: [string, number[]][] = [
  [
    String.raw`m?s\b|(?:milli|micro|nano)?sec|min|hour|day|week`,
    [1000, 1e6, 1e9, 60, 3600, 86_400, 60_000, 3_600_000, 86_400_000],
  ],
  [String.raw`[kmg](?:i?b)?\b|(?:kilo|mega|giga)byte`, [1000, 1e6, 1e9, 1024, 1024 ** 2, 1024 ** 3]],
  ['byte', [1]],
  ['bit', [8]],
  ['%|per ?cent', [100]],
];

/** The factors of the unit that follows the mention. None if it has no unit. */
export function factorsOf({ at }: Mention, { template }: Sentence): number[] {
  return UNITS.find(([unit]) => new RegExp(String.raw`^${SLOT}[ -]?(?:${unit})`).test(template.slice(at)))?.[1] ?? [];
}

export function valuesAgree(claimed: Value, found: Value, factors: number[]): boolean {
  if (typeof claimed !== 'number' || typeof found !== 'number')
    return String(claimed).replace(/^"/, '') === String(found).replace(/^"/, '');
  return claimed === found || factors.some((factor) => claimed * factor === found || claimed === found * factor);
}

/** The cited lines, and the definitions of the constants that they use. */
export const linesAndConstantsOf = ({ lines, constants }: Evidence) => [...lines, ...[...constants.values()].flat()];

/**
 * Confirms a value only where its statement, or the condition above that, also matches another part of the sentence.
 */
export function confirmAt(mention: Mention, places: Line[], evidence: Evidence): Finding {
  const rest = evidence.sentence.template.replace(`⟦${evidence.sentence.mentions.indexOf(mention)}⟧`, '');
  const cues = cuesOf(rest, linesAndConstantsOf(evidence), evidence);
  const isDistinctive = /\p{L}{3}/u.test(mention.text);
  const fitting = places.filter(
    (line) =>
      isDistinctive ||
      scoreOf(
        [
          ...statementOf(line),
          ...guardsOf(line)
            .slice(0, 1)
            .map((guard) => guard.line),
        ],
        cues,
      ) > 0,
  );
  return fitting.length > 0 ? confirmed(`The code has ${shown(mention)}.`, fitting) : OPEN;
}

/** Those of the lines that fit the sentence best, or all if none does. */
export function bestMatchingLines(lines: Line[], evidence: Evidence): Line[] {
  const likeliest = likeliestLines(evidence.sentence.template, lines, evidence, 0.1);
  return likeliest.length > 0 ? likeliest : lines;
}
