import { type Box, boxesIntersect, unionOfAllBoxes } from '@metes/geometry';

const MOST_BOXES = 64;

function subtract(box: Box, hole: Box): Box[] {
  if (!boxesIntersect(box, hole)) return [box];
  const [left, bottom, right, top] = box;
  const innerLeft = Math.max(left, hole[0]);
  const innerRight = Math.min(right, hole[2]);
  const rest: Box[] = [];
  if (left < hole[0]) rest.push([left, bottom, hole[0], top]);
  if (right > hole[2]) rest.push([hole[2], bottom, right, top]);
  if (bottom < hole[1]) rest.push([innerLeft, bottom, innerRight, hole[1]]);
  if (top > hole[3]) rest.push([innerLeft, hole[3], innerRight, top]);
  return rest;
}

/** The area in which every feature of a layer is loaded. It may forget, which only costs another read. */
export class Coverage {
  #boxes: Box[] = [];

  add(box: Box): void {
    this.#boxes = [...this.#boxes.filter((old) => subtract(old, box).length > 0), box].slice(-MOST_BOXES);
  }

  meets(box: Box): boolean {
    return this.#boxes.some((covered) => boxesIntersect(covered, box));
  }

  /** One box around all of `box` that is not covered, or null if all is. */
  missing(box: Box): Box | null {
    const rest = this.#boxes.reduce((pieces, hole) => pieces.flatMap((piece) => subtract(piece, hole)), [box]);
    return unionOfAllBoxes(rest);
  }
}
