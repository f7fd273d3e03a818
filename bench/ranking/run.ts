// Fits every fitted number of the ranking to labelled sets, and reports how that does on projects left out of the fit.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { format } from 'prettier';
import { fitWeights } from './fit';
import { fitWeak } from './fit-weak';
import { printScores, printWeakRates } from './report';
import { collect, readSets } from './samples';

const FITTED = path.resolve(import.meta.dirname, '../../src/retrieval/ranking/fitted.json');

const options = { write: { type: 'boolean' }, ablate: { type: 'boolean' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
if (positionals.length < 2) {
  console.error(
    'Usage: npm run fit -- SETS... CORPORA [--ablate]\nEach of SETS holds sets, and CORPORA a folder for the name in each.',
  );
  process.exit(2);
}
const { samples, strangers } = await collect(readSets(positionals.slice(0, -1)), positionals.at(-1));
const fitted = { ...fitWeights(samples), weak: fitWeak(samples, strangers) };
const json = await format(JSON.stringify(fitted), { parser: 'json', printWidth: 120 });
if (values.write) fs.writeFileSync(FITTED, json);
else console.log(json);
printScores(samples, fitted, values.ablate);
printWeakRates(samples, strangers);
