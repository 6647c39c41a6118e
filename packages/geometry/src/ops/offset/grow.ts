import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import type { Part, Path } from '../../core/geometry.ts';
import { reversePath } from '../../core/path.ts';
import { pathBox, signedArea } from '../../measure/measure.ts';
import type { Stroke } from '../../planar/graph.ts';
import { orientedLike } from '../../planar/regions.ts';
import { unite } from '../common/union.ts';
import { type OffsetStyle, rawOffset, withDirectedCircles } from './raw-offset.ts';

export type OffsetOptions = Partial<OffsetStyle>;

/** Offset to the left of a clockwise outline, a raw curve has the area that it sweeps on its right. */
export const SWEPT_ON_RIGHT = [-1, 0] as const;

export function offsetStyle(distance: number, options: OffsetOptions): OffsetStyle | Refusal {
  const { join = 'round', mitreLimit = 5, quadrantSegments = 8 } = options;
  if (Number.isFinite(distance) && mitreLimit > 0 && quadrantSegments >= 1 && quadrantSegments <= 1000) {
    return { join, mitreLimit, quadrantSegments };
  }
  return refuse('bad_argument.offset');
}

/** A ring too narrow to survive would turn inside out, and a round one would cross itself endlessly at its centre. */
function closesUp(ring: Path, width: number): boolean {
  const [west, south, east, north] = pathBox(ring);
  return Math.min(east - west, north - south) <= 2 * width;
}

/** For each valid polygon, the raw curves that wind around it once it has grown by `growth`. */
export function grownOutlines(parts: readonly Part[], growth: number, style: OffsetStyle): Stroke[][] {
  return parts.map(({ paths }) =>
    paths.flatMap((given, ring): Stroke[] => {
      if (growth < 0 === (ring === 0) && closesUp(given, Math.abs(growth))) return [];
      const path = withDirectedCircles(given);
      const hasInsideOnLeft = signedArea(path) > 0 === (ring === 0);
      const raw = rawOffset(hasInsideOnLeft === growth < 0 ? path : reversePath(path), Math.abs(growth), true, style);
      return raw ? [{ path: raw.path, step: growth < 0 ? [1, 0] : SWEPT_ON_RIGHT }] : [];
    }),
  );
}

export function grownPolygons(parts: readonly Part[], growth: number, style: OffsetStyle): readonly Part[] | Refusal {
  const grown = unite(grownOutlines(parts, growth, style));
  return isRefusal(grown) || parts.length === 0 ? grown : orientedLike(grown, parts[0]);
}
