import Flatbush from 'flatbush';
import RBush, { type BBox } from 'rbush';
import type { Box } from '../core/geometry.ts';

const FEWEST_PACKED = 1000;

/** A packed tree, which is several times quicker to build, and a growing one for what was added since. */
export class ShapeTree<Shape extends BBox> {
  private readonly growing = new RBush<Shape>();
  private packed: { readonly tree: Flatbush; readonly shapes: readonly Shape[] } | null = null;
  private pending: Shape[] = [];
  private changesSincePacking = 0;
  /** Removed shapes stay in the trees until the next packing, so each hit is looked up in `live`. */
  private readonly live: { has(shape: Shape): boolean; all(): Shape[] };

  constructor(live: ShapeTree<Shape>['live']) {
    this.live = live;
  }

  /** Nothing is built until the next search. */
  add(shape: Shape): void {
    this.pending.push(shape);
    this.noteChange();
  }

  noteChange(): void {
    this.changesSincePacking++;
  }

  search([minX, minY, maxX, maxY]: Box): Shape[] {
    if (this.changesSincePacking > Math.max(FEWEST_PACKED, (this.packed?.shapes.length ?? 0) / 2)) this.pack();
    else if (this.pending.length > 0) this.growing.load(this.pending.splice(0));
    const found = this.growing.search({ minX, minY, maxX, maxY });
    if (this.packed)
      for (const at of this.packed.tree.search(minX, minY, maxX, maxY)) found.push(this.packed.shapes[at]);
    return this.changesSincePacking > 0 ? found.filter(this.live.has) : found;
  }

  private pack(): void {
    const shapes = this.live.all();
    this.packed = shapes.length > 0 ? { shapes, tree: new Flatbush(shapes.length) } : null;
    for (const { minX, minY, maxX, maxY } of shapes) this.packed?.tree.add(minX, minY, maxX, maxY);
    this.packed?.tree.finish();
    this.growing.clear();
    this.pending = [];
    this.changesSincePacking = 0;
  }
}
