import { caveatsOf, titleOf } from '../../answering/trail';
import { FlowSteps } from '../diagram/flow-steps';
import { useStartingFocus } from './focus';
import { open } from './host';
import type { FlowState } from './protocol';

export function FlowPage({ trail, notices }: FlowState) {
  useStartingFocus('.flow [tabindex="0"]');
  const onStep = (step: number, focus: boolean) => trail.entries[step] && open(trail.entries[step], focus);
  return (
    <main class="tab">
      <header>
        <h1>{titleOf(trail)}</h1>
      </header>
      <p class="hint">↑ ↓ step while the editor follows, → steps over, ← steps out, Enter goes to the line.</p>
      <FlowSteps trail={trail} label={titleOf(trail)} onStep={onStep} />
      {[...caveatsOf(trail), ...notices].map((notice) => (
        <p class="hint">{notice}</p>
      ))}
    </main>
  );
}
