// Fits the test for a weak match: a logistic model of strangers' questions against a project's own.
import { chanceOf } from '../../src/retrieval/ranking/doubt';
import { descend, rounded } from './descent';

const MEASURES = ['covered', 'length', 'size', 'grammar'];
/** The threshold is set so that in no family more than this share of the questions is called weak. */
const MAX_CALLED_WEAK = 0.04;

function fitModel(own, strangers, measures) {
  const all = [...own, ...strangers];
  const meanOf = (valueOf) => all.reduce((sum, { fit }) => sum + valueOf(fit), 0) / all.length;
  // Measures of one size and centre make the descent quick.
  const scales = measures.map((name) => {
    const mean = meanOf((fit) => fit[name]);
    return { name, mean, spread: Math.sqrt(meanOf((fit) => (fit[name] - mean) ** 2)) || 1 };
  });
  const coefficientsOf = ([constant, ...slopes]) => ({
    constant: scales.reduce((sum, { mean, spread }, at) => sum - (slopes[at] * mean) / spread, constant),
    ...Object.fromEntries(scales.map(({ name, spread }, at) => [name, slopes[at] / spread])),
  });
  const families = [...new Set(own.map(({ family }) => family))].map((name) =>
    own.filter(({ family }) => family === name),
  );
  const groups = [...families.map((cases) => [cases, 0, 1 / families.length]), [strangers, 1, 1]];
  const numbers = descend([0, ...measures.map(() => 0)], (numbers) => {
    const [gradient, coefficients] = [numbers.map(() => 0), coefficientsOf(numbers)];
    for (const [cases, label, weight] of groups) {
      for (const { fit } of cases) {
        const error = (weight * (chanceOf(fit, coefficients) - label)) / cases.length;
        gradient[0] += error;
        scales.forEach(({ name, mean, spread }, at) => (gradient[at + 1] += (error * (fit[name] - mean)) / spread));
      }
    }
    return gradient;
  });
  const coefficients = coefficientsOf(numbers);
  const cuts = families.map(
    (cases) =>
      cases.map(({ fit }) => chanceOf(fit, coefficients)).sort((a, b) => b - a)[
        Math.floor(cases.length * MAX_CALLED_WEAK)
      ],
  );
  const cut = Math.max(...cuts);
  coefficients.constant -= Math.log(cut / (1 - cut));
  return Object.fromEntries(Object.entries(coefficients).map(([name, number]) => [name, rounded(number)]));
}

/** The `weak` of fitted.json. */
export function fitWeak(samples, strangers) {
  const own = samples.filter(({ withVectors }) => withVectors);
  return {
    withVectors: fitModel(own, strangers, [...MEASURES, 'nearest']),
    keywordsOnly: fitModel(own, strangers, MEASURES),
  };
}
