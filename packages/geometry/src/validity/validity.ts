import type { Geometry, Member, Part, Position } from '../core/geometry.ts';
import { samePlace, side, withoutRepeats } from '../core/position.ts';
import { pathChords } from '../core/segmentize.ts';
import { type Fault, type SweptRing, sweepRings } from './sweep.ts';

export interface ValidityProblem {
  /** A sentence. */
  readonly reason: string;
  readonly position: Position;
}

interface Ring extends SweptRing {
  /** `null` for a shell. */
  readonly shell: Ring | null;
  /** Rings of one polygon that touch, directly or through others, lead to the same ring. */
  linked?: Ring;
}

const REASONS: Record<Fault['fault'], string> = {
  crossing: 'The boundary crosses itself.',
  overlap: 'The boundary runs along itself.',
  'self-touch': 'A ring touches or crosses itself.',
};

/** Going round its middle once and never back: most parcels and buildings, which then need no sweep. */
function isStarShaped(points: readonly Position[]): boolean {
  const count = points.length - 1;
  let sumX = 0;
  let sumY = 0;
  for (let i = 0; i < count; i++) {
    sumX += points[i][0];
    sumY += points[i][1];
  }
  const middle: Position = [sumX / count, sumY / count];
  const turn = Math.sign(side(points[0], points[1], middle));
  let crossings = 0;
  for (let i = 0; i < count; i++) {
    if (!(turn * side(points[i], points[i + 1], middle) > 0)) return false;
    if (points[i][1] > middle[1] !== points[i + 1][1] > middle[1]) crossings++;
  }
  return crossings === 2;
}

function groupOf(ring: Ring): Ring {
  let group = ring;
  while (group.linked) {
    group.linked = group.linked.linked ?? group.linked;
    group = group.linked;
  }
  return group;
}

/** Links the rings of each polygon that touch at one point. False if that closes a loop, which cuts the interior. */
function linkTouching(touching: ReadonlySet<Ring>): boolean {
  const firstOfPolygon = new Map<Ring, Ring>();
  for (const ring of touching) {
    const first = firstOfPolygon.get(ring.shell ?? ring);
    if (!first) firstOfPolygon.set(ring.shell ?? ring, ring);
    else if (groupOf(first) === groupOf(ring)) return false;
    else groupOf(ring).linked = groupOf(first);
  }
  return true;
}

function nestingProblem(ring: Ring): ValidityProblem | null {
  const parent = ring.parent as Ring | null;
  const position = ring.points[0];
  if (!ring.shell) return parent && !parent.shell ? { reason: 'A part lies inside another part.', position } : null;
  if (parent === ring.shell) return null;
  const nested = parent?.shell === ring.shell;
  return { reason: nested ? 'A hole lies inside another hole.' : 'A hole lies outside its polygon.', position };
}

function polygonsProblem(parts: readonly Part[]): ValidityProblem | null {
  const rings: Ring[] = [];
  for (const { paths } of parts) {
    let shell: Ring | null = null;
    for (const path of paths) {
      const points = withoutRepeats(pathChords(path));
      const position = points[0];
      if (!samePlace(position, points[points.length - 1])) return { reason: 'A ring is not closed.', position };
      if (points.length < 4) return { reason: 'A ring has fewer than three distinct vertices.', position };
      const ring: Ring = { points, shell };
      rings.push(ring);
      shell ??= ring;
    }
  }
  if (rings.length === 0 || (rings.length === 1 && isStarShaped(rings[0].points))) return null;
  let cutAt: Position | undefined;
  const fault = sweepRings(rings, (touching, position) => {
    if (!linkTouching(touching)) cutAt ??= position;
  });
  if (fault) return { reason: REASONS[fault.fault], position: fault.position };
  return (
    firstProblem(rings, nestingProblem) ?? (cutAt ? { reason: 'Holes cut the polygon in two.', position: cutAt } : null)
  );
}

function firstProblem<T>(items: readonly T[], check: (item: T) => ValidityProblem | null): ValidityProblem | null {
  for (const item of items) {
    const problem = check(item);
    if (problem) return problem;
  }
  return null;
}

function lineProblem({ kind, paths: [{ points }] }: Part): ValidityProblem | null {
  if (kind !== 'line' || points.some((p) => !samePlace(p, points[0]))) return null;
  return { reason: 'A line has no length.', position: points[0] };
}

/** The members of a collection may overlap, so each is judged alone. */
function memberParts(parts: readonly Part[], members: readonly Member[] | undefined): (readonly Part[])[] {
  if (members?.reduce((sum, member) => sum + member.partCount, 0) !== parts.length) return parts.map((part) => [part]);
  let next = 0;
  return members.flatMap((member) => {
    next += member.partCount;
    const own = parts.slice(next - member.partCount, next);
    return member.members ? memberParts(own, member.members) : [own];
  });
}

/** Why and where a geometry breaks the OGC simple-features rules, or `null`. Arcs are judged by their chords. */
export function validityProblem({ type, parts, members }: Geometry): ValidityProblem | null {
  return firstProblem(type === 'GEOMETRYCOLLECTION' ? memberParts(parts, members) : [parts], (group) =>
    group[0]?.kind === 'polygon' ? polygonsProblem(group) : firstProblem(group, lineProblem),
  );
}

export function isValid(geometry: Geometry): boolean {
  return validityProblem(geometry) === null;
}
