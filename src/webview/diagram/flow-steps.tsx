import { useState } from 'preact/hooks';
import type { Trail, TrailEntry } from '../../engine/index';

interface FlowStepsProps {
  trail: Trail;
  label: string;
  /** Shows the line of the entry at that place. With `focus`, the editor takes the focus. */
  onStep: (step: number, focus: boolean) => void;
}

const DEEPEST_INDENT = 8;

/** In a flow a step is named after what it calls. Going backward, it is named after the caller. */
const nameOf = ({ symbol, callee }: TrailEntry, { kind }: Trail) => (kind === 'flow' && callee) || symbol;

/** A trail as a tree of steps. The arrow keys walk through it while the editor follows. A guess has a dashed line. */
export function FlowSteps({ trail, label, onStep }: FlowStepsProps) {
  const { entries } = trail;
  const [current, setCurrent] = useState(-1);
  const go = (step: number, list: Element | null, focus = false) => {
    if (!entries[step]) return;
    setCurrent(step);
    (list?.children[step] as HTMLElement | undefined)?.focus();
    onStep(step, focus);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const depth = entries[current]?.depth ?? 0;
    const steps: Record<string, number | undefined> = {
      ArrowDown: current + 1,
      ArrowUp: current - 1,
      ArrowLeft: entries.findLastIndex((entry, at) => at < current && entry.depth < depth),
      ArrowRight: entries.findIndex((entry, at) => at > current && entry.depth <= depth),
      Home: 0,
      End: entries.length - 1,
      Enter: Math.max(0, current),
    };
    const step = steps[event.key];
    if (step === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    go(step, event.currentTarget as Element, event.key === 'Enter');
  };
  /** Whether a later step hangs from the line at that depth. */
  const railContinues = (at: number, depth: number) =>
    entries.find((entry, later) => later > at && entry.depth <= depth)?.depth === depth;

  return (
    <ol class="flow" role="tree" aria-label={label} onKeyDown={onKeyDown}>
      {entries.map((entry, at) => {
        const { path, line, depth, isPossible, inTest, symbol, callee } = entry;
        const rails = Array.from({ length: depth }, (_, level) => level + 1).slice(-DEEPEST_INDENT);
        return (
          <li
            role="treeitem"
            aria-level={depth + 1}
            aria-selected={at === current}
            tabIndex={at === Math.max(0, current) ? 0 : -1}
            class={isPossible ? 'possible' : undefined}
            title={`${callee ? `${symbol} ${isPossible ? 'may call' : 'calls'} ${callee}` : symbol}\n${path}:${line}`}
            onClick={({ currentTarget }) => go(at, currentTarget.parentElement)}
          >
            {rails.map((level) => (
              <span class={`rail ${railContinues(at, level) ? 'through' : ''} ${level === depth ? 'elbow' : ''}`} />
            ))}
            <span class="step-name">{nameOf(entry, trail)}</span>
            {isPossible && <span class="step-mark">possible</span>}
            {inTest && <span class="step-mark">test</span>}
            <span class="step-place">{`${path.slice(path.lastIndexOf('/') + 1)}:${line}`}</span>
          </li>
        );
      })}
    </ol>
  );
}
