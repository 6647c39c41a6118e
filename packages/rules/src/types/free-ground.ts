import {
  area,
  type Box,
  boxPolygon,
  buffer,
  containsPoint,
  type Geometry,
  growBox,
  interiorPoint,
  intersects,
  leastBy,
  type Position,
  segmentize,
  segmentLength,
  segmentsOf,
  singleParts,
} from '@metes/geometry';
import { isRefusal } from '@metes/refusals';
import type { Shaped } from '../ground.ts';
import type { Scene } from '../scene.ts';
import { areaOutside, boxOfShape, toleranceAmong } from '../shapes.ts';

/*
 * Free ground is a gap if it is enclosed. To tell without reading the layer, it is looked at through a window:
 *
 *   +- - - - - - - - +
 *   |####  ####|#####:     a reaches no side of the window, and is a gap.
 *   |#### a ###|##  b      b does. If nothing lies beyond that side, it is the outside.
 *   |##########|#####:     Otherwise the window is widened, and b is looked at again.
 *   +- - - - - - - - +
 */

/** Free ground that takes more features than this to surround, like the streets of a town, counts as the outside. */
export const MOST_AROUND = 5000;
const MOST_WIDENINGS = 16;
const MARGIN_METRES = 2;
const FAR_METRES = 4e7;
/** Below this, shrinking a shape by the tolerance would be lost in rounding. */
const FINEST_METRES = 1e-5;

/** Free ground that hangs together within one window. */
export interface Opening {
  readonly shape: Geometry;
  /** With the hairlines that lead away from it. Its outline is exactly that of the features. */
  readonly whole: Geometry;
  readonly inside: Position;
  readonly window: Box;
  /** It reaches a side of the window. */
  readonly isCut: boolean;
}

export class FreeGround {
  readonly #scene: Scene;
  readonly #gaps: Opening[] = [];
  readonly #outside: Geometry[] = [];

  constructor(scene: Scene) {
    this.#scene = scene;
  }

  /** The free ground that touches `shape`, as far as a window around that shows it. */
  async openingsAt(shape: Geometry): Promise<Opening[]> {
    const window = boxOfShape(shape, this.margin);
    return this.#openingsIn(window, await this.#scene.own(window), (whole) => intersects(whole, shape));
  }

  get margin(): number {
    const { metre, tolerance } = this.#scene.binding;
    return MARGIN_METRES * metre + 4 * tolerance;
  }

  /** The whole gap that an opening is a part of, or null if it is none. */
  async gapOf(start: Opening): Promise<Opening | null> {
    const { inside } = start;
    const known = this.#gaps.find(({ shape }) => containsPoint(shape, inside));
    if (known) return known;
    let opening = start;
    for (let round = 0; opening.isCut && round < MOST_WIDENINGS; round++) {
      const wider = await this.#widened(opening, inside);
      if (!wider) break;
      opening = wider;
    }
    if (opening.isCut || this.#isTooLarge(opening)) {
      this.#outside.push(opening.shape);
      return null;
    }
    this.#gaps.push(opening);
    return opening;
  }

  #isTooLarge({ shape }: Opening): boolean {
    return area(this.#scene.onPlane(shape)) > (this.#scene.binding.rule.upTo ?? Infinity);
  }

  /** Undefined if it proves to be the outside. */
  async #widened(opening: Opening, inside: Position): Promise<Opening | undefined> {
    const isKnown = this.#outside.some((shape) => containsPoint(shape, inside));
    if (isKnown || this.#isTooLarge(opening) || (await this.#escapes(opening))) return undefined;
    const box = boxOfShape(opening.shape);
    const window = growBox(box, Math.max(box[2] - box[0], box[3] - box[1], 10 * this.margin));
    const features = await this.#scene.ownUpTo(window, MOST_AROUND);
    const openings = features ? this.#openingsIn(window, features, (whole) => containsPoint(whole, inside)) : [];
    return openings.find(({ shape }) => containsPoint(shape, inside));
  }

  /** Whether a straight line leads from it to the end of the world, and meets no feature. */
  async #escapes({ shape, window }: Opening): Promise<boolean> {
    const { geographic, metre, tolerance } = this.#scene.binding;
    const far = FAR_METRES * metre;
    const world: Box = geographic ? [-180, -90, 180, 90] : growBox(window, far);
    for (const side of [0, 1, 2, 3]) {
      const isOnSide = (p: Position): boolean => Math.abs(p[side % 2] - window[side]) <= tolerance;
      const mouths = segmentsOf(shape).filter(({ start, end }) => isOnSide(start) && isOnSide(end));
      const mouth = leastBy(mouths, (segment) => -segmentLength(segment));
      if (!mouth) continue;
      const x = (mouth.start[0] + mouth.end[0]) / 2;
      const y = (mouth.start[1] + mouth.end[1]) / 2;
      const ray = growBox([x, y, x, y], tolerance / 2).with(side, world[side]) as unknown as Box;
      if (await this.#scene.ownUpTo(ray, 0)) return true;
    }
    return false;
  }

  #openingsIn(window: Box, features: readonly Shaped[], isWanted: (whole: Geometry) => boolean): Opening[] {
    const shapes = features.map(({ geometry }) => geometry);
    const width = toleranceAmong(shapes, this.#scene.binding.tolerance);
    const free = areaOutside({ ...boxPolygon(window), type: 'CURVEPOLYGON' }, shapes, this.#scene.binding.tolerance);
    const inner = growBox(window, -width);
    const isCut = (shape: Geometry): boolean => {
      const box = boxOfShape(shape);
      return box[0] <= inner[0] || box[1] <= inner[1] || box[2] >= inner[2] || box[3] >= inner[3];
    };
    return (free ? singleParts(free) : []).filter(isWanted).flatMap((whole) =>
      (isCut(whole) ? this.#partedAtHairlines(whole, width) : [whole]).flatMap((shape) => {
        const inside = interiorPoint(shape);
        return inside ? { shape, whole, inside, window, isCut: isCut(shape) } : [];
      }),
    );
  }

  /** A gap is one even if a hairline leads out of it. */
  #partedAtHairlines(whole: Geometry, width: number): Geometry[] {
    if (width < FINEST_METRES * this.#scene.binding.metre) return [whole];
    const cores = buffer(segmentize(whole), -width / 2, { join: 'mitre' });
    if (!cores || isRefusal(cores)) return [whole];
    return singleParts(cores).map((core) => {
      const grown = buffer(core, width / 2, { join: 'mitre' });
      return grown && !isRefusal(grown) ? grown : core;
    });
  }
}
