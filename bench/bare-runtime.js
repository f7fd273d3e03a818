// Embeds each list of token ids that it is sent, and answers with the milliseconds that ONNX Runtime took.
import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import runtime from 'onnxruntime-node';

const session = await runtime.InferenceSession.create(workerData, { intraOpNumThreads: 1, interOpNumThreads: 1 });
for await (const [inputs] of on(parentPort, 'message')) {
  const feeds = inputs.map((tokens) => {
    const tensor = (valueOf) => new runtime.Tensor('int64', BigInt64Array.from(tokens, valueOf), [1, tokens.length]);
    return { input_ids: tensor(BigInt), attention_mask: tensor(() => 1n), token_type_ids: tensor(() => 0n) };
  });
  const start = performance.now();
  for (const feed of feeds) await session.run(feed);
  parentPort.postMessage(performance.now() - start);
}
