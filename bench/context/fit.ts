import { chancesOf, linesWithSignals, rateUnits, takeLikelyLines } from '../../src/retrieval/context/relevance';
import { Selection } from '../../src/retrieval/context/selection';
import { unitSignals } from '../../src/retrieval/context/signals';

const BUDGET = 6000;
const NEWTON_STEPS = 8;
const RIDGE = 1;
/** Of the rows that no answer cites, every so-manyth stands for the others. */
const NEGATIVE_STEP = 4;

/** Solves `matrix · x = vector` for a positive definite matrix. */
function solve(matrix, vector) {
  const rows = matrix.map((row, at) => [...row, vector[at]]);
  for (const [at, pivot] of rows.entries()) {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[at] / pivot[at];
      for (let column = at; column < row.length; column++) row[column] -= factor * pivot[column];
    }
  }
  return rows.map((row, at) => row.at(-1) / row[at]);
}

/** Logistic regression by Newton's method. `gain` is how much of a key span a row holds, and 0 for most rows. */
function logistic(all) {
  const names = Object.keys(all[0].signals);
  const rows = all
    .filter(({ gain }, at) => gain > 0 || at % NEGATIVE_STEP === 0)
    .map(({ signals, gain }) => ({
      x: names.map((name) => signals[name]),
      y: Number(gain > 0),
      weight: gain || NEGATIVE_STEP,
    }));
  let weights = names.map((name) => (name === 'base' ? -3 : 0));
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const gradient = weights.map((weight, at) => (at === 0 ? 0 : -RIDGE * weight));
    const curvature = names.map((_, row) => names.map((_, column) => (row === column ? RIDGE : 0)));
    for (const { x, y, weight } of rows) {
      const chance = 1 / (1 + Math.exp(-x.reduce((sum, value, at) => sum + value * weights[at], 0)));
      const bend = weight * Math.max(chance * (1 - chance), 1e-4);
      for (let row = 0; row < x.length; row++) {
        if (x[row] === 0) continue;
        gradient[row] += weight * (y - chance) * x[row];
        for (let column = 0; column < x.length; column++) curvature[row][column] += bend * x[row] * x[column];
      }
    }
    const change = solve(curvature, gradient);
    const damping = Math.min(1, 3 / Math.max(...change.map(Math.abs)));
    weights = weights.map((weight, at) => weight + damping * change[at]);
  }
  return Object.fromEntries(names.map((name, at) => [name, Math.round(weights[at] * 100) / 100]));
}

const lengthOf = ({ startLine, endLine }) => endLine - startLine + 1;
/** A span counts as held with half of its lines, or 20. */
const neededOf = (span) => Math.min(20, lengthOf(span) / 2);

/** Each question counts alike, however many spans it has and however long they are. */
function gainOf({ spans }, path, number) {
  const holding = spans.filter((span) => span.path === path && span.startLine <= number && number <= span.endLine);
  return holding.reduce((sum, span) => sum + 7 / spans.length / Math.max(1, lengthOf(span) / 2), 0);
}

function unitRows(sample, signals) {
  return sample.neighbourhood.units.map(({ path, lines, nameLine }, id) => {
    const numbers = lines.length > 0 ? lines.map(({ number }) => number) : [nameLine];
    return {
      signals: signals[id],
      gain: Math.min(
        1,
        numbers.reduce((sum, number) => sum + gainOf(sample, path, number), 0),
      ),
    };
  });
}

/** The weights of units, then those of lines, which build on them. */
export function fit(samples) {
  const firsts = samples.map(({ neighbourhood, asking }) => unitSignals(neighbourhood, asking));
  const unit = logistic(samples.flatMap((sample, at) => unitRows(sample, firsts[at])));
  const lineRows = samples.flatMap((sample, at) =>
    linesWithSignals(sample.neighbourhood, chancesOf(firsts[at], unit), sample.asking).map(
      ({ unit, line, signals }) => ({
        signals,
        gain: gainOf(sample, unit.path, line.number),
      }),
    ),
  );
  return { unit, line: logistic(lineRows) };
}

/** The share of a question's key spans that the rated lines alone hold. */
export function evidenceOf({ neighbourhood, asking, texts, spans }, weights) {
  const selection = new Selection(texts, BUDGET);
  takeLikelyLines(selection, neighbourhood, rateUnits(neighbourhood, asking, weights), asking, weights);
  const heldOf = (span) =>
    Array.from({ length: lengthOf(span) }, (_, at) => selection.has(span.path, span.startLine + at)).filter(Boolean)
      .length;
  return spans.filter((span) => heldOf(span) >= neededOf(span)).length / spans.length;
}
