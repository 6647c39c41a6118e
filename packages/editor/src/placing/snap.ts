import {
  boxAround,
  centroid,
  compareSnaps,
  distance,
  fromParts,
  lineCrossing,
  nearestOnSegment,
  type Path,
  type Position,
  pointOnSegment,
  SnapIndex,
  type SnapMatch,
} from '@metes/geometry';
import type { Stores } from '../editor.ts';
import { type OutlineEdge, storedSegment, storedVertex } from '../features/outline.ts';
import { type IndexKey, inLayers } from '../features/outlines.ts';
import { flat, type NextPoint, type Placed, placedAt } from './placed.ts';
import { generalRule, inMapUnits, layerRules } from './snap-rules.ts';

type Match = SnapMatch<IndexKey>;

const sketchIndexes = new WeakMap<Path, SnapIndex>();

function sketchIndex(sketch: Path): SnapIndex {
  const kind = sketch.points.length > 1 ? 'line' : 'point';
  const index = sketchIndexes.get(sketch) ?? new SnapIndex([['sketch', fromParts([{ kind, paths: [sketch] }], 'XY')]]);
  sketchIndexes.set(sketch, index);
  return index;
}

/** The place on an edge as it is stored, which in another CRS is not quite the straight line that the map draws. */
export function placedOnEdge(editor: Stores<'project'>, edge: OutlineEdge, map: Position): Placed {
  const { layer, stored } = edge.outline;
  const position = nearestOnSegment(storedSegment(edge), editor.project.fromMap(layer)(flat(map)));
  return { ...placedAt(editor, layer, position, stored.layout), segment: edge.map, edge };
}

/** Works the match out again from stored coordinates. */
function exact(
  editor: Stores<'outlines' | 'project'>,
  { kind, key, geometry, position, vertex, segment, other }: Match,
): Placed {
  const outline = editor.outlines.outline(key, geometry);
  const { layer, stored } = outline;
  const at = (place: Position): Placed => placedAt(editor, layer, place, place.length > 2 ? stored.layout : 'XY');
  if (kind === 'area') return { map: flat(position) };
  if (vertex !== undefined) return at(storedVertex(outline, vertex));
  const edge = segment && { outline, map: segment };
  if (geometry === stored) return { ...at(position), segment, edge };
  if (!edge) return at(flat(centroid(stored) as Position));
  const own = storedSegment(edge);
  if (kind === 'midpoint') return { ...at(pointOnSegment(own, 0.5)), segment, edge };
  const onEdge = placedOnEdge(editor, edge, position);
  const second = other && { outline: editor.outlines.outline(other.key, geometry), map: other.segment };
  if (!second || second.outline.layer.crs !== layer.crs || own.arc || second.map.arc) return onEdge;
  const { start, end } = storedSegment(second);
  const crossing = lineCrossing(own.start, own.end, start, end);
  return crossing ? { ...onEdge, ...at(crossing), z: onEdge.z, m: onEdge.m } : onEdge;
}

function featureMatches(
  editor: Stores<'cad' | 'outlines' | 'project' | 'settings'>,
  cursor: Position,
  { isMoving }: NextPoint,
): Match[] {
  const rules = layerRules(editor);
  if (rules.length === 0) return [];
  const layers = rules.map(({ layer }) => layer);
  const index = editor.outlines.index(layers);
  const withHidden = editor.settings.digitizing.value.snapToInvisible;
  const stays = ({ key, vertex, segment }: Pick<Match, 'key' | 'vertex' | 'segment'>): boolean => {
    const moves = (at: number): boolean => isMoving?.(key.feature, at) ?? false;
    if (!segment) return vertex === undefined || !moves(vertex);
    return !(moves(segment.index) || moves(segment.index + 1) || (segment.arc && moves(segment.index + 2)));
  };
  const accept = (match: Match): boolean => stays(match) && (!match.other || stays(match.other));
  const matches = rules.map(({ layer, targets, reach }) =>
    index.snap(cursor, { tolerance: reach, kinds: targets, filter: inLayers([layer], withHidden), accept }),
  );
  if (editor.settings.snapping.value.intersections) {
    const tolerance = Math.max(...rules.map(({ reach }) => reach));
    const crossing = index.snap(cursor, {
      tolerance,
      kinds: ['intersection'],
      filter: inLayers(layers, withHidden),
      accept,
    });
    // Edges also meet at each vertex. The stored vertex is the better of the two, whatever rounding says.
    const isVertex = (match: Match | null): boolean =>
      match?.vertex !== undefined && distance(match.position, (crossing as Match).position) < tolerance * 1e-6;
    if (crossing && !matches.some(isVertex)) matches.push(crossing);
  }
  return matches.filter((match) => match !== null);
}

/** Where snapping puts the cursor; null if nothing is in reach. */
export function snap(
  editor: Stores<'cad' | 'outlines' | 'project' | 'settings'>,
  cursor: Position,
  nextPoint: NextPoint,
): Placed | null {
  const [best] = featureMatches(editor, cursor, nextPoint).sort(compareSnaps);
  const rule = editor.settings.snapping.value.self && generalRule(editor);
  const own =
    rule &&
    nextPoint.sketch &&
    sketchIndex(nextPoint.sketch).snap(cursor, { tolerance: rule.reach, kinds: rule.targets });
  if (own && (!best || compareSnaps(own, best) < 0)) {
    const placed =
      own.vertex === undefined ? { map: flat(own.position), segment: own.segment } : nextPoint.previous[own.vertex];
    return { ...placed, snap: own.kind };
  }
  return best ? { ...exact(editor, best), snap: best.kind } : null;
}

/** How near a click must be to take a vertex or a segment, in map units. */
export function searchReach(editor: Stores<'project' | 'settings'>): number {
  const { searchRadius, searchUnit } = editor.settings.digitizing.value;
  return inMapUnits(editor, searchRadius, searchUnit);
}

/** The nearest place on a straight segment of a visible feature or the sketch, whether snapping is on or not. */
export function pickSegment(
  editor: Stores<'cad' | 'outlines' | 'project' | 'settings'>,
  cursor: Position,
  sketch?: Path,
): Placed | null {
  const tolerance = Math.max(searchReach(editor), generalRule(editor)?.reach ?? 0);
  const box = boxAround(cursor, tolerance);
  const own = sketch
    ? sketchIndex(sketch)
        .segmentsIn(box)
        .map(({ segment }) => segment)
    : [];
  const others = editor.outlines.edgesIn(editor.project.visibleLayers.value, box).map(({ map }) => map);
  const [best] = [...own, ...others]
    .filter(({ start, end, arc }) => !arc && distance(start, end) > 0)
    .map((segment) => ({ map: flat(nearestOnSegment(segment, cursor)), segment }))
    .sort((a, b) => distance(a.map, cursor) - distance(b.map, cursor));
  return best && distance(best.map, cursor) <= tolerance ? best : null;
}
