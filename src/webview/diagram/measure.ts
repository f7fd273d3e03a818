// The sizes of a diagram's texts, in the page's own font. They must agree with diagram.css.
export const FONTS = { label: '600 13px', detail: '11px' };

let canvas: CanvasRenderingContext2D | null | undefined;

export function widthOf(text: string, font: string): number {
  canvas ??= document.createElement('canvas').getContext('2d');
  if (!canvas) return text.length * 8;
  canvas.font = `${font} ${getComputedStyle(document.body).fontFamily}`;
  return Math.ceil(canvas.measureText(text).width);
}

/** At most `maxLines` lines of at most that width. What does not fit ends in an ellipsis. */
export function wrapped(text: string, font: string, width: number, maxLines: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/(?<=[ /])/)) {
    const last = lines.at(-1);
    const isFull = last === undefined || (widthOf((last + word).trimEnd(), font) > width && lines.length < maxLines);
    if (isFull) lines.push(word);
    else lines[lines.length - 1] = last + word;
  }
  return lines.map((line) => {
    const characters = [...line.trimEnd()].slice(0, width / 2);
    if (widthOf(characters.join(''), font) <= width) return characters.join('');
    while (characters.length > 1 && widthOf(`${characters.join('')}…`, font) > width) characters.pop();
    return `${characters.join('')}…`;
  });
}

export const widestOf = (lines: string[], font: string) => Math.max(0, ...lines.map((line) => widthOf(line, font)));
