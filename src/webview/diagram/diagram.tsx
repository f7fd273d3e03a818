import type { ComponentChild } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { arrange, type LayOut } from './arrange';
import { loadLayout } from './bundles';
import type { Arrow, Box, Drawing } from './drawing';
import { ArrowLine, curveThrough, LINE_HEIGHT, Lines } from './shapes';

/** The state and handlers that make a diagram interactive. */
export interface Actions {
  selected?: Box | Arrow;
  titleOf(item: Box | Arrow): string;
  onSelect(item: Box | Arrow): void;
  onOpen(item: Box | Arrow): void;
  /** Gives each box a button that looks inside it. */
  onExpand?: (box: Box) => void;
}

interface DiagramProps {
  drawing: Drawing;
  label: string;
  actions: Actions;
  /** The share of the window's height that it should fit in. */
  heightShare: number;
  /** Shown if it cannot be laid out. */
  fallback: ComponentChild;
}

const BUTTON_WIDTH = 22;

export function Diagram({ drawing, label, actions, heightShare, fallback }: DiagramProps) {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [loaded, setLoaded] = useState<{ layOut?: LayOut }>();
  useEffect(() => {
    void loadLayout().then(
      ({ layOut }) => setLoaded({ layOut }),
      () => setLoaded({}),
    );
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);
  const buttonWidth = actions.onExpand ? BUTTON_WIDTH : 0;
  const arranged = useMemo(() => {
    try {
      return loaded?.layOut && arrange(drawing, loaded.layOut, buttonWidth);
    } catch {
      return undefined;
    }
  }, [drawing, loaded, buttonWidth]);
  if (!arranged || width === 0)
    return (
      <div ref={frame} class="diagram">
        {loaded && !arranged && fallback}
      </div>
    );

  const { layout, scale } = arranged.fitting({ width, height: window.innerHeight * heightShare });
  const { selected } = actions;
  const touches = (arrow: Arrow) =>
    arrow === selected || (selected && 'id' in selected && [arrow.from, arrow.to].includes(selected.id));
  return (
    <div ref={frame} class="diagram">
      <svg
        role="group"
        aria-label={label}
        viewBox={`0 0 ${layout.width} ${layout.height}`}
        width={Math.floor(layout.width * scale)}
      >
        {drawing.arrows.map((arrow, at) => {
          const points = layout.arrows[at] ?? [];
          return (
            // The keyboard reaches an arrow's lines through the details of its box.
            <g class={touches(arrow) ? 'arrow selected' : 'arrow'} {...buttonOf(arrow, actions, -1)}>
              <title>{actions.titleOf(arrow)}</title>
              <path class="target" d={curveThrough(points)} />
              <ArrowLine points={points} />
            </g>
          );
        })}
        {drawing.boxes.map((box, at) => {
          const { x = 0, y = 0, width = 0, height = 0 } = layout.boxes[at] ?? {};
          const { labels = [], details = [] } = arranged.texts[at] ?? {};
          const [left, top, centre] = [x - width / 2, y - height / 2, x - buttonWidth / 2];
          const expand = (event: Event) => {
            event.stopPropagation();
            actions.onExpand?.(box);
          };
          return (
            <g class={box === selected ? 'box selected' : 'box'} {...buttonOf(box, actions, 0)}>
              <title>{actions.titleOf(box)}</title>
              <rect x={left} y={top} width={width} height={height} rx={4} />
              <Lines class="label" lines={labels} at={{ x: centre, y: y - (details.length * LINE_HEIGHT) / 2 }} />
              <Lines class="detail" lines={details} at={{ x: centre, y: y + (labels.length * LINE_HEIGHT) / 2 }} />
              {buttonWidth > 0 && (
                <g class="expand" transform={`translate(${left + width - buttonWidth},${top})`} onClick={expand}>
                  <title>Look Inside</title>
                  <rect x={0} y={2} width={buttonWidth - 2} height={height - 4} rx={3} />
                  <path d={`M5,${height / 2} h10 m-5,-5 v10`} />
                </g>
              )}
            </g>
          );
        })}
      </svg>
    </div>
  );
}

function buttonOf(item: Box | Arrow, actions: Actions, tabindex: number) {
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const step = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[event.key];
    const own = event.currentTarget as SVGElement;
    const boxes = [...(own.parentElement?.querySelectorAll<SVGElement>('.box') ?? [])];
    if (step) boxes[boxes.indexOf(own) + step]?.focus();
    else if (event.key === 'Enter' || event.key === ' ') actions.onOpen(item);
    else if (event.key === '+' && 'id' in item) actions.onExpand?.(item);
    else return;
    event.preventDefault();
  };
  const onClick = () => {
    actions.onSelect(item);
    actions.onOpen(item);
  };
  return {
    role: 'button' as const,
    tabindex,
    'aria-label': actions.titleOf(item),
    onFocus: () => actions.onSelect(item),
    onClick,
    onKeyDown,
  };
}
