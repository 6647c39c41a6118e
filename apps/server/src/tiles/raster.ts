import { FILLED, FULL_STROKE, PLANE_BYTES, TILE_PIXELS } from '@metes/api/overview';

const MARKER_PIXELS = 1;
/** The outline of a smaller polygon fades, or a dense layer would be one blot in the colour of its strokes. */
const FULL_OUTLINE_PIXELS = 12;
const FAINTEST_OUTLINE = 0.25;
const LAST = TILE_PIXELS - 1;

/** One tile being drawn. Coordinates are pixels from its top left corner. */
export class Raster {
  readonly planes = new Uint8Array(2 * PLANE_BYTES);
  readonly #crossings: number[][] = Array.from({ length: TILE_PIXELS }, () => []);

  draw(kind: number, dimension: 0 | 1 | 2, points: Float64Array, ends: readonly number[]): void {
    const length = ends[ends.length - 1];
    if (dimension === 0) {
      for (let at = 0; at < length; at += 2) {
        const x = points[at];
        const y = points[at + 1];
        this.#block(kind, FILLED, x - MARKER_PIXELS, y - MARKER_PIXELS, x + MARKER_PIXELS, y + MARKER_PIXELS);
      }
      return;
    }
    let left = Infinity;
    let top = Infinity;
    let right = -Infinity;
    let bottom = -Infinity;
    for (let at = 0; at < length; at += 2) {
      left = Math.min(left, points[at]);
      right = Math.max(right, points[at]);
      top = Math.min(top, points[at + 1]);
      bottom = Math.max(bottom, points[at + 1]);
    }
    const size = Math.max(right - left, bottom - top);
    const strength =
      FULL_STROKE * (dimension === 1 ? 1 : Math.min(1, Math.max(FAINTEST_OUTLINE, size / FULL_OUTLINE_PIXELS)));
    // Whatever is too small to hold the middle of a pixel still takes the pixels that it touches, so nothing vanishes.
    if (size < 2 || (dimension === 2 && length === 4)) {
      this.#block(kind, dimension === 1 ? strength : FILLED | strength, left, top, right, bottom);
      return;
    }
    if (dimension === 2) this.#fill(kind, points, ends, top, bottom);
    let start = 0;
    for (const end of ends) {
      for (let at = start + 2; at < end; at += 2)
        this.#stroke(kind, strength, points[at - 2], points[at - 1], points[at], points[at + 1]);
      start = end;
    }
  }

  #block(kind: number, ink: number, left: number, top: number, right: number, bottom: number): void {
    const { planes } = this;
    for (let row = Math.max(0, Math.floor(top)); row <= Math.min(LAST, bottom); row++) {
      for (let column = Math.max(0, Math.floor(left)); column <= Math.min(LAST, right); column++) {
        planes[row * TILE_PIXELS + column] = kind;
        planes[PLANE_BYTES + row * TILE_PIXELS + column] = ink;
      }
    }
  }

  /** By the middles of pixels, so that neighbours leave no gap between them. */
  #fill(kind: number, points: Float64Array, ends: readonly number[], top: number, bottom: number): void {
    const { planes } = this;
    let start = 0;
    for (const end of ends) {
      for (let at = start + 2; at < end; at += 2) {
        const low = points[at - 1] < points[at + 1] ? at - 2 : at;
        const high = 2 * at - 2 - low;
        const slope = (points[high] - points[low]) / (points[high + 1] - points[low + 1]);
        for (
          let row = Math.max(0, Math.ceil(points[low + 1] - 0.5));
          row <= LAST && row + 0.5 < points[high + 1];
          row++
        ) {
          this.#crossings[row].push(points[low] + (row + 0.5 - points[low + 1]) * slope);
        }
      }
      start = end;
    }
    for (let row = Math.max(0, Math.floor(top)); row <= Math.min(LAST, bottom); row++) {
      const xs = this.#crossings[row];
      if (xs.length > 2) xs.sort((a, b) => a - b);
      for (let pair = 1; pair < xs.length; pair += 2) {
        const stop = Math.min(TILE_PIXELS, Math.max(xs[pair - 1], xs[pair]) - 0.5);
        for (let column = Math.max(0, Math.ceil(Math.min(xs[pair - 1], xs[pair]) - 0.5)); column < stop; column++) {
          planes[row * TILE_PIXELS + column] = kind;
          planes[PLANE_BYTES + row * TILE_PIXELS + column] |= FILLED;
        }
      }
      xs.length = 0;
    }
  }

  /** Each step along the longer axis shares its ink between the two nearest pixels across it. */
  #stroke(kind: number, strength: number, x0: number, y0: number, x1: number, y1: number): void {
    const steep = Math.abs(y1 - y0) > Math.abs(x1 - x0);
    const from = steep ? y0 : x0;
    const to = steep ? y1 : x1;
    if (from === to) return;
    const slope = (steep ? x1 - x0 : y1 - y0) / (to - from);
    const stop = Math.min(TILE_PIXELS, Math.max(from, to) - 0.5);
    for (let along = Math.max(0, Math.ceil(Math.min(from, to) - 0.5)); along < stop; along++) {
      const across = (steep ? x0 : y0) + (along + 0.5 - from) * slope - 0.5;
      for (let side = Math.max(0, Math.floor(across)); side <= Math.min(LAST, Math.ceil(across)); side++) {
        this.#ink(
          kind,
          steep ? along * TILE_PIXELS + side : side * TILE_PIXELS + along,
          strength * (1 - Math.abs(side - across)),
        );
      }
    }
  }

  #ink(kind: number, pixel: number, cover: number): void {
    const old = this.planes[PLANE_BYTES + pixel];
    if (cover <= (old & FULL_STROKE)) return;
    this.planes[PLANE_BYTES + pixel] = (old & FILLED) | cover;
    if (!(old & FILLED)) this.planes[pixel] = kind;
  }
}

/** Four tiles' planes as one. An empty tile may have none. A pixel is empty only if all four under it are. */
export function shrink(quarters: readonly Uint8Array[]): Uint8Array {
  const planes = new Uint8Array(2 * PLANE_BYTES);
  const half = TILE_PIXELS / 2;
  for (const [at, quarter] of quarters.entries()) {
    const corner = (at >> 1) * half * TILE_PIXELS + (at & 1) * half;
    for (let pixel = 0; pixel < quarter.length / 2; pixel++) {
      if (quarter[pixel] === 0) continue;
      const target = corner + (Math.floor(pixel / TILE_PIXELS) >> 1) * TILE_PIXELS + ((pixel % TILE_PIXELS) >> 1);
      const ink = quarter[PLANE_BYTES + pixel];
      const faded = ink & FILLED ? FILLED | (FAINTEST_OUTLINE * FULL_STROKE) : ink;
      if (faded <= planes[PLANE_BYTES + target] && planes[target] !== 0) continue;
      planes[target] = quarter[pixel];
      planes[PLANE_BYTES + target] = faded;
    }
  }
  return planes;
}
