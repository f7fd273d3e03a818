// Writes models/concepts.f32 from concepts.txt, with the bundled model. src/embedding/plain-words.ts uses it.
import fs from 'node:fs';
import path from 'node:path';
import { chooseEmbedder } from '../../src/embedding/choose';
import { unitVector } from '../../src/embedding/embedder';
import { addTo, DIMENSIONS } from '../../src/embedding/plain-words';

/** Where the examples say nothing, the map keeps this much of a vector. */
const KEPT = 0.8;
/** Ridge regression's pull towards that. */
const PULL = 2;

const root = path.resolve(import.meta.dirname, '../..');
const indexes = Array.from({ length: DIMENSIONS }, (_, at) => at);

function centred(vectors) {
  const mean = vectors.reduce((sum, vector) => addTo(sum, vector, 1 / vectors.length), new Float32Array(DIMENSIONS));
  return { mean, vectors: vectors.map((vector) => unitVector(addTo(vector.slice(), mean, -1))) };
}

/** Solves (QᵀQ + PULL) M = QᵀT + PULL × KEPT by elimination, and returns the columns of M. */
function linearMap(questions, terms) {
  const equations = indexes.map((row) => {
    const equation = new Float32Array(2 * DIMENSIONS);
    equation[row] = PULL;
    equation[DIMENSIONS + row] = PULL * KEPT;
    questions.forEach((question, at) => {
      addTo(equation.subarray(0, DIMENSIONS), question, question[row]);
      addTo(equation.subarray(DIMENSIONS), terms[at], question[row]);
    });
    return equation;
  });
  // The left side is positive definite, so no pivot is small.
  for (const pivot of indexes) {
    equations[pivot] = equations[pivot].map((value) => value / equations[pivot][pivot]);
    for (const row of indexes) if (row !== pivot) addTo(equations[row], equations[pivot], -equations[row][pivot]);
  }
  return indexes.map((column) => Float32Array.from(equations, (equation) => equation[DIMENSIONS + column]));
}

const lines = fs
  .readFileSync(path.join(import.meta.dirname, 'concepts.txt'), 'utf8')
  .trim()
  .split('\n');
const embedder = chooseEmbedder(
  { provider: 'bundled' },
  { assets: path.join(root, 'dist'), threads: 1, lowPriority: false },
);
const embedColumn = (column) =>
  embedder.embedDocuments(
    lines.map((line) => line.split('|')[column]),
    new AbortController().signal,
  );
const [terms, questions] = [centred(await embedColumn(0)), centred(await embedColumn(1))];
await embedder.close();

const concepts = questions.vectors.flatMap((question, at) => [question, terms.vectors[at]]);
const vectors = [questions.mean, ...linearMap(questions.vectors, terms.vectors), ...concepts];
fs.writeFileSync(
  path.join(root, 'models/concepts.f32'),
  Buffer.concat(vectors.map(({ buffer }) => Buffer.from(buffer))),
);
console.log(`${lines.length} concepts`);
