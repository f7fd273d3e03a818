import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import runtime from 'onnxruntime-node';

const session = await runtime.InferenceSession.create(workerData.model, { intraOpNumThreads: 1, interOpNumThreads: 1 });
const feeds = workerData.inputs.map((tokens) => {
  const tensor = (valueOf) => new runtime.Tensor('int64', BigInt64Array.from(tokens, valueOf), [1, tokens.length]);
  return { input_ids: tensor(BigInt), attention_mask: tensor(() => 1n), token_type_ids: tensor(() => 0n) };
});
parentPort.postMessage('ready');
await once(parentPort, 'message');
for (const feed of feeds) await session.run(feed);
parentPort.postMessage('done');
