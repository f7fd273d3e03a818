// The pieces that a diagram is drawn from.
import type { Point } from './layout';

export const LINE_HEIGHT = 15;
const HEAD = { length: 8, halfWidth: 4 };

/** Lines of text, centred on a point. */
export function Lines({ lines, at, class: name }: { lines: string[]; at: Point; class: string }) {
  const top = at.y - ((lines.length - 1) * LINE_HEIGHT) / 2;
  return (
    <>
      {lines.map((line, row) => (
        <text class={name} x={at.x} y={top + row * LINE_HEIGHT}>
          {`${line} `}
        </text>
      ))}
    </>
  );
}

/** A smooth line from the first point to the last, which bends towards those between. */
export function curveThrough(points: Point[]): string {
  const steps = points.map(({ x, y }, at) => {
    const next = points[at + 1];
    if (at === 0 || !next) return `${at === 0 ? 'M' : 'L'}${x},${y}`;
    const end = at === points.length - 2 ? next : { x: (x + next.x) / 2, y: (y + next.y) / 2 };
    return `Q${x},${y} ${end.x},${end.y}`;
  });
  return steps.join(' ');
}

export function ArrowLine({ points }: { points: Point[] }) {
  const [before, tip] = points.slice(-2);
  const angle = before && tip ? (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI : 0;
  const head = `M0,0 L${-HEAD.length},${-HEAD.halfWidth} v${2 * HEAD.halfWidth} Z`;
  return (
    <>
      <path class="line" d={curveThrough(points)} />
      {tip && <path class="head" d={head} transform={`translate(${tip.x},${tip.y}) rotate(${angle})`} />}
    </>
  );
}
