import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { placeBeside } from './place-beside.ts';

const DELAY_MS = 350;

/** One tooltip for every element with `data-tip`, and optionally `data-tip-key` and `data-tip-note`. */
export function Tooltips(): VNode | null {
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const ref = useRef<HTMLDivElement>(null);

  useEffect(() => {
    let timer = 0;
    const follow = ({ type, target }: Event): void => {
      const found = target instanceof Element ? target.closest<HTMLElement>('[data-tip]') : null;
      const wanted = type === 'pointerover' || (type === 'focusin' && found?.matches(':focus-visible')) ? found : null;
      clearTimeout(timer);
      setAnchor((shown) => (shown === wanted ? shown : null));
      if (wanted) timer = setTimeout(() => wanted.isConnected && setAnchor(wanted), DELAY_MS);
    };
    const listeners = new AbortController();
    for (const type of ['pointerover', 'pointerdown', 'focusin', 'keydown', 'wheel']) {
      document.addEventListener(type, follow, { capture: true, passive: true, signal: listeners.signal });
    }
    return () => listeners.abort();
  }, []);

  useLayoutEffect(() => {
    if (!anchor || !ref.current) return;
    ref.current.togglePopover(true);
    placeBeside(ref.current, anchor, 'center');
  }, [anchor]);

  if (!anchor) return null;
  const { tip, tipKey, tipNote } = anchor.dataset;
  return (
    <div ref={ref} popover="manual" role="tooltip" class="tooltip card">
      {tip} {tipKey && <kbd>{tipKey}</kbd>}
      {tipNote && <div class="soft">{tipNote}</div>}
    </div>
  );
}
