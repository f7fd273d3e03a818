// Arrow's own builders and row proxies cost more than LanceDB's whole write or query, so columns are made directly.
import {
  Field,
  FixedSizeList,
  Float16,
  Int32,
  Int64,
  makeData,
  RecordBatch,
  Struct,
  Table,
  Utf8,
  type Data,
  type Schema,
} from 'apache-arrow';
import { fromHalf, toHalf } from './half';

export function textColumn(values: string[]): Data {
  const data = Buffer.allocUnsafeSlow(values.reduce((bytes, value) => bytes + Buffer.byteLength(value), 0));
  const valueOffsets = new Int32Array(values.length + 1);
  let offset = 0;
  values.forEach((value, row) => (valueOffsets[row + 1] = offset += data.write(value, offset)));
  return makeData({ type: new Utf8(), length: values.length, valueOffsets, data });
}

export const integerColumn = (values: number[]): Data => makeData({ type: new Int32(), data: Int32Array.from(values) });

export const keyColumn = (values: number[]): Data =>
  makeData({ type: new Int64(), length: values.length, data: BigInt64Array.from(values, BigInt) });

/** Half precision halves the index and moves a cosine by less than 0.001. */
export const vectorType = (dimensions: number) => new FixedSizeList(dimensions, new Field('item', new Float16(), true));

export function vectorColumn(vectors: Float32Array[], dimensions: number): Data {
  const data = new Uint16Array(vectors.length * dimensions);
  vectors.forEach((vector, row) => {
    for (let column = 0; column < dimensions; column++) data[row * dimensions + column] = toHalf(vector[column] ?? 0);
  });
  const child = makeData({ type: new Float16(), data });
  return makeData({ type: vectorType(dimensions), length: vectors.length, child });
}

/** `children` are in the order of the schema's fields. */
export function tableOf(schema: Schema, children: Data[]): Table {
  const data = makeData({ type: new Struct(schema.fields), length: children[0]?.length, children });
  return new Table(new RecordBatch(schema, data));
}

const piecesOf = (table: Table, name: string): readonly Data[] => (table.getChild(name)?.data ?? []) as readonly Data[];

export function numbersIn(table: Table, name: string): Float64Array {
  const numbers = new Float64Array(table.numRows);
  let row = 0;
  for (const piece of piecesOf(table, name)) {
    const values = piece.values as Int32Array | Float32Array | BigInt64Array | BigUint64Array;
    if (values instanceof BigInt64Array || values instanceof BigUint64Array) {
      // Keys and row ids are never negative. Reading them as two 32-bit halves avoids a BigInt for each.
      const halves = new Uint32Array(values.buffer, values.byteOffset, piece.length * 2);
      for (let at = 0; at < halves.length; at += 2)
        numbers[row++] = (halves[at] ?? 0) + (halves[at + 1] ?? 0) * 2 ** 32;
    } else {
      numbers.set(values.subarray(0, piece.length), row);
      row += piece.length;
    }
  }
  return numbers;
}

/** Decodes only the rows that are asked for. Arrow's own decoding would drop a leading U+FEFF. */
export function textsIn(table: Table, name: string): (row: number) => string {
  const pieces = piecesOf(table, name) as readonly Data<Utf8>[];
  return (row) => {
    for (const { values, valueOffsets, length } of pieces) {
      if (row >= 0 && row < length) {
        const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
        return bytes.toString('utf8', valueOffsets[row], valueOffsets[row + 1]);
      }
      row -= length;
    }
    return '';
  };
}

export function vectorsIn(table: Table, name: string): Float32Array[] {
  return piecesOf(table, name).flatMap((piece) => {
    const halves = piece.children[0]?.values as Uint16Array;
    const floats = new Float32Array(piece.length * piece.stride);
    for (let at = 0; at < floats.length; at++) floats[at] = fromHalf(halves[at] ?? 0);
    return Array.from({ length: piece.length }, (_, at) => floats.subarray(at * piece.stride, (at + 1) * piece.stride));
  });
}
