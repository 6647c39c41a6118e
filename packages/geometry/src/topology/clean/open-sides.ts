import type { Geometry, Position } from '../../core/geometry.ts';
import { distance, placeKey } from '../../core/position.ts';
import { hasLength, pathSegments, pointOnSegment, type Segment, undirected } from '../../core/segment.ts';
import { signedArea } from '../../measure/measure.ts';
import { partsOfKind } from '../../ops/common/guards.ts';

/** An edge that no other polygon has. */
export interface OpenSide {
  /** The index of its polygon. */
  readonly owner: number;
  readonly segment: Segment;
  /** 1 if the polygon is on its left, and -1 if on its right. */
  readonly hand: number;
}

/** A place where at least one open side ends. */
export interface Corner {
  readonly place: Position;
  /** Every polygon that has a vertex here. */
  readonly owners: ReadonlySet<number>;
  /** The way that each of the open sides runs here. */
  readonly headings: Position[];
}

/** Sides face each other if they run against each other to within 45°. */
const FACING = -Math.SQRT1_2;

function edgeKey(segment: Segment): string {
  const { start, end, arc } = undirected(segment);
  return `${placeKey(start)} ${placeKey(end)} ${arc ? placeKey(arc.middle) : ''}`;
}

/** The unit vector along a side, a fraction `t` of the way, that has its polygon on the left. */
export function headingOf({ segment, hand }: OpenSide, t: number): Position {
  const from = segment.arc ? pointOnSegment(segment, t - 0.01) : segment.start;
  const to = segment.arc ? pointOnSegment(segment, t + 0.01) : segment.end;
  const scale = hand / distance(from, to);
  return [(to[0] - from[0]) * scale, (to[1] - from[1]) * scale];
}

export function faces({ headings }: Corner, [x, y]: Position): boolean {
  return headings.some((heading) => heading[0] * x + heading[1] * y <= FACING);
}

/** Only these are closed, so that a boundary that is shared already stays as it is, however close its vertices are. */
export function openSidesOf(
  geometries: readonly Geometry[],
  isHeld: (segment: Segment) => boolean,
): { sides: OpenSide[]; corners: Corner[] } {
  const edges = new Map<string, OpenSide | 'shared'>();
  const owners = new Map<string, Set<number>>();
  for (const [owner, geometry] of geometries.entries()) {
    for (const { paths } of partsOfKind(geometry, 'polygon')) {
      for (const [ring, path] of paths.entries()) {
        const hand = signedArea(path) > 0 === (ring === 0) ? 1 : -1;
        for (const segment of pathSegments(path).filter(hasLength)) {
          const edge = edgeKey(segment);
          edges.set(edge, edges.has(edge) ? 'shared' : { owner, segment, hand });
          const place = placeKey(segment.start);
          owners.set(place, (owners.get(place) ?? new Set()).add(owner));
        }
      }
    }
  }
  const sides = [...edges.values()].filter((side) => side !== 'shared').filter(({ segment }) => !isHeld(segment));
  const corners = new Map<string, Corner>();
  for (const side of sides) {
    for (const [t, place] of [side.segment.start, side.segment.end].entries()) {
      const key = placeKey(place);
      const corner = corners.get(key) ?? { place, owners: owners.get(key) ?? new Set(), headings: [] };
      corner.headings.push(headingOf(side, t));
      corners.set(key, corner);
    }
  }
  return { sides, corners: [...corners.values()] };
}
