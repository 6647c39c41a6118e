import type { Refusal } from '@metes/refusals';
import { isRefusal } from '@metes/refusals';
import { unionOfBoxes } from '../../core/box.ts';
import type { Part } from '../../core/geometry.ts';
import { indexBoxes } from '../../core/segment-index.ts';
import { pathBox } from '../../measure/measure.ts';
import type { Stroke } from '../../planar/graph.ts';
import { ringStrokes } from '../../planar/regions.ts';
import { fill } from './fill.ts';

/** Shapes whose boxes each meet more than this many others lie in a heap, and not side by side. */
const MOST_NEIGHBOURS = 24;

function isHeap(shapes: readonly (readonly Stroke[])[]): boolean {
  if (shapes.length <= MOST_NEIGHBOURS) return false;
  const boxes = shapes.map((strokes) => strokes.map(({ path }) => pathBox(path)).reduce(unionOfBoxes));
  const search = indexBoxes(boxes, (box) => box);
  let budget = MOST_NEIGHBOURS * boxes.length;
  return boxes.some((box) => {
    budget -= search(box).length;
    return budget < 0;
  });
}

function covered(strokes: readonly Stroke[]): Part[] | Refusal {
  return fill(strokes, ([first]) => first > 0);
}

function inHalves(shapes: readonly (readonly Stroke[])[]): Part[] | Refusal {
  const middle = shapes.length >> 1;
  const first = unite(shapes.slice(0, middle));
  if (isRefusal(first)) return first;
  const second = unite(shapes.slice(middle));
  return isRefusal(second) ? second : covered(ringStrokes([...first, ...second], 0));
}

/**
 * The valid polygons that cover what the outlines of any of `shapes` wind around. A heap is united in halves, as most
 * of its crossings lie within it and then need never be found.
 */
export function unite(given: readonly (readonly Stroke[])[]): Part[] | Refusal {
  const shapes = given.filter((strokes) => strokes.length > 0);
  if (isHeap(shapes)) return inHalves(shapes);
  const whole = covered(shapes.flat());
  return isRefusal(whole) && shapes.length > 2 ? inHalves(shapes) : whole;
}

/** `parts` if they lie side by side, and otherwise their union, which has fewer crossings to find. */
export function unheaped(parts: readonly Part[]): readonly Part[] | Refusal {
  const shapes = parts.map((part) => ringStrokes([part], 0));
  return isHeap(shapes) ? inHalves(shapes) : parts;
}
