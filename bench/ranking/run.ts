// Fits the ranking weights to labelled sets, and measures what each group of signals adds and how well a weak match is told.
import { printAblations, printWeakRates, printWeights } from './report';
import { collect, readSets } from './samples';

const [sets, corpora] = process.argv.slice(2);
if (!sets || !corpora) {
  console.error('Usage: npm run bench:ranking -- SETS CORPORA\nSETS holds NAME.json, and CORPORA the folder NAME.');
  process.exit(2);
}
const { samples, strangers } = await collect(readSets(sets), corpora);
printWeights(samples);
printAblations(samples);
printWeakRates(samples, strangers);
