// Fits the weights, and with them the doubt that blends their columns.
import { doubtOf } from '../../src/retrieval/ranking/doubt';
import { blendOf, COLUMNS, FITTED_SIGNALS } from '../../src/retrieval/ranking/weights';
import { descend, rounded } from './descent';

/** Weights are pulled towards this one value, so that a few queries cannot push them far. */
const PRIOR = 0.6;
const PULL = 0.004;
/** Makes a label that no weights can reach count for less. */
const LABEL_NOISE = 0.15;
/** The lines that some sets label teach the order of a file's chunks. */
const LINES_WEIGHT = 0.5;
/** From 0, the doubt and the weights would take many more steps to find each other. */
const DOUBT_START = { covered: -4, named: -3, length: -1, grammar: 6 };
const DOUBT_MEASURES = Object.keys(DOUBT_START);
/** All other signals are evidence for a chunk, never against it. */
const MAY_BE_NEGATIVE = ['size'];

const WIDTH = FITTED_SIGNALS.length;

export function scoreOf({ values, pointed, factor }, weights) {
  let sum = pointed;
  for (let at = 0; at < WIDTH; at++) sum += values[at] * weights[at];
  return sum * factor;
}

/** A sample's weights under a fit, in the order of `FITTED_SIGNALS`. */
export function weightsFor({ situation, fit }, fitted) {
  const blend = blendOf({ ...situation, doubt: doubtOf(situation, fit, fitted.doubt) });
  return FITTED_SIGNALS.map((name) =>
    COLUMNS.reduce((sum, column) => sum + blend[column] * fitted.weights[name][column], 0),
  );
}

/** Each labelled file's best chunk is to outscore those of all other files, and a labelled chunk its file's others. */
function slopesOf({ candidates, files }, weights) {
  const slopes = new Float64Array(WIDTH);
  const push = ({ values, factor }, by) => {
    for (let at = 0; at < WIDTH; at++) slopes[at] += by * values[at] * factor;
  };
  const scored = candidates.map((candidate) => ({ candidate, odds: Math.exp(scoreOf(candidate, weights)) }));
  function prefer(right, wrong, weight) {
    const against = wrong.reduce((sum, { odds }) => sum + odds, 1e-12);
    let total = 0;
    for (const { candidate, odds } of right) {
      const chance = odds / (odds + against);
      const force = weight * (1 - chance) * chance ** LABEL_NOISE;
      push(candidate, -force);
      total += force;
    }
    for (const { candidate, odds } of total > 0 ? wrong : []) push(candidate, (total * odds) / against);
  }
  const best = new Map();
  for (const one of scored) if (one.odds > (best.get(one.candidate.path)?.odds ?? 0)) best.set(one.candidate.path, one);
  const isLabelled = ({ candidate }) => files.includes(candidate.path);
  prefer(
    [...best.values()].filter(isLabelled),
    [...best.values()].filter((one) => !isLabelled(one)),
    1 / files.length,
  );
  const inSpans = scored.filter(({ candidate }) => candidate.inSpan);
  if (inSpans.length > 0) {
    prefer(
      inSpans,
      scored.filter((one) => isLabelled(one) && !one.candidate.inSpan),
      LINES_WEIGHT / inSpans.length,
    );
  }
  return slopes;
}

const DOUBT_AT = WIDTH * COLUMNS.length;

function fittedFrom(numbers) {
  const row = (at) =>
    Object.fromEntries(COLUMNS.map((column, place) => [column, numbers[at * COLUMNS.length + place]]));
  return {
    weights: Object.fromEntries(FITTED_SIGNALS.map((name, at) => [name, row(at)])),
    doubt: Object.fromEntries(['constant', ...DOUBT_MEASURES].map((name, at) => [name, numbers[DOUBT_AT + at]])),
  };
}

function gradientAt(numbers, samples) {
  const fitted = fittedFrom(numbers);
  const gradient = numbers.map((number, at) => (at < DOUBT_AT ? 0 : (PULL * number) / 50));
  for (const sample of samples) {
    const slopes = slopesOf(sample, weightsFor(sample, fitted));
    const doubt = doubtOf(sample.situation, sample.fit, fitted.doubt);
    const [blend, sure, unsure] = [doubt, 0, 1].map((doubt) => blendOf({ ...sample.situation, doubt }));
    const share = (sample.withVectors ? 1 : 0.5) / samples.length;
    let byDoubt = 0;
    COLUMNS.forEach((column, place) => {
      for (let at = 0; at < WIDTH; at++) {
        const cell = at * COLUMNS.length + place;
        gradient[cell] += share * blend[column] * (slopes[at] + PULL * (numbers[cell] - PRIOR));
        byDoubt += slopes[at] * numbers[cell] * (unsure[column] - sure[column]);
      }
    });
    [1, ...DOUBT_MEASURES.map((name) => sample.fit[name])].forEach((measure, at) => {
      gradient[DOUBT_AT + at] += share * byDoubt * doubt * (1 - doubt) * measure;
    });
  }
  return gradient;
}

/** The `weights` and `doubt` of fitted.json. The signals in `without` get no weight. */
export function fitWeights(samples, without = []) {
  // An unsure query alone reads `fileTopic`. That also settles which end of the doubt is which.
  const cells = FITTED_SIGNALS.flatMap((name) =>
    COLUMNS.map((column) => ({ name, isOff: without.includes(name) || (name === 'fileTopic' && column !== 'unsure') })),
  );
  const start = [
    ...cells.map(({ isOff }) => (isOff ? 0 : PRIOR)),
    1,
    ...DOUBT_MEASURES.map((name) => DOUBT_START[name]),
  ];
  const least = start.map((_, at) => (at < DOUBT_AT && !MAY_BE_NEGATIVE.includes(cells[at].name) ? 0 : -Infinity));
  const numbers = descend(
    start,
    (numbers) => gradientAt(numbers, samples).map((slope, at) => (cells[at]?.isOff ? 0 : slope)),
    least,
  );
  return fittedFrom(numbers.map(rounded));
}
