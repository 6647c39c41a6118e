import { boxAround } from '../core/box.ts';
import type { Box, Geometry, Position } from '../core/geometry.ts';
import type { Segment } from '../core/segment.ts';
import { bounds } from '../measure/measure.ts';
import { IndexedShape, type ShapeVertex } from './indexed-shape.ts';
import { ShapeTree } from './shape-tree.ts';
import { bestSnap, type SnapMatch, type SnapOptions } from './snap.ts';

export interface SegmentHit<Key> {
  readonly key: Key;
  readonly geometry: Geometry;
  readonly segment: Segment;
}

interface VertexHit<Key> extends ShapeVertex {
  readonly key: Key;
}

/** Geometries by key, for snapping, picking and tracing. Keys compare as in a `Map`. */
export class SnapIndex<Key = string> {
  private readonly shapes = new Map<Key, IndexedShape<Key>>();
  private readonly tree = new ShapeTree<IndexedShape<Key>>({
    has: (shape) => this.shapes.get(shape.key) === shape,
    all: () => [...this.shapes.values()],
  });
  private changeCount = 0;

  constructor(entries: Iterable<readonly [Key, Geometry]> = []) {
    for (const [key, geometry] of entries) this.set(key, geometry);
  }

  /** Grows with every change. */
  get version(): number {
    return this.changeCount;
  }

  get(key: Key): Geometry | undefined {
    return this.shapes.get(key)?.geometry;
  }

  /** Adds or replaces. `null` or an empty geometry deletes. */
  set(key: Key, geometry: Geometry | null): void {
    const old = this.get(key);
    if (old === geometry) return;
    if (old) this.delete(key);
    const box = geometry && bounds(geometry);
    if (!geometry || !box) return;
    const shape = new IndexedShape(key, geometry, box);
    this.shapes.set(key, shape);
    this.tree.add(shape);
    this.changeCount++;
  }

  delete(key: Key): void {
    if (!this.shapes.delete(key)) return;
    this.tree.noteChange();
    this.changeCount++;
  }

  /** The keys of the geometries whose bounds meet `box`. */
  keysIn(box: Box, filter?: (key: Key) => boolean): Key[] {
    return this.shapesIn(box, filter).map((shape) => shape.key);
  }

  /** The segments whose bounds meet `box`. */
  segmentsIn(box: Box, filter?: (key: Key) => boolean): SegmentHit<Key>[] {
    return this.shapesIn(box, filter).flatMap((shape) =>
      shape.segmentsIn(box).map((segment) => ({ key: shape.key, geometry: shape.geometry, segment })),
    );
  }

  /** The vertices in `box`. A ring's start is listed twice, as its closing vertex has an index too. */
  verticesIn(box: Box, filter?: (key: Key) => boolean): VertexHit<Key>[] {
    return this.shapesIn(box, filter).flatMap((shape) =>
      shape.verticesIn(box).map((vertex) => ({ key: shape.key, ...vertex })),
    );
  }

  /** The best match within the tolerance, ranked as `compareSnaps` says. */
  snap(cursor: Position, options: SnapOptions<Key>): SnapMatch<Key> | null {
    return bestSnap(this.shapesIn(boxAround(cursor, options.tolerance), options.filter), cursor, options);
  }

  private shapesIn(box: Box, filter?: (key: Key) => boolean): IndexedShape<Key>[] {
    const shapes = this.tree.search(box);
    return filter ? shapes.filter((shape) => filter(shape.key)) : shapes;
  }
}
