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

/** An arrow names its ends by their places in `boxes`. */
export function layOut(boxes: Size[], arrows: { from: number; to: number }[], direction: Direction): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: direction, nodesep: 16, edgesep: 12, ranksep: 44, marginx: 6, marginy: 6 });
  boxes.forEach(({ width, height }, at) => graph.setNode(`${at}`, { width, height }));
  for (const { from, to } of arrows) graph.setEdge(`${from}`, `${to}`, {});
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    boxes: boxes.map((size, at) => ({ ...size, x: graph.node(`${at}`).x ?? 0, y: graph.node(`${at}`).y ?? 0 })),
    arrows: arrows.map(({ from, to }) => graph.edge(`${from}`, `${to}`).points ?? []),
  };
}
