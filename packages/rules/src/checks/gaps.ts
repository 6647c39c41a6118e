import { roundingReach } from '@metes/edits/coincidence';
import {
  type Box,
  bounds,
  boxPolygon,
  containsPoint,
  difference,
  fromParts,
  type Geometry,
  growBox,
  interiorPoint,
  intersects,
} from '@metes/geometry';
import { isRefusal } from '@metes/refusals';
import {
  areaOnPlane,
  type CheckRules,
  type Finding,
  finding,
  hasWidth,
  inLayerUnits,
  isPolygonal,
  measured,
  type Shaped,
} from './finding.ts';

/** Gives at least the features that meet a box of the layer's CRS. */
export type ShapeReader = (box: Box) => Promise<readonly Shaped[]>;

/** A hairline can be small and still run a long way, so following one ends somewhere. */
const MOST_WIDENINGS = 10;

/** The pieces of `box` that no polygon covers, and that are small enough to be gaps. */
function smallOpenings(rules: CheckRules, box: Box, features: readonly Shaped[]): Geometry[] {
  const frame = { ...boxPolygon(box), type: 'CURVEPOLYGON' } as const;
  const free = difference(
    frame,
    features.map(({ geometry }) => geometry),
  );
  if (!free || isRefusal(free)) return [];
  const pieces = free.parts.map((part) => fromParts([part], 'XY'));
  return pieces.filter((piece) => hasWidth(rules, piece) && areaOnPlane(rules, piece) <= rules.largestGap);
}

function reachesEdge({ geographic }: CheckRules, piece: Geometry, box: Box): boolean {
  const inner = growBox(box, -roundingReach(geographic));
  const own = bounds(piece) as Box;
  return own[0] <= inner[0] || own[1] <= inner[1] || own[2] >= inner[2] || own[3] >= inner[3];
}

/** A hole within one feature is that feature's own business. */
function asFinding(rules: CheckRules, gap: Geometry, features: readonly Shaped[]): Finding[] {
  const around = features.filter((feature) => isPolygonal(feature) && intersects(feature.geometry, gap));
  const detail = measured(areaOnPlane(rules, gap), `${rules.unit}²`);
  return around.length > 1
    ? [finding(rules, 'gap', around, gap, detail, String(bounds(gap)?.map((each) => each.toPrecision(12))))]
    : [];
}

/** Looks at more and more ground around a piece that the box cut off, until it proves enclosed or too large. */
async function follow(rules: CheckRules, start: Geometry, read: ShapeReader): Promise<Finding[]> {
  const seed = interiorPoint(start);
  let piece: Geometry | undefined = start;
  for (let round = 0; seed && piece && round < MOST_WIDENINGS; round++) {
    const own = bounds(piece) as Box;
    const box = growBox(
      own,
      Math.max(own[2] - own[0], own[3] - own[1], inLayerUnits(rules, seed, Math.sqrt(rules.largestGap))),
    );
    const features = await read(box);
    piece = smallOpenings(rules, box, features).find((each) => containsPoint(each, seed));
    if (piece && !reachesEdge(rules, piece, box)) return asFinding(rules, piece, features);
  }
  return [];
}

/** The gaps that meet `box`, whole, however far they reach. `features` are those that meet it. */
export async function gapFindings(
  rules: CheckRules,
  box: Box,
  features: readonly Shaped[],
  read: ShapeReader,
): Promise<Finding[]> {
  if (!rules.kinds.has('gap') || !features.some(isPolygonal)) return [];
  const found: Finding[] = [];
  for (const piece of smallOpenings(rules, box, features)) {
    found.push(
      ...(reachesEdge(rules, piece, box) ? await follow(rules, piece, read) : asFinding(rules, piece, features)),
    );
  }
  return found;
}
