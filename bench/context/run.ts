// Fits the weights that choose a context's lines, and reports how they do on projects left out of the fit.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { format } from 'prettier';
import { readSets } from '../ranking/samples';
import { evidenceOf, fit } from './fit';
import { collect } from './samples';

const FITTED = path.resolve(import.meta.dirname, '../../src/retrieval/context/fitted.json');
const FOLDS = 4;

const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;

const { values, positionals } = parseArgs({ options: { write: { type: 'boolean' } }, allowPositionals: true });
if (positionals.length < 2) {
  console.error(
    'Usage: npm run bench:context -- SETS... CORPORA [--write]\nEach of SETS holds sets, and CORPORA a folder for the name in each.',
  );
  process.exit(2);
}
const samples = await collect(readSets(positionals.slice(0, -1)), positionals.at(-1));
const fitted = fit(samples);
const json = await format(JSON.stringify(fitted, null, 2), { parser: 'json' });
if (values.write) fs.writeFileSync(FITTED, json);
else console.log(json);

const projects = [...new Set(samples.map(({ project }) => project))];
const foldOf = ({ project }) => projects.indexOf(project) % FOLDS;
const withoutFold = Array.from({ length: FOLDS }, (_, fold) =>
  fit(samples.filter((sample) => foldOf(sample) !== fold)),
);
console.table(
  [...new Set(samples.map(({ family }) => family))].map((family) => {
    const own = samples.filter((sample) => sample.family === family);
    return {
      family,
      questions: own.length,
      evidence: mean(own.map((sample) => evidenceOf(sample, fitted))).toFixed(3),
      'left out': mean(own.map((sample) => evidenceOf(sample, withoutFold[foldOf(sample)]))).toFixed(3),
    };
  }),
);
