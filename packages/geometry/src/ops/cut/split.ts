import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { boxesIntersect, growBox } from '../../core/box.ts';
import { fromParts, toMulti } from '../../core/construct.ts';
import type { Geometry, Part, Path, Position } from '../../core/geometry.ts';
import { distance } from '../../core/position.ts';
import { forEachSegment } from '../../core/segment.ts';
import { cutAt, type Station, stationOn } from '../../core/stations.ts';
import { toleranceFor } from '../../intersect/contact.ts';
import { IndexedStroke } from '../../intersect/meetings.ts';
import { area, length, pathBox } from '../../measure/measure.ts';
import { tooTangled } from '../../planar/graph.ts';
import { orientedLike, regions, ringStrokes } from '../../planar/regions.ts';
import { validityProblem } from '../../validity/validity.ts';
import { areValid, fromSides } from '../common/fill.ts';
import { adaptedTo, describeProblem, partsOfKind, pathsOf } from '../common/guards.ts';

interface Blade {
  readonly lines: readonly Path[];
  readonly strokes: readonly IndexedStroke[];
  readonly points: readonly Position[];
  readonly tolerance: number;
}

function linePieces(part: Part, { strokes, points, tolerance }: Blade): readonly Part[] | Refusal {
  const [line] = part.paths;
  const stations: Station[] = [];
  for (const stroke of strokes) {
    const meetings = stroke.meetings(line);
    if (!meetings) return tooTangled();
    for (const { onPath, followsBefore, followsAfter } of meetings) {
      if (!followsBefore && !followsAfter) stations.push(onPath);
    }
  }
  for (const point of points) {
    forEachSegment(line, (segment) => {
      const vertex = [segment.start, segment.arc?.middle].find((p) => p && distance(p, point) <= tolerance);
      if (vertex) stations.push(stationOn(segment, vertex, tolerance));
    });
  }
  if (stations.length === 0) return [part];
  return cutAt(line, stations, tolerance).map((path) => ({ kind: 'line', paths: [path] }));
}

function facesWithin(part: Part, lines: readonly Path[]): readonly Part[] | Refusal {
  return fromSides([...ringStrokes([part], 0), ...lines.map((path) => ({ path }))], (sides) => {
    const pieces = regions(sides, ([winding]) => winding > 0, true);
    if (pieces.length < 2) return [part];
    return pieces.every((piece) => areValid([piece])) ? orientedLike(pieces, part) : undefined;
  });
}

function polygonPieces(part: Part, { lines, tolerance }: Blade): readonly Part[] | Refusal {
  const box = growBox(pathBox(part.paths[0]), tolerance);
  const near = lines.filter((line) => boxesIntersect(box, pathBox(line)));
  if (near.length === 0) return [part];
  const problem = validityProblem(fromParts([part], 'XY'));
  if (problem) return refuse('invalid_geometry.split', { problem: describeProblem(problem) });
  return facesWithin(part, near);
}

/** For each part its pieces, of which an untouched part has one. */
function piecesByPart(geometry: Geometry, given: Geometry): (readonly Part[])[] | Refusal {
  if (given.parts.length === 0 || partsOfKind(given, 'polygon').length > 0) {
    return refuse('wrong_geometry_kind.blade');
  }
  const drawn = adaptedTo(geometry, given);
  const tolerance = toleranceFor([...pathsOf(drawn), ...pathsOf(geometry)]);
  const lines = partsOfKind(drawn, 'line').map(({ paths }) => paths[0]);
  const blade: Blade = {
    lines,
    strokes: partsOfKind(geometry, 'line').length ? lines.map((line) => new IndexedStroke(line, tolerance)) : [],
    points: partsOfKind(drawn, 'point').map(({ paths }) => paths[0].points[0]),
    tolerance,
  };
  const result: (readonly Part[])[] = [];
  for (const part of geometry.parts) {
    const pieces = part.kind === 'polygon' ? polygonPieces(part, blade) : linePieces(part, blade);
    if (isRefusal(pieces)) return pieces;
    result.push(pieces.length > 1 ? pieces : [part]);
  }
  if (result.some((pieces) => pieces.length > 1)) return result;
  return refuse('nothing_cut');
}

/**
 * One geometry for each piece, and one that holds all untouched parts; the largest comes first. `blade` is a line, or
 * a point on a vertex of a line. Pieces share their cut points bit for bit, and keep their arcs.
 */
export function splitFeatures(geometry: Geometry, blade: Geometry): Geometry[] | Refusal {
  const byPart = piecesByPart(geometry, blade);
  if (isRefusal(byPart)) return byPart;
  const untouched = byPart.filter((pieces) => pieces.length === 1).flat();
  const groups = byPart.flatMap((pieces) => (pieces.length > 1 ? pieces.map((piece) => [piece]) : []));
  return (untouched.length ? [...groups, untouched] : groups)
    .map((parts) => fromParts(parts, geometry.layout, geometry.type))
    .map((piece) => ({ piece, size: area(piece) || length(piece) }))
    .sort((a, b) => b.size - a.size)
    .map(({ piece }) => piece);
}

/** The pieces of `splitFeatures` as parts of one geometry. Polygon parts then share edges, which is not valid. */
export function splitParts(geometry: Geometry, blade: Geometry): Geometry | Refusal {
  const byPart = piecesByPart(geometry, blade);
  return isRefusal(byPart) ? byPart : toMulti(fromParts(byPart.flat(), geometry.layout, geometry.type));
}
