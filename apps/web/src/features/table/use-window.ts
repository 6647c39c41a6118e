import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

export const ROW_PIXELS = 28;
/** Browsers lay out nothing much taller, so beyond it a pixel of scrolling moves more than a pixel of rows. */
const TALLEST_PIXELS = 8_000_000;

interface RowWindow {
  readonly first: number;
  readonly last: number;
  /** Of what scrolls, and where in it the first row stands. */
  readonly heightPixels: number;
  readonly topPixels: number;
  reveal(index: number): void;
}

/** Which of `count` rows a scroller shows under its one sticky row of headers. */
export function useRowWindow(scroller: RefObject<HTMLElement | null>, count: number): RowWindow {
  const [{ scrolled, shown }, setView] = useState({ scrolled: 0, shown: 0 });
  useLayoutEffect(() => {
    const element = scroller.current as HTMLElement;
    const measure = (): void => setView({ scrolled: element.scrollTop, shown: element.clientHeight - ROW_PIXELS });
    const sizes = new ResizeObserver(measure);
    sizes.observe(element);
    element.addEventListener('scroll', measure, { passive: true });
    return () => sizes.disconnect();
  }, []);
  const wholePixels = count * ROW_PIXELS;
  const heightPixels = Math.min(wholePixels, TALLEST_PIXELS);
  const stretch = wholePixels > heightPixels ? (wholePixels - shown) / (heightPixels - shown) : 1;
  const passedPixels = Math.min(scrolled * stretch, Math.max(0, wholePixels - shown));
  const first = Math.floor(passedPixels / ROW_PIXELS);
  return {
    first,
    last: Math.min(count - 1, Math.floor((passedPixels + shown) / ROW_PIXELS)),
    heightPixels,
    topPixels: passedPixels / stretch - (passedPixels % ROW_PIXELS),
    reveal(index) {
      const wanted = Math.min(index * ROW_PIXELS, Math.max(passedPixels, (index + 1) * ROW_PIXELS - shown));
      if (wanted === passedPixels) return;
      scroller.current?.scrollTo({ top: wanted / stretch });
      // The scroll event comes a frame later, and the next key may be sooner.
      setView({ scrolled: scroller.current?.scrollTop ?? 0, shown });
    },
  };
}
