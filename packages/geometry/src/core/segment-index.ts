import Flatbush from 'flatbush';
import { boxesIntersect } from './box.ts';
import type { Box } from './geometry.ts';
import { type Segment, segmentBox } from './segment.ts';

/** Up to this many boxes, looking at each is quicker than building a tree. */
const SCAN_LIMIT = 24;

/** Finds the items whose box meets a box. */
export type BoxSearch<T> = (box: Box) => T[];

export function indexBoxes<T>(items: readonly T[], boxOfItem: (item: T) => Box): BoxSearch<T> {
  if (items.length <= SCAN_LIMIT) {
    const boxes = items.map(boxOfItem);
    return (box) => items.filter((_, i) => boxesIntersect(boxes[i], box));
  }
  const tree = new Flatbush(items.length);
  for (const item of items) {
    const box = boxOfItem(item);
    tree.add(box[0], box[1], box[2], box[3]);
  }
  tree.finish();
  return (box) => tree.search(box[0], box[1], box[2], box[3]).map((i) => items[i]);
}

export function indexSegments<T extends Segment>(segments: readonly T[]): BoxSearch<T> {
  return indexBoxes(segments, segmentBox);
}
