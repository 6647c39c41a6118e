import {
  boxAround,
  distance,
  forEachPath,
  type Geometry,
  isClosed,
  nearestOnSegment,
  type Position,
  point,
  SnapIndex,
  type SnapKind,
  samePlace,
} from '@metes/geometry';
import type { Binding } from '../binding.ts';
import type { Breach } from '../breach.ts';
import type { Shaped } from '../ground.ts';
import type { Scene } from '../scene.ts';
import { toleranceAmong } from '../shapes.ts';
import { type RuleRecord, withinTolerance } from './rule-record.ts';

/* The rules about what points and the ends of lines lie on. */

/** Beyond this nobody has meant to hit anything, and the distance is not worked out. */
export const FARTHEST_METRES = 50;

interface Tip {
  readonly position: Position;
  /** Which of its feature's it is. */
  readonly spot: string;
  /** Whether its own line comes back to it. */
  isOnItself(reach: number): boolean;
}

export function indexOf(features: readonly Shaped[]): SnapIndex<Shaped> {
  return new SnapIndex(features.map((feature) => [feature, feature.geometry]));
}

/** Passes over the edges that lead up to the vertex within the reach. */
function returnsTo(geometry: Geometry, position: Position, [from, to]: readonly number[], reach: number): boolean {
  return new SnapIndex([[true, geometry]]).segmentsIn(boxAround(position, reach)).some(({ segment }) => {
    const isApproach = segment.index <= to && segment.index + (segment.arc ? 2 : 1) >= from;
    return !isApproach && distance(nearestOnSegment(segment, position), position) <= reach;
  });
}

function endsOf(geometry: Geometry): Tip[] {
  const tips: Tip[] = [];
  let count = 0;
  forEachPath(geometry, ({ points }, first, { kind }) => {
    if (kind !== 'line') return;
    const last = points.length - 1;
    const end = (at: number, step: 1 | -1): Tip => ({
      position: points[at],
      spot: `${count} ${step > 0 ? 'start' : 'end'}`,
      isOnItself(reach) {
        let near = at;
        while (points[near + step] && distance(points[near + step], points[at]) <= reach) near += step;
        const approach = [first + Math.min(at, near), first + Math.max(at, near)];
        return isClosed(points) || returnsTo(geometry, points[at], approach, reach);
      },
    });
    tips.push(end(0, 1), ...(samePlace(points[0], points[last]) ? [] : [end(last, -1)]));
    count++;
  });
  return tips;
}

function pointsOf({ parts }: Geometry): Tip[] {
  return parts.flatMap(({ kind, paths }, at) =>
    kind === 'point' ? { position: paths[0].points[0], spot: String(at), isOnItself: () => false } : [],
  );
}

/** How far a tip is from the nearest of the others, in the unit of the rule. Null if it is on one, and infinite if none is near. */
async function missOf(scene: Scene, feature: Shaped, { position }: Tip, kind: SnapKind): Promise<number | null> {
  const { tolerance, metre, scale, rule } = scene.binding;
  const tip = { ...feature, geometry: point(position, feature.geometry.layout) };
  const nearest = async (reach: number): Promise<{ key: Shaped; position: Position } | null> => {
    const around = await scene.around(tip, reach);
    const targets = kind === 'segment' ? around : around.filter(({ geometry }) => geometry.parts[0].kind === 'point');
    return indexOf(targets).snap(position, { tolerance: reach, kinds: [kind] });
  };
  if (await nearest(tolerance)) return null;
  const match = await nearest(Math.max(FARTHEST_METRES * metre, 2 * (rule.upTo ?? 0) * scale));
  if (!match) return Infinity;
  const isOnChord =
    distance(match.position, position) <= toleranceAmong([feature.geometry, match.key.geometry], tolerance);
  return isOnChord ? null : scene.distance(position, match.position);
}

function breachAt(scene: Scene, { id }: Shaped, { position, spot }: Tip, away: number, size: number): Breach {
  const { metre, scale } = scene.binding;
  const amount =
    away < Infinity ? scene.lengthText(away) : `over ${scene.lengthText((FARTHEST_METRES * metre) / scale)}`;
  const miss = away < Infinity ? away : undefined;
  return scene.breach({ ids: [id], shape: point([position[0], position[1]]), size, miss, amount, spot });
}

/** `faulty` gives the size of the breach for a tip that misses by so much, or null if that is none. */
function lyingOn(
  tipsOf: (geometry: Geometry) => Tip[],
  kind: SnapKind,
  faulty: (binding: Binding, tip: Tip, away: number) => number | null,
): RuleRecord {
  return {
    reach: withinTolerance,
    leansOnOthers: true,
    finder: (scene) => async (feature) => {
      const breaches: Breach[] = [];
      for (const tip of tipsOf(feature.geometry)) {
        const away = await missOf(scene, feature, tip, kind);
        const size = away === null ? null : faulty(scene.binding, tip, away);
        if (away !== null && size !== null) breaches.push(breachAt(scene, feature, tip, away, size));
      }
      return breaches;
    },
  };
}

export const onLine = lyingOn(pointsOf, 'segment', (_binding, _tip, away) => away);

/* A loose end is one breach, wherever it lies: so a dead end that was there can be moved. */

export const endsOn = lyingOn(endsOf, 'vertex', () => 1);

export const noDangles: RuleRecord = {
  ...lyingOn(endsOf, 'segment', ({ rule, tolerance }, tip, away) =>
    away > (rule.upTo ?? Infinity) || tip.isOnItself(tolerance) ? null : 1,
  ),
  reach: ({ rule, tolerance, scale }) => tolerance + (rule.upTo ?? 0) * scale,
};
