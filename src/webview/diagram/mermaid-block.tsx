import type { ComponentChild } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Fold } from '../controls';
import { loadMermaid } from './bundles';
import { inertSvg } from './inert-svg';

/** Below this the text cannot be read, so the diagram scrolls instead. */
const MIN_SCALE = 0.7;

const isThemeDark = () => !document.body.matches('.vscode-light, .vscode-high-contrast-light');

function useDarkTheme(): boolean {
  const [isDark, setDark] = useState(isThemeDark);
  useEffect(() => {
    const observer = new MutationObserver(() => setDark(isThemeDark()));
    observer.observe(document.body, { attributeFilter: ['class'] });
    return () => observer.disconnect();
  }, []);
  return isDark;
}

/** A diagram in a model's reply. `source` is its text as a code block, which is what shows if it cannot be drawn. */
export function MermaidBlock({ code, source }: { code: string; source: ComponentChild }) {
  const frame = useRef<HTMLElement>(null);
  const isDark = useDarkTheme();
  const [drawn, setDrawn] = useState<{ picture: ComponentChild; width: number } | 'broken'>();
  useEffect(() => {
    let isCurrent = true;
    void loadMermaid()
      .then(({ drawMermaid }) =>
        drawMermaid(code, { isDark, width: (frame.current?.clientWidth || window.innerWidth) / MIN_SCALE }),
      )
      .then(({ svg, width }) => ({ picture: inertSvg(svg), width }))
      .catch(() => 'broken' as const)
      .then((result) => isCurrent && setDrawn(result));
    return () => void (isCurrent = false);
  }, [code, isDark]);

  return (
    <figure ref={frame} class="mermaid">
      {drawn === 'broken' && <p class="muted">This diagram cannot be drawn, so here is its source.</p>}
      {typeof drawn === 'object' ? (
        <>
          <div class="picture" role="img" aria-label="A diagram that the model drew. Its source follows." tabIndex={0}>
            <div style={{ maxWidth: `${drawn.width}px`, minWidth: `${drawn.width * MIN_SCALE}px` }}>
              {drawn.picture}
            </div>
          </div>
          <Fold title="Source. The model's arrows are not checked.">{source}</Fold>
        </>
      ) : (
        source
      )}
    </figure>
  );
}
