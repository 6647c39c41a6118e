import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { fromParts, mapPaths } from '../../core/construct.ts';
import type { Geometry, Layout, Part, Path, Position } from '../../core/geometry.ts';
import { fillMeasures, withPendingMeasures } from '../../core/measures.ts';
import { joinPaths } from '../../core/path.ts';
import { isStep, PENDING } from '../../core/position.ts';
import { hasZ } from '../../core/type-name.ts';
import { widestLayout } from '../../core/vertices.ts';
import { toleranceFor } from '../../intersect/contact.ts';
import { nodePaths } from '../../planar/noder.ts';
import { PlaceMap } from '../../planar/place-map.ts';
import { repairedIn, unionOf } from '../common/dissolve.ts';
import { fromGraph } from '../common/fill.ts';
import { joinLinks, joinWholeLines } from './join-lines.ts';

/** Heights this close count as one, as interpolating along two lines to where they cross rounds differently. */
const SAME_HEIGHT = 1e-6;

/** Whether the lines have one height at each place, so that they lose nothing by being merged as seen from above. */
function lieInOneSurface(paths: readonly Path[], layout: Layout): boolean {
  if (layout === 'XY') return true;
  if (paths.some(({ points }) => points.some((p, i) => i > 0 && isStep(points[i - 1], p)))) return false;
  if (!hasZ(layout)) return true;
  const noded = nodePaths(
    paths.map((path) => ({ path })),
    toleranceFor(paths),
  );
  if (typeof noded === 'string') return false;
  const heights = new PlaceMap<number>();
  const agrees = (position: Position): boolean => {
    const z = position[2];
    if (z === PENDING) return true;
    const other = heights.get(position) ?? heights.set(position, z);
    return Object.is(other, z) || Math.abs(other - z) <= SAME_HEIGHT;
  };
  return noded.paths.flat().every((piece) => 'points' in piece || (agrees(piece.start) && agrees(piece.end)));
}

function united(geometries: readonly Geometry[], layout: Layout): readonly Part[] | Refusal {
  if (geometries[0].parts[0].kind === 'polygon') return unionOf(repairedIn(geometries, layout));
  const parts = geometries.flatMap((geometry) => withPendingMeasures(geometry, layout).parts);
  if (parts[0].kind === 'point') {
    const seen = new Set<string>();
    return parts.filter(
      ({ paths }) => seen.size < seen.add(paths[0].points[0].slice(0, hasZ(layout) ? 3 : 2).join()).size,
    );
  }
  const lines = parts.map(({ paths }) => paths[0]);
  if (!lieInOneSurface(lines, layout)) return joinWholeLines(lines);
  return fromGraph(
    lines.map((path) => ({ path })),
    (edges) => joinLinks(edges, joinPaths),
  );
}

/**
 * The union of geometries of one kind. Lines are cut where they meet, then joined wherever exactly two ends meet.
 * Lines that drop vertically or pass over each other are only joined. Otherwise, where Z or M differ at one place, the
 * earlier geometry's stand.
 */
export function merge(geometries: readonly Geometry[]): Geometry | Refusal {
  const filled = geometries.filter(({ parts }) => parts.length > 0);
  const layout = widestLayout(filled);
  const given = filled.flatMap(({ parts }) => parts);
  if (given.some(({ kind }) => kind !== given[0].kind)) return refuse('wrong_geometry_kind.merge');
  const parts = given.length ? united(filled, layout) : [];
  if (isRefusal(parts)) return parts;
  if (parts.length === 0) return refuse('nothing_left.merge');
  const like = filled[0].type === 'GEOMETRYCOLLECTION' ? undefined : filled[0].type;
  return mapPaths(fromParts(parts, layout, like), (path) => fillMeasures(path));
}
