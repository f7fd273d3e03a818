import { caveatsOf, titleOf } from '../answering/trail';
import type { Trail } from '../engine/index';
import { Fold } from './controls';
import { FlowSteps } from './diagram/flow-steps';
import { send } from './host';

/** The calls that an answer follows. They come from the code graph, whoever wrote the answer's text. */
export function AnswerFlow({ turnId, flow }: { turnId: string; flow: Trail }) {
  return (
    <Fold title={titleOf(flow)} open>
      <FlowSteps
        trail={flow}
        label={titleOf(flow)}
        onStep={(step, focus) => send({ type: 'openStep', turnId, step, focus })}
      />
      {caveatsOf(flow).map((caveat) => (
        <p class="muted">{caveat}</p>
      ))}
    </Fold>
  );
}
