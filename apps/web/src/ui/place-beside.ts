const GAP_PIXELS = 6;

/** Puts a fixed element below `anchor`, or above it where there is more room, and keeps it inside the window. */
export function placeBeside(element: HTMLElement, anchor: Element, align: 'start' | 'center' | 'end'): void {
  const box = anchor.getBoundingClientRect();
  const { width, height } = element.getBoundingClientRect();
  const wanted = { start: box.left, center: box.left + (box.width - width) / 2, end: box.right - width }[align];
  const fitsBelow = box.bottom + height + 2 * GAP_PIXELS <= innerHeight || box.top < innerHeight - box.bottom;
  const top = fitsBelow ? box.bottom + GAP_PIXELS : box.top - height - GAP_PIXELS;
  element.style.left = `${Math.max(GAP_PIXELS, Math.min(wanted, innerWidth - width - GAP_PIXELS))}px`;
  element.style.top = `${Math.max(GAP_PIXELS, Math.min(top, innerHeight - height - GAP_PIXELS))}px`;
}
