import type { Technique } from '@metes/editor';
import { interpolate, type Position } from '@metes/geometry';
import { numberOption } from '../options.ts';
import { across, along, around, figure, towards } from './figure.ts';

const SIDES = numberOption('polygon-sides', 'Sides', 6, { min: 3, max: 1000, integer: true });

/** `layOut` gives the centre, then the first corners, counter-clockwise. */
function regular(
  steps: readonly string[],
  layOut: (a: Position, b: Position, halfAngle: number) => Position[],
): Technique {
  return {
    whole: true,
    steps,
    options: [SIDES],
    dimensions: ([a, b], span) => `Side ${span(a, b)}`,
    draw(picks, settings) {
      const count = settings.option(SIDES);
      const [center, ...known] = layOut(picks[0].map, picks[1].map, Math.PI / count);
      const spoke = towards(center, known[0]);
      return figure([...known, ...around(center, spoke, across(spoke), count).slice(known.length)], picks);
    },
  };
}

export const POLYGON_FROM_2_POINTS = regular(['a corner', 'the next corner'], (a, b, halfAngle) => [
  along(interpolate(a, b, 0.5), across(towards(a, b)), 0.5 / Math.tan(halfAngle)),
  a,
  b,
]);

export const POLYGON_FROM_CENTER_AND_SIDE = regular(
  ['the centre', 'the middle of a side'],
  (center, middle, halfAngle) => [center, along(middle, across(towards(center, middle)), Math.tan(halfAngle))],
);

export const POLYGON_FROM_CENTER_AND_CORNER = regular(['the centre', 'a corner'], (center, corner) => [center, corner]);
