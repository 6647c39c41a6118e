import { boxAround, boxContains } from '../core/box.ts';
import type { Box, Geometry, Position } from '../core/geometry.ts';
import { pathSegments, type Segment } from '../core/segment.ts';
import { type BoxSearch, indexSegments } from '../core/segment-index.ts';
import { pathSegmentsIn } from '../core/segments-in-box.ts';
import { forEachPath } from '../core/vertices.ts';
import { centroid } from '../measure/measure.ts';

const MOST_SCANNED = 64;

export interface ShapeVertex {
  readonly position: Position;
  readonly index: number;
}

interface Details {
  /** Holds a point as a segment without length, so that one search finds everything. */
  readonly search: BoxSearch<Segment>;
  readonly points: ReadonlySet<Segment>;
  readonly lineEnds: ReadonlySet<number>;
}

function detailsOf(geometry: Geometry): Details {
  const segments: Segment[] = [];
  const points = new Set<Segment>();
  const lineEnds = new Set<number>();
  forEachPath(geometry, (path, index, { kind }) => {
    for (const segment of pathSegments(path, index)) segments.push(segment);
    if (kind === 'point') points.add({ start: path.points[0], end: path.points[0], arc: null, index });
    if (kind === 'line') lineEnds.add(index).add(index + path.points.length - 1);
  });
  return { search: indexSegments(segments.concat([...points])), points, lineEnds };
}

/** One geometry in a snap index, shaped as RBush wants it. Nothing but its box is worked out until it is asked for. */
export class IndexedShape<Key> {
  readonly key: Key;
  readonly geometry: Geometry;
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
  private knownDetails: Details | undefined;
  private knownCentroid: Position | null | undefined;

  constructor(key: Key, geometry: Geometry, box: Box) {
    this.key = key;
    this.geometry = geometry;
    this.minX = box[0];
    this.minY = box[1];
    this.maxX = box[2];
    this.maxY = box[3];
  }

  private get details(): Details {
    this.knownDetails ??= detailsOf(this.geometry);
    return this.knownDetails;
  }

  /** The vertices, if it is one short path without arcs. Scanning such a shape is quicker than indexing it. */
  private get plainPoints(): readonly Position[] | null {
    const { parts } = this.geometry;
    const path = parts[0].paths[0];
    const isPlain = parts.length === 1 && parts[0].paths.length === 1 && !path.arcs?.length;
    return isPlain && path.points.length <= MOST_SCANNED ? path.points : null;
  }

  get centroid(): Position | null {
    this.knownCentroid ??= centroid(this.geometry);
    return this.knownCentroid;
  }

  isLineEnd(index: number): boolean {
    return this.details.lineEnds.has(index);
  }

  /** Those whose box meets `box`. The same segment is always the same object. */
  segmentsIn(box: Box): Segment[] {
    const { search, points } = this.details;
    return points.size ? search(box).filter((segment) => !points.has(segment)) : search(box);
  }

  /** Those whose box comes within `reach` of `p`, maybe as new objects. */
  segmentsNear(p: Position, reach: number): Segment[] {
    const box = boxAround(p, reach);
    return this.plainPoints ? pathSegmentsIn(this.geometry.parts[0].paths[0], box) : this.segmentsIn(box);
  }

  /** In the order of their indices. */
  verticesIn(box: Box): ShapeVertex[] {
    const points = this.plainPoints;
    if (points) {
      const inside: ShapeVertex[] = [];
      for (let index = 0; index < points.length; index++)
        if (boxContains(box, points[index])) inside.push({ position: points[index], index });
      return inside;
    }
    const found = new Map<number, Position>();
    for (const segment of this.details.search(box)) {
      const { start, end, arc, index } = segment;
      const own = this.details.points.has(segment) ? [start] : [start, ...(arc ? [arc.middle] : []), end];
      for (const [i, position] of own.entries()) if (boxContains(box, position)) found.set(index + i, position);
    }
    return Array.from(found, ([index, position]) => ({ index, position })).sort((a, b) => a.index - b.index);
  }
}
