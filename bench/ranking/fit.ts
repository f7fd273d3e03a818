import { COLUMNS, SIGNALS } from '../../src/retrieval/ranking/weights';

/** Weights are pulled towards this one value, so that a few queries cannot push them far. */
const PRIOR = 0.6;
const PULL = 0.004;
const STEPS = 80;
/** Makes a label that no weights can reach count for less. */
const DOUBT = 0.15;

/**
 * The labels name files, and few queries hold a path, a stack trace or a quotation. So the sets cannot show what these
 * signals are worth, for such queries or for the order of a file's chunks, and the fit may not go below these values.
 */
const FLOORS = {
  symbol: { defines: 4, mentioned: 4, frame: 4 },
  words: { body: 0.6, meaning: 0.8, nameFit: 0.6, defines: 1.2, mentioned: 2, frame: 2.5, verbatim: 1.2 },
  question: { body: 0.6, meaning: 0.8, nameFit: 0.5, defines: 1.2, mentioned: 1.5, frame: 2.5, verbatim: 0.8 },
  report: { defines: 0.3, meaning: 0.3, mentioned: 1.5, frame: 2.5, verbatim: 0.5 },
  prose: { body: 0.5, mentioned: 1.5, size: -3 },
};

export function scoreOf({ values, factor }, weights) {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at] * weights[at];
  return sum * factor;
}

/** Adds one query's gradient: each labelled file's best chunk is to outscore those of all the other files. */
function addGradient(gradient, { candidates, files }, weights) {
  const best = new Map();
  for (const candidate of candidates) {
    const odds = Math.exp(scoreOf(candidate, weights));
    if (odds > (best.get(candidate.path)?.odds ?? 0)) best.set(candidate.path, { candidate, odds });
  }
  const wrong = [...best.values()].filter(({ candidate }) => !files.includes(candidate.path));
  const against = wrong.reduce((sum, { odds }) => sum + odds, 1e-12);
  const push = ({ values, factor }, by) => values.forEach((value, at) => (gradient[at] += by * value * factor));
  let total = 0;
  for (const { candidate, odds } of files.flatMap((file) => best.get(file) ?? [])) {
    const chance = odds / (odds + against);
    const force = ((1 - chance) * chance ** DOUBT) / files.length;
    push(candidate, -force);
    total += force;
  }
  for (const { candidate, odds } of wrong) push(candidate, (total * odds) / against);
}

/** Gradient descent with Adam's step sizes. */
function fitColumn(column, samples, without) {
  const live = SIGNALS.map(
    (name, at) =>
      !without.includes(name) && samples.some(({ candidates }) => candidates.some(({ values }) => values[at] > 0)),
  );
  const floors = SIGNALS.map((name) => (without.includes(name) ? 0 : (FLOORS[column][name] ?? 0)));
  let weights = live.map((isLive, at) => Math.max(floors[at], isLive ? PRIOR : 0));
  const [speed, spread] = [SIGNALS.map(() => 0), SIGNALS.map(() => 0)];
  for (let step = 1; step <= STEPS; step++) {
    const gradient = SIGNALS.map(() => 0);
    for (const sample of samples) addGradient(gradient, sample, weights);
    weights = weights.map((weight, at) => {
      if (!live[at]) return weight;
      const slope = gradient[at] / samples.length + PULL * (weight - PRIOR);
      speed[at] = 0.8 * speed[at] + 0.2 * slope;
      spread[at] = 0.99 * spread[at] + 0.01 * slope ** 2;
      const move = speed[at] / (1 - 0.8 ** step) / (Math.sqrt(spread[at] / (1 - 0.99 ** step)) + 1e-8);
      return Math.max(floors[at], weight - 0.2 * (1 - (0.9 * step) / STEPS) * move);
    });
  }
  return weights.map((weight) => Math.round(weight * 10) / 10);
}

/** The weights of each column, in the order of `SIGNALS`. The signals in `without` get none. */
export function fit(samples, without = []) {
  const fitted = COLUMNS.map((column) => [
    column,
    fitColumn(
      column,
      samples.filter((sample) => sample.column === column),
      without,
    ),
  ]);
  return Object.fromEntries(fitted);
}
