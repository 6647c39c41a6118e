/*
 * Overview tiles draw a layer that is too dense to load. They lie in the layer's CRS, with tile 0/0 right of and
 * below the origin. A tile is two planes of one byte per pixel, row by row from the top: first each pixel's class,
 * then its ink. The page gives them their colours.
 */

export const TILE_PIXELS = 256;
export const PLANE_BYTES = TILE_PIXELS * TILE_PIXELS;
export const DEEPEST_ZOOM = 48;

/** The class of a pixel is 0 if it is empty, 1 for the style's own symbol, and 2 more than the index of a style class. */
export const PLAIN_CLASS = 1;
export const MOST_CLASSES = 120;

/** Set in the ink of a pixel that a polygon or a marker fills. The lower bits say how much of it a stroke covers. */
export const FILLED = 0x80;
export const FULL_STROKE = 0x7f;

/** Layer units per pixel. */
export function tileResolution(zoom: number): number {
  return 2 ** (20 - zoom);
}
