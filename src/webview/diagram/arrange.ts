// From a drawing to its texts and places, in the direction that fits the room best.
import type { Drawing } from './drawing';
import type { layOut, Layout, Size } from './layout';
import { FONTS, widestOf, wrapped } from './measure';
import { LINE_HEIGHT } from './shapes';

export type LayOut = typeof layOut;

const WIDEST = { label: 170, detail: 150 };
const PADDING = { width: 24, height: 16 };
/** Below this the text cannot be read, so the diagram scrolls instead. */
const LEAST_SCALE = 0.75;
/** The other direction is taken only if it lets the diagram be so much larger. */
const WORTH_TURNING = 1.1;

/** `extraWidth` is added to each box, for a button in it. */
export function arrange({ boxes, arrows }: Drawing, layOut: LayOut, extraWidth: number) {
  const texts = boxes.map(({ label, detail }) => {
    const labels = wrapped(label, FONTS.label, WIDEST.label, 4);
    const room = Math.max(WIDEST.detail, widestOf(labels, FONTS.label));
    return { labels, details: detail ? wrapped(detail, FONTS.detail, room, 3) : [] };
  });
  const sizes = texts.map(({ labels, details }) => ({
    width: Math.max(widestOf(labels, FONTS.label), widestOf(details, FONTS.detail)) + PADDING.width + extraWidth,
    height: (labels.length + details.length) * LINE_HEIGHT + PADDING.height,
  }));
  const placeOf = (id: string) => boxes.findIndex((box) => box.id === id);
  const links = arrows.map(({ from, to }) => ({ from: placeOf(from), to: placeOf(to) }));
  const wanted = layOut(sizes, links, 'TB');
  const turned = layOut(sizes, links, 'LR');

  return {
    texts,
    fitting(room: Size): { layout: Layout; scale: number } {
      const fit = ({ width, height }: Size) => Math.min(1, room.width / width, room.height / height);
      const layout = fit(turned) > fit(wanted) * WORTH_TURNING ? turned : wanted;
      return { layout, scale: Math.max(LEAST_SCALE, Math.min(1, room.width / layout.width)) };
    },
  };
}
