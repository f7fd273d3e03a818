// IBM Model 1 in both directions, trained to agree: a link counts as far as each direction believes in it.
const ROUNDS = 6;
/** The weight of "this word translates nothing". */
const UNLINKED = 0.002;

/** Numbers things in the order in which they are first seen. */
function numbering() {
  const numbers = new Map();
  const numberOf = (key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  return { numbers, numberOf };
}

/** Calls `linked(row, column, weight)` for each pair of words of one sentence. */
function expect({ rows, columns, cells }, forward, backward, linked) {
  const rowSums = new Float32Array(rows.length).fill(UNLINKED);
  const columnSums = new Float32Array(columns.length).fill(UNLINKED);
  for (let row = 0, at = 0; row < rows.length; row++) {
    for (let column = 0; column < columns.length; column++, at++) {
      rowSums[row] += backward[cells[at]];
      columnSums[column] += forward[cells[at]];
    }
  }
  for (let row = 0, at = 0; row < rows.length; row++) {
    for (let column = 0; column < columns.length; column++, at++) {
      const cell = cells[at];
      linked(row, column, Math.sqrt((backward[cell] / rowSums[row]) * (forward[cell] / columnSums[column])), cell);
    }
  }
}

/** `pairs` are [foreign words, English words]. Calls `linked(pair, foreign place, English place, weight)`. */
export function align(pairs, linked) {
  const [foreign, english, links] = [numbering(), numbering(), numbering()];
  const sentences = pairs.map(([foreignWords, englishWords]) => {
    const [rows, columns] = [foreignWords.map(foreign.numberOf), englishWords.map(english.numberOf)];
    const cells = new Int32Array(rows.length * columns.length);
    let at = 0;
    for (const row of rows) for (const column of columns) cells[at++] = links.numberOf(row * 2 ** 14 + column);
    return { rows, columns, cells };
  });
  if (english.numbers.size > 2 ** 14) throw new Error('Too many English words for the numbering of links.');
  const keys = [...links.numbers.keys()];
  const [forward, backward] = [0, 1].map(() => new Float32Array(keys.length).fill(1));
  for (let round = 0; round < ROUNDS; round++) {
    const counts = new Float32Array(keys.length);
    for (const sentence of sentences)
      expect(sentence, forward, backward, (_, __, weight, cell) => (counts[cell] += weight));
    // Starting the totals above 0 keeps a word that was seen once from explaining its whole sentence.
    const [ofRow, ofColumn] = [foreign, english].map(({ numbers }) => new Float32Array(numbers.size).fill(1));
    keys.forEach((key, cell) => {
      ofRow[Math.floor(key / 2 ** 14)] += counts[cell];
      ofColumn[key % 2 ** 14] += counts[cell];
    });
    keys.forEach((key, cell) => {
      forward[cell] = counts[cell] / ofRow[Math.floor(key / 2 ** 14)];
      backward[cell] = counts[cell] / ofColumn[key % 2 ** 14];
    });
  }
  sentences.forEach((sentence, pair) =>
    expect(sentence, forward, backward, (row, column, weight) => weight > 0.1 && linked(pair, row, column, weight)),
  );
}
