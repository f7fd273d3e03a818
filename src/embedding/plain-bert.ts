import { Tensor, type InferenceSession } from 'onnxruntime-node';

const INPUTS = ['input_ids', 'attention_mask', 'token_type_ids'];

/**
 * Runs a model that needs only token ids straight on ONNX Runtime. On a text as short as a digest, transformers.js's
 * own call adds about a twentieth. Undefined for a model with other inputs.
 */
export function plainBert(session: InferenceSession, maxTokens: number) {
  if (!session.inputNames.every((name) => INPUTS.includes(name))) return undefined;
  const row = (values: BigInt64Array, length: number) => new Tensor('int64', values.subarray(0, length), [1, length]);
  const [tokens, zeros] = [new BigInt64Array(maxTokens), new BigInt64Array(maxTokens)];
  const ones = new BigInt64Array(maxTokens).fill(1n);
  return (ids: number[]) => {
    ids.forEach((id, at) => (tokens[at] = BigInt(id)));
    const { length } = ids;
    return session.run({
      input_ids: row(tokens, length),
      attention_mask: row(ones, length),
      token_type_ids: row(zeros, length),
    });
  };
}
