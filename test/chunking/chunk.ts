import assert from 'node:assert/strict';
import fs from 'node:fs/promises';
import v8 from 'node:v8';
import { createChunker } from '../../src/chunking/chunker';

// As in the worker: optimising the Swift grammar takes gigabytes.
v8.setFlagsFromString('--no-wasm-dynamic-tiering');
v8.setFlagsFromString('--no-wasm-tier-up');

export const loadWasm = (name) => fs.readFile(new URL(`../../dist/grammars/${name}.wasm`, import.meta.url));

const chunker = createChunker(loadWasm);

/** Chunks a text and checks what must hold of every result. */
export async function chunk(path, text, parts?) {
  const file = await chunker({ path, text, parts });
  const lines = text.split('\n');
  const quoted = lines.map(() => '');
  let previousEnd = 0;
  for (const { startLine, endLine, text: quote, inert } of file.chunks) {
    const whole = lines.slice(startLine - 1, endLine).join('\n');
    const isPart = startLine === endLine && whole.length > 2400;
    assert.ok(isPart ? startLine >= previousEnd : startLine > previousEnd, 'chunks are in order');
    assert.match(quote, /\S/);
    if (isPart) assert.ok(whole.includes(quote));
    else assert.equal(quote, whole);
    quote.split('\n').forEach((line, index) => (quoted[startLine - 1 + index] += line));
    assert.ok(inert.every((offset, index) => offset >= (inert[index - 1] ?? 0) && offset <= quote.length));
    previousEnd = endLine;
  }
  const withoutSpace = (line) => line.replace(/\s/g, '');
  assert.deepEqual(quoted.map(withoutSpace), lines.map(withoutSpace));
  for (const { name, startLine, line, endLine } of file.definitions) {
    assert.ok(1 <= startLine && startLine <= line && line <= endLine && endLine <= lines.length, `range of ${name}`);
  }
  return file;
}

/** Each definition as `kind container.name first-last`, with `?` after one that is only declared. */
export function outlineOf({ definitions }) {
  return definitions.map(
    ({ kind, container, name, declarationOnly, startLine, endLine }) =>
      `${kind} ${[...container, name].join('.')}${declarationOnly ? '?' : ''} ${startLine}-${endLine}`,
  );
}

export const repeated = (count, make, separator = '\n') =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);
