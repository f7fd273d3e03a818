import { metricsOf } from '../../src/retrieval/metrics';
import { FURTHER_HIT, spreadOverFiles } from '../../src/retrieval/results';
import { isWeak } from '../../src/retrieval/ranking/weak';
import { COLUMNS, MEANING_SIGNALS, SIGNALS } from '../../src/retrieval/ranking/weights';
import { fit, scoreOf } from './fit';

const FOLDS = 4;

const ABLATIONS = {
  'All signals': [],
  'No meaning': MEANING_SIGNALS,
  'No close reading': ['coverage', 'sentence', 'pairs', 'verbatim', 'nameFit'],
  'No whole-file words': ['fileBody', 'fileNames', 'fileHits'],
  'No paths': ['fileName', 'folder', 'mentioned', 'frame'],
  'No definitions': ['defines', 'names', 'fileNames', 'nameFit'],
  'No imports': ['links'],
  'No size or depth': ['size', 'shallow'],
};

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const distinct = (samples, field) => [...new Set(samples.map((sample) => sample[field]))].sort();

function ndcgOf({ candidates, files, column, shape }, table) {
  const hits = candidates.map((candidate) => ({
    chunk: { file: { path: candidate.path } },
    score: scoreOf(candidate, table[column]),
  }));
  const paths = spreadOverFiles(
    hits.sort((a, b) => b.score - a.score),
    FURTHER_HIT[shape],
  ).map(({ chunk }) => chunk.file.path);
  return metricsOf(paths, files, 10).ndcg;
}

/** Whole projects are held out. A family of fewer projects than folds is split by query instead. */
function foldsOf(samples) {
  const setsOf = new Map(
    distinct(samples, 'family').map((name) => [
      name,
      distinct(
        samples.filter(({ family }) => family === name),
        'set',
      ),
    ]),
  );
  const texts = distinct(samples, 'text');
  return samples.map(({ family, set, text }) => {
    const sets = setsOf.get(family);
    return (sets.length >= FOLDS ? sets.indexOf(set) : texts.indexOf(text)) % FOLDS;
  });
}

/** Each query's NDCG under weights that were fitted without it. */
function heldOut(samples, without) {
  const folds = foldsOf(samples);
  const tables = Array.from({ length: FOLDS }, (_, fold) =>
    fit(
      samples.filter((_, at) => folds[at] !== fold),
      without,
    ),
  );
  return samples.map((sample, at) => ({ ...sample, ndcg: ndcgOf(sample, tables[folds[at]]) }));
}

function row(name, scored) {
  const cells = distinct(scored, 'family').map((family) => {
    const own = scored.filter((sample) => sample.family === family && sample.withVectors);
    return mean(
      distinct(own, 'set').map((set) => mean(own.filter((sample) => sample.set === set).map(({ ndcg }) => ndcg))),
    );
  });
  return `| ${name} | ${cells.map((cell) => cell.toFixed(3)).join(' | ')} |`;
}

export function printWeights(samples) {
  const table = fit(samples);
  console.log(`Weights, for ${COLUMNS.join(', ')}:`);
  SIGNALS.forEach((name, at) => console.log(`  ${name}: [${COLUMNS.map((column) => table[column][at]).join(', ')}],`));
  console.log(`\n| NDCG@10 | ${distinct(samples, 'family').join(' | ')} |`);
  console.log(
    row(
      'Fitted on all',
      samples.map((sample) => ({ ...sample, ndcg: ndcgOf(sample, table) })),
    ),
  );
}

export function printAblations(samples) {
  for (const [name, without] of Object.entries(ABLATIONS))
    console.log(row(`${name}, held out`, heldOut(samples, without)));
}

export function printWeakRates(samples, strangers) {
  const own = samples.filter(({ withVectors }) => withVectors).map((sample) => sample.fit);
  console.log(
    `\n| Weak match | Own questions called weak (${own.length}) | Strangers' not called weak (${strangers.length}) |`,
  );
  for (const [name, seen] of Object.entries({
    'With vectors': (fit) => fit,
    'Keywords only': (fit) => ({ ...fit, meaning: undefined }),
  })) {
    const rates = [mean(own.map((fit) => +isWeak(seen(fit)))), mean(strangers.map((fit) => +!isWeak(seen(fit))))];
    console.log(`| ${name} | ${rates.map((rate) => `${(rate * 100).toFixed(1)}%`).join(' | ')} |`);
  }
}
