import { useLayoutEffect, useRef } from 'preact/hooks';

/** Text that may get longer. Replacing a text node's content would drop a selection inside it; appending does not. */
export function GrowingText({ text }: { text: string }) {
  const span = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    const node = span.current?.firstChild;
    if (!(node instanceof Text)) return span.current?.append(text);
    let same = 0;
    const shown = node.data;
    while (same < shown.length && shown[same] === text[same]) same++;
    node.replaceData(same, shown.length - same, text.slice(same));
  }, [text]);
  return <span ref={span} />;
}
