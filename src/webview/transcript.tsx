import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Turn } from '../answering/answer';
import { IconButton } from './controls';
import type { Conversation } from './conversation';
import type { PanelState } from './state';
import { Suggested } from './suggested';
import { TurnView, type TurnProps } from './turn';

/** Within this many pixels of the end, the reader counts as following the answer. */
const NEAR_END = 32;

interface TranscriptProps {
  conversation: Conversation;
  leads: PanelState['leads'];
  editing?: string;
  onAsk: (question: string) => void;
  onEdit: (turn: Turn) => void;
}

export function Transcript({ conversation, leads, editing, onAsk, onEdit }: TranscriptProps) {
  const { turns, running, regenerateFailure } = conversation;
  const scroller = useRef<HTMLDivElement>(null);
  const [isAwayFromEnd, setAwayFromEnd] = useState(false);
  const answer = turns.at(-1)?.answer;
  const next = leads[turns.at(-1)?.id ?? '']?.questions ?? [];
  const toEnd = () => scroller.current?.scrollTo({ top: scroller.current.scrollHeight });
  const noteDistance = () => setAwayFromEnd(!isNearEnd(scroller.current));

  // This is read before the new text is drawn, because afterwards the view is no longer at the end.
  const following = isNearEnd(scroller.current) && document.getSelection()?.isCollapsed !== false;
  useLayoutEffect(() => void (running && running.turnId === turns.at(-1)?.id && toEnd()), [running?.turnId]);
  useLayoutEffect(() => {
    // Quoted passages arrive all at once, and the best one is at the top.
    const fromTop = answer?.mode === 'quoted' && answer.text;
    const last = scroller.current?.querySelector('.turn:last-of-type');
    if (following && fromTop && last instanceof HTMLElement) scroller.current?.scrollTo({ top: last.offsetTop });
    else if (following) toEnd();
    noteDistance();
  }, [answer]);
  useLayoutEffect(() => {
    if (following && answer?.mode === 'model') toEnd();
    noteDistance();
  }, [next.join()]);
  // Keeps the end in view when the input grows and the view shrinks, as when a file is offered for attaching.
  useLayoutEffect(() => {
    const box = scroller.current;
    if (!box) return;
    let height = box.clientHeight;
    const observer = new ResizeObserver(() => {
      if (box.scrollHeight - box.scrollTop - height <= NEAR_END) toEnd();
      height = box.clientHeight;
      noteDistance();
    });
    observer.observe(box);
    return () => observer.disconnect();
  }, []);

  return (
    <div class="transcript">
      <div class="turns" ref={scroller} role="region" aria-label="Conversation" tabIndex={0} onScroll={noteDistance}>
        {turns.map((turn) => (
          <MemoizedTurn
            key={turn.id}
            turn={turn}
            status={running?.turnId === turn.id ? running.status : undefined}
            links={leads[turn.id]?.links}
            last={turn === turns.at(-1)}
            busy={running !== undefined}
            regenerateFailure={turn === turns.at(-1) ? regenerateFailure : undefined}
            editing={turn.id === editing}
            onEdit={onEdit}
          />
        ))}
        <Suggested label="Next questions" questions={next} onAsk={onAsk} />
      </div>
      {isAwayFromEnd && <IconButton icon="arrow-down" label="Scroll to End" onClick={toEnd} />}
    </div>
  );
}

/** Earlier turns are not parsed and drawn again for each token of the last. */
function MemoizedTurn(props: TurnProps) {
  return useMemo(
    () => <TurnView {...props} />,
    [props.turn, props.links, props.status, props.last, props.busy, props.regenerateFailure, props.editing],
  );
}

function isNearEnd(element: HTMLElement | null): boolean {
  return !element || element.scrollHeight - element.scrollTop - element.clientHeight <= NEAR_END;
}
