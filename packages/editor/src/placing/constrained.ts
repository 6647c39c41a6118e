import {
  bearing,
  boxContains,
  type Constraints,
  constrain,
  direction,
  distance,
  nearestOnSegment,
  type Position,
  samePlace,
} from '@metes/geometry';
import { isRefusal, type Refusal } from '@metes/refusals';
import type { Stores } from '../editor.ts';
import type { Cad, CadField } from './cad.ts';
import type { Placed } from './placed.ts';
import { placedOnEdge } from './snap.ts';

/** A place in the locked direction, and not against it. Null if `free` lies that way already. */
function asTyped(
  {
    locks: {
      value: { d, a },
    },
  }: Cad,
  last: Placed,
  before: Placed | undefined,
  free: Position,
): Position | null {
  if (a.value === null) return null;
  const [east, north] = direction(a.value + (a.relative && before ? bearing(before.map, last.map) : 0));
  const ahead = (free[0] - last.map[0]) * east + (free[1] - last.map[1]) * north;
  if (d.value === null && ahead >= 0) return null;
  const length = d.value ?? -ahead;
  return [last.map[0] + east * length, last.map[1] + north * length];
}

/** `free` moved to meet the locks of the Advanced Digitizing panel. Those that need a last point wait for one. */
export function constrained(
  editor: Stores<'cad' | 'project' | 'settings'>,
  free: Placed,
  previous: readonly Placed[],
  pointer: Position,
): Placed | Refusal {
  const { cad, project, settings } = editor;
  const locks = cad.locks.value;
  const last = previous.at(-1);
  const locked = (field: CadField, origin: number | undefined): number | undefined => {
    const { value, relative } = locks[field];
    return value === null ? undefined : value + (relative ? (origin ?? 0) : 0);
  };
  const typed = (placed: Placed): Placed => ({
    ...placed,
    z: locked('z', last?.z) ?? placed.z,
    m: locked('m', last?.m) ?? placed.m,
  });
  const onPoint = free.snap !== undefined && free.snap !== 'segment' && free.snap !== 'area';
  const input: Constraints = {
    point: (last && !cad.choosesSide(pointer, last.map) && asTyped(cad, last, previous.at(-2), free.map)) || free.map,
    previous: previous.map(({ map }) => map),
    x: locked('x', last?.map[0]),
    y: locked('y', last?.map[1]),
    distance: last && locked('d', 0),
    angle: last && locked('a', 0),
    relativeAngle: locks.a.relative,
    commonAngle: last && !onPoint ? settings.digitizing.value.commonAngle : 0,
    unitsPerPixel: project.pixels(1),
  };
  const plain = constrain(input);
  if (isRefusal(plain)) return plain;
  if (samePlace(plain.point, free.map)) return typed({ ...free, commonAngle: plain.lockedAngle });

  const { segment, edge } = free;
  const along =
    free.snap === 'segment' &&
    segment &&
    !segment.arc &&
    constrain({ ...input, segment: [segment.start, segment.end] });
  // A segment that is nearly parallel to the lock meets it somewhere far out of sight.
  if (!along || isRefusal(along) || !boxContains(project.viewport.value.box, along.point)) {
    return typed({ map: plain.point, commonAngle: plain.lockedAngle });
  }
  const met = { map: along.point, commonAngle: along.lockedAngle };
  if (distance(nearestOnSegment(segment, met.map), met.map) > project.pixels(1e-3)) return typed(met);
  const onEdge = edge && placedOnEdge(editor, edge, met.map);
  // In the map's own CRS the solved point is on the edge already, and keeps a typed x or y exact.
  const exact = onEdge && edge.outline.map !== edge.outline.stored ? onEdge : { z: onEdge?.z, m: onEdge?.m };
  return typed({ ...met, ...exact, snap: 'segment' });
}
