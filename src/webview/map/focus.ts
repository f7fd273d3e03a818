import { useEffect } from 'preact/hooks';

/** Gives the keyboard a place to start: whenever the tab has the focus and nothing in it does, that element gets it. */
export function useStartingFocus(selector: string): void {
  useEffect(() => {
    const start = () => {
      if (document.hasFocus() && document.activeElement === document.body)
        document.querySelector<HTMLElement>(selector)?.focus({ preventScroll: true });
    };
    const observer = new MutationObserver(start);
    observer.observe(document.body, { childList: true, subtree: true });
    window.addEventListener('focus', start);
    start();
    return () => {
      observer.disconnect();
      window.removeEventListener('focus', start);
    };
  }, [selector]);
}
