// Places boxes and arrows with dagre. This is a bundle of its own, which loads when the first diagram is drawn.
import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

type Direction = 'TB' | 'LR';

/** Boxes and arrows are in the order in which they were given. A box's point is its centre. */
export interface Layout extends Size {
  boxes: (Point & Size)[];
  arrows: Point[][];
}

const GAP = 16;
const MARGIN = 6;
/** Boxes without arrows stand in rows at least this wide. */
const MIN_ROW_WIDTH = 420;

/** An arrow names its ends by their places in `sizes`. */
export function layOut(sizes: Size[], arrows: { from: number; to: number }[], direction: Direction): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: direction, nodesep: GAP, edgesep: 14, ranksep: 46, marginx: MARGIN, marginy: MARGIN });
  const isJoined = (at: number) => arrows.some(({ from, to }) => from === at || to === at);
  sizes.forEach((size, at) => isJoined(at) && graph.setNode(`${at}`, { ...size }));
  for (const { from, to } of arrows) graph.setEdge(`${from}`, `${to}`, {});
  if (arrows.length > 0) layout(graph);
  let { width = 0, height = 0 } = graph.graph();

  // Boxes without arrows go in rows below. Among the others, such a box would hide some arrows, or seem to have them.
  const rowWidth = Math.max(width, MIN_ROW_WIDTH);
  let [left, top] = [MARGIN, height + MARGIN];
  const boxes = sizes.map((size, at) => {
    if (isJoined(at)) return { ...size, x: graph.node(`${at}`).x ?? 0, y: graph.node(`${at}`).y ?? 0 };
    if (left > MARGIN && left + size.width > rowWidth) [left, top] = [MARGIN, height + MARGIN];
    const centre = { x: left + size.width / 2, y: top + size.height / 2 };
    width = Math.max(width, left + size.width + MARGIN);
    height = Math.max(height, top + size.height + MARGIN);
    left += size.width + GAP;
    return { ...size, ...centre };
  });
  return { width, height, boxes, arrows: arrows.map(({ from, to }) => graph.edge(`${from}`, `${to}`).points ?? []) };
}
