import { createPortal } from 'preact';
import { useEffect, useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Citation } from '../answering/answer';
import { explanationOf, markOf } from '../answering/citations/findings';
import { extractedFormatOf } from '../text/extracted';
import type { Passage } from '../text/passage';
import { Explanation } from './check-summary';
import { CHECKS } from './checks';
import { Icon } from './controls';
import { Highlighted } from './highlight';
import { count, placeInFile, splitPath } from './labels';

const SHOWN_LINES = 10;
const SHOW_AFTER_MS = 250;
/** Long enough to move the pointer onto the preview. */
const HIDE_AFTER_MS = 150;
const GAP = 4;

/** A preview of a passage, for the element that takes the `trigger` properties, on hover and on keyboard focus. */
export function usePreview(passage: Passage, checked?: Citation) {
  const id = useId();
  const [anchor, setAnchor] = useState<HTMLElement>();
  const box = useRef<HTMLDivElement>(null);
  const timer = useRef<number>(undefined);
  const after = (delay: number, next?: HTMLElement) => {
    clearTimeout(timer.current);
    timer.current = window.setTimeout(() => setAnchor(next), delay);
  };
  useLayoutEffect(() => void (anchor && box.current && place(box.current, anchor.getBoundingClientRect())), [anchor]);
  useEffect(() => {
    if (!anchor) return;
    const listeners = new AbortController();
    const options = { capture: true, signal: listeners.signal };
    window.addEventListener('keydown', ({ key }) => key === 'Escape' && after(0), options);
    window.addEventListener('scroll', () => box.current && place(box.current, anchor.getBoundingClientRect()), options);
    return () => listeners.abort();
  }, [anchor]);

  type From = { currentTarget: HTMLElement };
  const trigger = {
    'aria-describedby': anchor && id,
    onMouseEnter: ({ currentTarget }: From) => after(SHOW_AFTER_MS, currentTarget),
    onMouseLeave: () => after(HIDE_AFTER_MS),
    onMouseDown: () => after(0),
    onFocus: ({ currentTarget }: From) =>
      currentTarget.matches(':focus-visible') && after(SHOW_AFTER_MS, currentTarget),
    onBlur: () => after(0),
  };
  const preview =
    anchor &&
    createPortal(
      <div
        id={id}
        ref={box}
        class="preview"
        role="tooltip"
        onMouseEnter={() => after(0, anchor)}
        onMouseLeave={trigger.onMouseLeave}
      >
        <Preview passage={passage} checked={checked} />
      </div>,
      document.body,
    );
  return { trigger, preview };
}

function Preview({ passage, checked }: { passage: Passage; checked?: Citation }) {
  const [mark, explanation] = checked ? [markOf(checked), explanationOf(checked)] : [undefined, ''];
  const { name, folder } = splitPath(passage.path);
  const lines = passage.text.split('\n');
  return (
    <>
      <p class="preview-place">
        <b>{name}</b> {placeInFile(passage)} <span class="muted">{folder}</span>
      </p>
      <pre>
        <Highlighted
          code={lines.slice(0, SHOWN_LINES).join('\n')}
          language={extractedFormatOf(name) ? '' : (name.split('.').at(-1) ?? '')}
        />
        {lines.length > SHOWN_LINES && (
          <span class="muted">{`\n… ${count(lines.length - SHOWN_LINES, 'more line')}`}</span>
        )}
      </pre>
      {checked && mark && (
        <p class={`check ${mark}`}>
          <Icon name={CHECKS[mark].icon} />
          <span>
            {(mark === 'matched' || mark === 'unchecked' || !explanation) && `${CHECKS[mark].meaning} `}
            <Explanation text={explanation} />
            {mark === 'confirmed' && <span class="muted"> Nothing else in the sentence was tested.</span>}
          </span>
        </p>
      )}
    </>
  );
}

/** Below the anchor where there is room, else above, and never outside the panel. */
function place(box: HTMLElement, anchor: DOMRect): void {
  const fitsBelow = anchor.bottom + GAP + box.offsetHeight <= innerHeight;
  box.style.top = `${Math.max(0, fitsBelow ? anchor.bottom + GAP : anchor.top - GAP - box.offsetHeight)}px`;
  box.style.left = `${Math.max(GAP, Math.min(anchor.left, innerWidth - box.offsetWidth - GAP))}px`;
}
