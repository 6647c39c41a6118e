import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { fromParts, withParts } from '../../core/construct.ts';
import type { Geometry, Part, Path } from '../../core/geometry.ts';
import { fillMeasures } from '../../core/measures.ts';
import { joinPaths, reversePath, withEnds } from '../../core/path.ts';
import { isClosed, samePlace } from '../../core/position.ts';
import { endOf, isSameStation, type Station, startOf, stretch } from '../../core/stations.ts';
import { toleranceFor } from '../../intersect/contact.ts';
import { IndexedStroke, type Meeting } from '../../intersect/meetings.ts';
import { pathBox, pathLength, signedArea } from '../../measure/measure.ts';
import { tooTangled } from '../../planar/graph.ts';
import { ringSurrounds } from '../../planar/ring-locator.ts';
import { isValid } from '../../validity/validity.ts';
import { adaptedTo, pathsOf } from '../common/guards.ts';
import { keepingClear } from '../common/touches.ts';

interface Met {
  readonly path: Path;
  readonly meetings: readonly Meeting[];
}

/** The ways to put the stroke into the path, best first. Where it starts or ends along the path, that is left out. */
function replacements({ path, meetings }: Met, stroke: IndexedStroke): Path[] {
  const first = meetings.find(({ followsAfter }) => !followsAfter);
  const last = meetings.findLast(({ followsBefore }) => !followsBefore);
  if (!first || !last || first.onStroke.at >= last.onStroke.at) return [];
  if (samePlace(first.onPath.position, last.onPath.position)) return [];
  const drawn = stretch(stroke.path, first.onStroke, last.onStroke);
  const bridge = fillMeasures(withEnds(drawn, first.onPath.position, last.onPath.position));
  const isForward = first.onPath.at < last.onPath.at;
  const [from, to] = isForward ? [first.onPath, last.onPath] : [last.onPath, first.onPath];
  const along = isForward ? bridge : reversePath(bridge);
  const outer = joinPaths([stretch(path, startOf(path), from), along, stretch(path, to, endOf(path))]);
  if (!isClosed(path.points)) return [outer];
  const inner = joinPaths([stretch(path, from, to), reversePath(along)]);
  return pathLength(inner) > pathLength(outer) ? [inner, outer] : [outer, inner];
}

function extended({ path, meetings }: Met, stroke: IndexedStroke): Path | undefined {
  if (meetings.length !== 1 || isClosed(path.points)) return undefined;
  const [{ onPath, onStroke }] = meetings;
  const endAt = (line: Path, station: Station): Station | undefined =>
    [startOf(line), endOf(line)].find((end) => isSameStation(line, end, station, 0));
  const joint = endAt(path, onPath);
  const tip = endAt(stroke.path, onStroke);
  if (!joint || !tip) return undefined;
  const away = tip.at === 0 ? stroke.path : reversePath(stroke.path);
  const tail = fillMeasures(withEnds(away, joint.position, away.points[away.points.length - 1]));
  return joinPaths(joint.at === 0 ? [reversePath(tail), path] : [path, tail]);
}

function isSimpleRing(ring: Path): boolean {
  return isValid(fromParts([{ kind: 'polygon', paths: [ring] }], 'XY'));
}

/** A stroke that crosses the longer side on its way takes the shorter one, unless that loses most of the area. */
function chosenRing(old: Path, [longer, shorter]: readonly Path[], crossesOften: boolean): Path {
  const size = signedArea(old);
  const swaps = crossesOften && !isSimpleRing(longer) && signedArea(shorter) / size > 0.5 && isSimpleRing(shorter);
  const ring = swaps ? shorter : longer;

  return signedArea(ring) * size < 0 ? reversePath(ring) : ring;
}

function reshapePart(part: Part, stroke: IndexedStroke): Part | Refusal {
  const touched: Met[] = [];
  for (const path of part.paths) {
    const meetings = stroke.meetings(path);
    if (!meetings) return tooTangled();
    if (meetings.length > 0) touched.push({ path, meetings });
  }
  if (touched.length === 0) return part;
  if (touched.length > 1) return refuse('several_rings');
  const [met] = touched;
  const options = replacements(met, stroke);
  if (part.kind === 'line') {
    const path = options[0] ?? extended(met, stroke);
    return path ? { ...part, paths: [path] } : part;
  }
  if (options.length < 2) return part;
  const ring = chosenRing(met.path, options, met.meetings.length > 2);
  const [shell, ...holes] = part.paths;
  const surrounds = ringSurrounds(ring);
  if (met.path === shell) return { ...part, paths: [ring, ...holes.filter(surrounds)] };
  const kept = holes.filter((hole) => hole === met.path || !surrounds(hole));
  return { ...part, paths: [shell, ...kept.map((hole) => (hole === met.path ? ring : hole))] };
}

/**
 * Replaces the stretch between the first and last place where `line` meets a line or ring; a ring keeps its longer
 * side. Meeting a line only at one of its ends extends it. A Z or M that `line` lacks is interpolated.
 */
export function reshape(geometry: Geometry, line: Geometry): Geometry | Refusal {
  if (line.parts.length !== 1 || line.parts[0].kind !== 'line') return refuse('wrong_geometry_kind.reshape');
  const [drawn] = pathsOf(adaptedTo(geometry, line));
  const stroke = new IndexedStroke(drawn, toleranceFor([drawn, ...pathsOf(geometry)]));
  const parts: Part[] = [];
  for (const part of geometry.parts) {
    const reshaped = reshapePart(part, stroke);
    if (isRefusal(reshaped)) return reshaped;
    parts.push(reshaped);
  }
  if (parts.every((part, i) => part === geometry.parts[i])) {
    return refuse('too_few_crossings.outline');
  }
  return keepingClear(geometry, withParts(geometry, parts), pathBox(drawn), 'invalid_result.stretch');
}
