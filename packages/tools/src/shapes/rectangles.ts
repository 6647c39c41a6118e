import type { Placed, Sketch, Technique } from '@metes/editor';
import { distance, type Position, side } from '@metes/geometry';
import type { Refusal } from '@metes/refusals';
import { across, along, figure, towards } from './figure.ts';

const RECTANGLE: Pick<Technique, 'whole' | 'dimensions'> = {
  whole: true,
  dimensions: ([a, b, c], span) => `${span(a, b)} × ${span(b, c)}`,
};

function upright(a: Position, c: Position, picks: readonly Placed[]): Sketch | Refusal {
  return figure([a, [c[0], a[1]], c, [a[0], c[1]]], picks);
}

/** On the side between the first two picks; a positive `depth` is to its left. */
function onSide(picks: readonly Placed[], depth: number): Sketch | Refusal {
  const a = picks[0].map;
  const b = picks[1].map;
  const out = across(towards(a, b), depth / distance(a, b));
  return figure([a, b, along(b, out), along(a, out)], picks);
}

export const RECTANGLE_FROM_EXTENT: Technique = {
  ...RECTANGLE,
  steps: ['a corner', 'the opposite corner'],
  draw: (picks) => upright(picks[0].map, picks[1].map, picks),
};

export const RECTANGLE_FROM_CENTER: Technique = {
  ...RECTANGLE,
  steps: ['the centre', 'a corner'],
  draw: ([center, corner]) => upright(corner.map, along(center.map, towards(corner.map, center.map)), [center, corner]),
};

export const RECTANGLE_BY_DISTANCE: Technique = {
  ...RECTANGLE,
  steps: ['a corner', 'the next corner', 'as far from that corner as the rectangle is deep'],
  draw: ([a, b, c]) => onSide([a, b, c], Math.sign(side(a.map, b.map, c.map)) * distance(b.map, c.map)),
};

export const RECTANGLE_BY_PROJECTION: Technique = {
  ...RECTANGLE,
  steps: ['a corner', 'the next corner', 'a point in line with the opposite side'],
  draw: ([a, b, c]) => onSide([a, b, c], side(a.map, b.map, c.map) / distance(a.map, b.map)),
};
