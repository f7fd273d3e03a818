// Writes real ONNX models of one look-up table, in protobuf's wire format. Field numbers are those of onnx.proto.
import fs from 'node:fs';
import path from 'node:path';
import { DIST, makeFolder } from '../support/workspace';

const [FLOAT, INT64] = [1, 7];

const varint = (value) => (value < 128 ? [value] : [(value % 128) | 128, ...varint(Math.floor(value / 128))]);
const number = (field, value) => Buffer.from([...varint(field * 8), ...varint(value)]);

function nested(field, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from([...varint(field * 8 + 2), ...varint(body.length)]), body]);
}

function port(field, name, type, dimensions) {
  const shape = nested(2, ...dimensions.map((dimension) => nested(1, nested(2, dimension))));
  return nested(field, nested(1, name), nested(2, nested(1, number(1, type), shape)));
}

function node(operator, inputs, output, ...attributes) {
  return nested(1, ...inputs.map((input) => nested(1, input)), nested(2, output), nested(4, operator), ...attributes);
}

/** `rows` gives some words a row of the table. Every other token's row is zero. */
function modelFolder(rows: Record<string, number[]>, ...graph) {
  const tokenizer = fs.readFileSync(path.join(DIST, 'model/tokenizer.json'), 'utf8');
  const { vocab } = JSON.parse(tokenizer).model;
  const [height, width] = [Object.keys(vocab).length, Object.values(rows)[0].length];
  const table = new Float32Array(height * width);
  for (const [word, row] of Object.entries(rows)) table.set(row, vocab[word] * width);
  const weights = nested(
    5,
    number(1, height),
    number(1, width),
    number(2, FLOAT),
    nested(8, 'table'),
    nested(9, table.buffer),
  );
  const inputs = ['input_ids', 'attention_mask'].map((name) => port(11, name, INT64, ['batch', 'tokens']));
  const model = [number(1, 7), nested(8, number(2, 11)), nested(7, nested(2, 'tiny'), weights, ...inputs, ...graph)];
  return makeFolder({
    'config.json': JSON.stringify({ model_type: 'bert' }),
    'tokenizer.json': tokenizer,
    'tokenizer_config.json': fs.readFileSync(path.join(DIST, 'model/tokenizer_config.json')),
    'onnx/model.onnx': Buffer.concat(model),
  });
}

/** Embeds a text as the sum of its words' rows. */
export const tinyEmbedder = (rows) =>
  modelFolder(
    rows,
    node('Gather', ['table', 'input_ids'], 'last_hidden_state'),
    port(12, 'last_hidden_state', FLOAT, ['batch', 'tokens', 'width']),
  );

/** Scores a query and a text by the sum of their words' weights. */
export function tinyReranker(weights: Record<string, number>) {
  const axes = nested(5, nested(1, 'axes'), number(8, 1), number(20, 7));
  const keepdims = nested(5, nested(1, 'keepdims'), number(3, 0), number(20, 2));
  return modelFolder(
    Object.fromEntries(Object.entries(weights).map(([word, weight]) => [word, [weight]])),
    node('Gather', ['table', 'input_ids'], 'each'),
    node('ReduceSum', ['each'], 'logits', axes, keepdims),
    port(12, 'logits', FLOAT, ['batch', 'labels']),
  );
}
