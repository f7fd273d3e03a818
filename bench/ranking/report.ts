import { metricsOf } from '../../src/retrieval/metrics';
import { isWeak } from '../../src/retrieval/ranking/doubt';
import { FITTED_SIGNALS } from '../../src/retrieval/ranking/weights';
import { SAME_FILE_DECAY, spreadOverFiles } from '../../src/retrieval/results';
import { fitWeights, scoreOf, weightsFor } from './fit';
import { fitWeak } from './fit-weak';

const FOLDS = 4;

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const distinct = (samples, field) => [...new Set(samples.map((sample) => sample[field]))].sort();
const having = (samples, field, value) => samples.filter((sample) => sample[field] === value);

export function ndcgOf(sample, fitted) {
  const weights = weightsFor(sample, fitted);
  const hits = sample.candidates.map((candidate) => ({
    chunk: { file: candidate },
    score: scoreOf(candidate, weights),
  }));
  const spread = spreadOverFiles(
    hits.sort((a, b) => b.score - a.score),
    SAME_FILE_DECAY[sample.situation.shape],
  );
  return metricsOf(
    spread.map(({ chunk }) => chunk.file.path),
    sample.files,
    10,
  ).ndcg;
}

/** Whole projects are left out. A family of fewer projects than folds is split by query instead. */
export function folder(samples) {
  const [projects, texts] = [distinct(samples, 'project'), distinct(samples, 'text')];
  const small = distinct(samples, 'family').filter(
    (name) => distinct(having(samples, 'family', name), 'project').length < FOLDS,
  );
  return ({ family, project, text }) =>
    (small.includes(family) ? texts.indexOf(text) : projects.indexOf(project)) % FOLDS;
}

/** For each sample, what `fit` gives when it is told to leave out the sample's fold. */
function leftOut(samples, fit) {
  const foldOf = folder(samples);
  const fits = Array.from({ length: FOLDS }, (_, fold) => fit((all) => all.filter((one) => foldOf(one) !== fold)));
  return (sample) => fits[foldOf(sample)];
}

/** A table's row: for each family, the mean over its projects of their queries' values. */
export function row(name, samples, valueOf) {
  const cells = distinct(samples, 'family').map((family) => {
    const own = having(samples, 'family', family);
    return mean(distinct(own, 'project').map((project) => mean(having(own, 'project', project).map(valueOf))));
  });
  return `| ${name} | ${cells.map((cell) => cell.toFixed(3)).join(' | ')} |`;
}

const heading = (name, samples) => `\n| ${name} | ${distinct(samples, 'family').join(' | ')} |`;

/** `ablate` adds a row for each signal, fitted again without it. */
export function printScores(samples, fitted, ablate) {
  const [both, keywords] = [true, false].map((mode) => having(samples, 'withVectors', mode));
  console.log(heading('NDCG@10', both));
  console.log(row('Fitted on all', both, (sample) => ndcgOf(sample, fitted)));
  console.log(row('Fitted on all, keywords only', keywords, (sample) => ndcgOf(sample, fitted)));
  for (const without of [[], ...(ablate ? FITTED_SIGNALS.map((name) => [name]) : [])]) {
    const fittedFor = leftOut(samples, (kept) => fitWeights(kept(samples), without));
    console.log(row(['Left out', ...without].join(', without '), both, (sample) => ndcgOf(sample, fittedFor(sample))));
  }
}

export function printWeakRates(samples, strangers) {
  const all = [...having(samples, 'withVectors', true), ...strangers];
  const weakFor = leftOut(all, (kept) => fitWeak(kept(samples), kept(strangers)));
  console.log(heading('Called weak, left out', all));
  console.log(row('With vectors', all, (one) => +isWeak(one.fit, weakFor(one))));
  console.log(row('Keywords only', all, (one) => +isWeak({ ...one.fit, nearest: undefined }, weakFor(one))));
}
