// Wraps a drawing's texts and places its boxes, in the direction that fits the available space best.
import type { Drawing } from './drawing';
import type { layOut, Layout, Size } from './layout';
import { FONTS, widestOf, wrapped } from './measure';
import { LINE_HEIGHT } from './shapes';

export type LayOut = typeof layOut;

const WIDEST = { label: 170, detail: 150 };
const PADDING = { width: 24, height: 16 };
/** Below this the text cannot be read, so the diagram scrolls instead. */
const MIN_SCALE = 0.75;
/** Left-to-right is chosen over top-to-bottom only if it lets the diagram be larger by this factor. */
const MIN_GAIN_FOR_LEFT_TO_RIGHT = 1.1;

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
  const indexOfBox = (id: string) => boxes.findIndex((box) => box.id === id);
  const links = arrows.map(({ from, to }) => ({ from: indexOfBox(from), to: indexOfBox(to) }));
  const topToBottom = layOut(sizes, links, 'TB');
  const leftToRight = layOut(sizes, links, 'LR');

  return {
    texts,
    fitting(room: Size): { layout: Layout; scale: number } {
      const fit = ({ width, height }: Size) => Math.min(1, room.width / width, room.height / height);
      const layout = fit(leftToRight) > fit(topToBottom) * MIN_GAIN_FOR_LEFT_TO_RIGHT ? leftToRight : topToBottom;
      return { layout, scale: Math.max(MIN_SCALE, Math.min(1, room.width / layout.width)) };
    },
  };
}
