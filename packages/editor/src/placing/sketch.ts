import {
  closePath,
  fromParts,
  type Geometry,
  isCurvedType,
  layoutOf,
  offsetCurve,
  type Path,
  type Position,
  parseTypeName,
  pathChords,
  positionWithLayout,
  withXY,
} from '@metes/geometry';
import { acrossSeam, crossingOf, type Layer } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import type { Stores } from '../editor.ts';
import { flat, layerLayout, measuresOf, type Placed, vertexIn } from './placed.ts';

/** A path of placed points. `arcs` lists the arc middles, as in a `Path`. */
export interface Sketch {
  readonly points: readonly Placed[];
  readonly arcs?: readonly number[];
}

/** What one click adds. It starts where the leg before it ends; the first leg is a lone point. */
export interface Leg extends Sketch {
  /** In map units to the left, for a traced leg. */
  readonly offset?: number;
}

export function mapPath({ points, arcs }: Sketch): Path {
  return { points: points.map(({ map }) => map), ...(arcs?.length ? { arcs } : {}) };
}

/** Each joint is taken from the later of two, if that one was offset. */
function chain(legs: readonly Leg[]): Sketch {
  const points: Placed[] = [];
  const arcs: number[] = [];
  for (const leg of legs) {
    const joint = points.pop();
    for (const middle of leg.arcs ?? []) arcs.push(points.length + middle);
    points.push(joint && !leg.offset ? joint : leg.points[0]);
    for (let i = 1; i < leg.points.length; i++) points.push(leg.points[i]);
  }
  return { points, arcs };
}

function shifted(run: Sketch, offset: number): Leg | Refusal {
  const layout = layoutOf(
    run.points.every(({ z }) => z !== undefined),
    run.points.every(({ m }) => m !== undefined),
  );
  const points = run.points.map((placed) => positionWithLayout(placed.map, 'XY', layout, placed));
  const line = offsetCurve(fromParts([{ kind: 'line', paths: [{ ...mapPath(run), points }] }], layout), offset, {
    join: 'mitre',
  });
  if (isRefusal(line)) return line;
  if (line.parts.length !== 1) return refuse('offset_breaks.sketch');
  const [path] = line.parts[0].paths;
  return { points: path.points.map((p) => ({ map: flat(p), ...measuresOf(p, layout) })), arcs: path.arcs, offset };
}

/** Legs that were traced one after another are offset together, so that the corners between them are true. */
export function joinLegs(legs: readonly Leg[]): Sketch | Refusal {
  const runs: Leg[] = [];
  for (let from = 0, to = 1; from < legs.length; from = to++) {
    const { offset } = legs[from];
    while (offset && legs[to]?.offset === offset) to++;
    const run = offset ? shifted(chain(legs.slice(from, to)), offset) : legs[from];
    if (isRefusal(run)) return run;
    runs.push(run);
  }
  return chain(runs);
}

function holdsArcsFromMap({ project }: Stores<'project'>, { crs, geometryType }: Layer): boolean {
  if (crs === null || crs === project.mapCrs.value) return true;
  const name = parseTypeName(geometryType ?? '');
  const inDegrees = project.crs(crs).geographic || project.crs(project.mapCrs.value).geographic;
  return !inDegrees && !isRefusal(name) && isCurvedType(name.type);
}

/** In the layer's CRS and dimensions. An arc that would not be round there is cut into chords on the map. */
export function sketchGeometry(
  editor: Stores<'project' | 'settings'>,
  layer: Layer,
  sketch: Sketch,
  kind: 'line' | 'polygon',
  interpolates = false,
): Geometry {
  const unknown = interpolates ? Number.NaN : undefined;
  const vertices = sketch.points.map((placed) =>
    vertexIn(editor, layer, { ...placed, z: placed.z ?? unknown, m: placed.m ?? unknown }),
  );
  const onMap = (i: number): Position => withXY(vertices[i], sketch.points[i].map[0], sketch.points[i].map[1]);
  const middles = new Set(sketch.arcs);
  const round = holdsArcsFromMap(editor, layer);
  const points: Position[] = [];
  const arcs: number[] = [];
  for (const [i, vertex] of vertices.entries()) {
    if (!middles.has(i)) points.push(vertex);
    else if (round || sketch.points[i].traced) arcs.push(points.push(vertex) - 1);
    else {
      const chords = pathChords({ points: [onMap(i - 1), onMap(i), onMap(i + 1)], arcs: [1] });
      points.push(...chords.slice(1, -1).map(editor.project.fromMap(layer)));
    }
  }
  const shapeOf = (path: Path): Geometry =>
    fromParts([{ kind, paths: [kind === 'polygon' ? closed(path) : path] }], layerLayout(layer));
  const plain = shapeOf(arcs.length > 0 ? { points, arcs } : { points });
  const drawn = shapeOf({ points: vertices.map((_, i) => onMap(i)), arcs: sketch.arcs });
  return acrossSeam(drawn, plain, editor.project.fromMap(layer), crossingOf(layer)) ?? plain;
}

/** The closing vertex repeats the first one's Z and M too. */
function closed(path: Path): Path {
  const ring = closePath(path);
  return { ...ring, points: ring.points.with(-1, ring.points[0]) };
}
