import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

/** A table that is too wide for the panel becomes a card for each row, so that no column is out of sight. */
export function Table({ children }: { children: ComponentChildren }) {
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void (frame.current && fit(frame.current)));
  useLayoutEffect(() => {
    const box = frame.current;
    if (!box) return;
    const observer = new ResizeObserver(() => requestAnimationFrame(() => fit(box)));
    observer.observe(box);
    return () => observer.disconnect();
  }, []);
  return (
    <div class="table" ref={frame}>
      <table>{children}</table>
    </div>
  );
}

function fit(frame: HTMLElement): void {
  frame.classList.remove('stacked');
  if (frame.scrollWidth <= frame.clientWidth) return;
  frame.classList.add('stacked');
  const headings = [...frame.querySelectorAll('th')].map(({ textContent }) => textContent);
  for (const cell of frame.querySelectorAll('td')) cell.dataset.heading = headings[cell.cellIndex] ?? '';
}
