import { area, type Geometry, intersects, length, singleParts, stretchesBeyond } from '@metes/geometry';
import type { Breach } from '../breach.ts';
import type { Shaped } from '../ground.ts';
import { byId, type Scene } from '../scene.ts';
import { areaOutside, boxOfShape, partsOf, sharedArea, toleranceAmong } from '../shapes.ts';
import { crackReach, cracksBetween, sidesOfCrack } from './cracks.ts';
import { FreeGround, type Opening } from './free-ground.ts';
import type { Reshaping, RuleRecord, Scenes, Suspicion } from './rule-record.ts';

/** Finds the gaps of one scene, each once. */
class Gaps {
  readonly free: FreeGround;
  readonly #scene: Scene;
  readonly #breaches = new Map<Opening, Breach | null>();

  constructor(scene: Scene) {
    this.#scene = scene;
    this.free = new FreeGround(scene);
  }

  /** The outline of a feature that lies on no other's. */
  async exposed(feature: Shaped): Promise<Geometry | null> {
    const polygon = partsOf(feature.geometry, 'polygon');
    const around = (await this.#scene.around(feature)).flatMap(({ geometry }) => partsOf(geometry, 'polygon') ?? []);
    return polygon && stretchesBeyond(polygon, around, this.#scene.binding.tolerance);
  }

  async among(openings: readonly Opening[]): Promise<Breach[]> {
    const found = new Set<Breach>();
    for (const opening of openings) {
      const gap = await this.free.gapOf(opening);
      if (gap && !this.#breaches.has(gap)) this.#breaches.set(gap, await this.#breachOf(gap));
      const breach = gap && this.#breaches.get(gap);
      if (breach) found.add(breach);
    }
    return [...found];
  }

  async at(shapes: readonly Geometry[]): Promise<Breach[]> {
    const openings: Opening[] = [];
    for (const shape of shapes) openings.push(...(await this.free.openingsAt(shape)));
    return this.among(openings);
  }

  async #breachOf({ shape }: Opening): Promise<Breach | null> {
    const scene = this.#scene;
    const { tolerance, rule } = scene.binding;
    const near = (await scene.own(boxOfShape(shape, tolerance))).sort(byId);
    const borders = ({ geometry }: Shaped): boolean => {
      const away = stretchesBeyond(shape, [geometry], toleranceAmong([shape, geometry], tolerance));
      return !away || length(shape) - length(away) > 8 * tolerance;
    };
    const around = near.filter(borders);
    if (around.length === 0 || (rule.allowHoles && around.length === 1)) return null;
    // A check comes upon a gap from the features that are exposed to it, so the first has to be one of those.
    let first = around[0];
    for (const feature of around) {
      const exposed = await this.exposed(feature);
      if (!exposed || !isBeside(exposed, shape, tolerance)) continue;
      first = feature;
      break;
    }
    return scene.breach({ ids: [...new Set([first, ...around].map(({ id }) => id))], shape });
  }
}

function isBeside(lines: Geometry, shape: Geometry, tolerance: number): boolean {
  if (intersects(lines, shape)) return true;
  const away = stretchesBeyond(lines, [shape], tolerance);
  return !away || length(away) < length(lines) - tolerance;
}

function crackBreach(scene: Scene, features: readonly Shaped[], shape: Geometry): Breach[] {
  const isTooLarge = area(scene.onPlane(shape)) > (scene.binding.rule.upTo ?? Infinity);
  return isTooLarge ? [] : [scene.breach({ ids: features.toSorted(byId).map(({ id }) => id), shape })];
}

function finder(scene: Scene): (feature: Shaped) => Promise<Breach[]> {
  const gaps = new Gaps(scene);
  return async (feature) => {
    const exposed = await gaps.exposed(feature);
    if (!exposed) return [];
    const enclosed = await gaps.at([exposed]);
    const around = await scene.own(boxOfShape(feature.geometry, 2 * crackReach(scene)));
    const shapes = enclosed.map(({ shape }) => shape);
    const cracks = around.flatMap((other) =>
      (other.id === feature.id ? [] : cracksBetween(scene, [feature, other], exposed, around))
        .filter((crack) => !sharedArea(crack, shapes, scene.binding.tolerance))
        .flatMap((crack) => crackBreach(scene, [feature, other], crack)),
    );
    return [...enclosed, ...cracks];
  };
}

/** The ground of a feature that is free in a scene. */
async function freeIn(scene: Scene, feature: Shaped | undefined): Promise<Geometry[]> {
  if (!feature) return [];
  const { tolerance } = scene.binding;
  const shapes = (await scene.own(boxOfShape(feature.geometry, tolerance))).map(({ geometry }) => geometry);
  const free = areaOutside(feature.geometry, shapes, tolerance);
  return free ? singleParts(free) : [];
}

/** A change can make a gap only where it gives ground up, or where it takes some and so closes a ring. */
function suspecter(scenes: Scenes): (change: Reshaping) => Promise<Suspicion> {
  const { before, after } = scenes;
  const present = new Gaps(after);
  const past = new Gaps(before);
  const total = (shapes: readonly Geometry[]): number => shapes.reduce((sum, shape) => sum + area(shape), 0);
  return async (change) => {
    const vacated = await freeIn(after, change.before);
    const taken = await freeIn(before, change.after);
    const openings: Opening[] = [];
    for (const piece of vacated) openings.push(...(await present.free.openingsAt(piece)));
    for (const piece of taken) {
      const beside = await present.free.openingsAt(piece);
      const partsFreeGround = beside.length > 1 || beside.some(({ isCut }) => !isCut);
      if (partsFreeGround) openings.push(...beside);
    }
    const breaches = await present.among(openings);
    const shapes = breaches.map(({ shape }) => shape);

    const made: Breach[] = [];
    for (const piece of vacated.filter((each) => !sharedArea(each, shapes, after.binding.tolerance))) {
      const sides = await sidesOfCrack(scenes, piece, total(vacated) > total(taken));
      if (sides) made.push(...crackBreach(after, sides, piece));
    }
    return { breaches, made, earlier: () => past.at(shapes) };
  };
}

export const noGaps: RuleRecord = {
  reach: ({ metre, tolerance }) => 2.5 * metre + 4 * tolerance,
  finder,
  suspecter,
};
