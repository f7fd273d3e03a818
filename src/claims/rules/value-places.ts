// Where in the code a value of the sentence stands, and when two values are the same.
import { confirmed, OPEN, type Evidence, type Finding } from '../evidence';
import { guardsOf } from '../guards';
import { cuesOf, likeliestLines, scoreOf } from '../likeness';
import { statementOf, type Line } from '../lines';
import type { Value } from '../literals';
import { shown, type Mention } from '../sentence';

/** Seconds for milliseconds, minutes for seconds, megabytes for bytes, per cent for a share. */
const UNITS = [1000, 1e6, 1e9, 60, 3600, 86_400, 60_000, 3_600_000, 86_400_000, 1024, 1024 ** 2, 1024 ** 3, 100, 8];
export const HAS_UNIT =
  /^⟦\d+⟧[ -]?(?:%|[kmg]i?b\b|m?s\b|(?:milli|micro|nano)?sec|min|hour|day|week|(?:kilo|mega|giga)?byte|bit|per ?cent)/;

export function agree(said: Value, found: Value, hasUnit: boolean): boolean {
  if (typeof said !== 'number' || typeof found !== 'number')
    return String(said).replace(/^"/, '') === String(found).replace(/^"/, '');
  return said === found || (hasUnit && UNITS.some((unit) => said * unit === found || said === found * unit));
}

/** The cited lines, and the definitions of the constants that they use. */
export const reachOf = ({ lines, constants }: Evidence) => [...lines, ...[...constants.values()].flat()];

/** A value counts as confirmed only where its statement, or a condition above that, has more of the sentence. */
export function confirmAt(mention: Mention, places: Line[], evidence: Evidence): Finding {
  const rest = evidence.sentence.outline.replace(`⟦${evidence.sentence.mentions.indexOf(mention)}⟧`, '');
  const cues = cuesOf(rest, reachOf(evidence), evidence);
  const isTelling = /\p{L}{3}/u.test(mention.text);
  const fitting = places.filter(
    (line) =>
      isTelling ||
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
export function nearest(lines: Line[], evidence: Evidence): Line[] {
  const likeliest = likeliestLines(evidence.sentence.outline, lines, evidence, 0.1);
  return likeliest.length > 0 ? likeliest : lines;
}
