import type { Placed, Technique } from '@metes/editor';
import { distance, interpolate, type Position } from '@metes/geometry';
import { numberOption } from '../options.ts';
import { across, around, figure, towards, type Vector } from './figure.ts';

const SEGMENTS = numberOption('ellipse-segments', 'Segments per quarter', 18, { min: 2, max: 360, integer: true });

type Axes = readonly [center: Position, first: Vector, second: Vector];

/** No geometry type holds an ellipse, so it is made of chords. */
function ellipse(steps: readonly string[], axesOf: (...places: Position[]) => Axes): Technique {
  return {
    whole: true,
    steps,
    options: [SEGMENTS],
    dimensions(rim, span) {
      const quarter = (rim.length - 1) / 4;
      return `${span(rim[0], rim[2 * quarter])} × ${span(rim[quarter], rim[3 * quarter])}`;
    },
    draw: (picks: readonly Placed[], settings) =>
      figure(around(...axesOf(...picks.map(({ map }) => map)), 4 * settings.option(SEGMENTS)), picks),
  };
}

function inBox(center: Position, corner: Position): Axes {
  return [center, [Math.abs(corner[0] - center[0]), 0], [0, Math.abs(corner[1] - center[1])]];
}

export const ELLIPSE_FROM_CENTER_AND_2_POINTS: Technique = {
  fromFirst: true,
  ...ellipse(
    ['the centre', 'the end of one axis', 'as far from the centre as the other axis reaches'],
    (center, end, other) => [
      center,
      towards(center, end),
      across(towards(center, end), distance(center, other) / distance(center, end)),
    ],
  ),
};

export const ELLIPSE_FROM_CENTER = ellipse(['the centre', 'a corner of the box around the ellipse'], inBox);

export const ELLIPSE_FROM_EXTENT = ellipse(['a corner of the box around the ellipse', 'the opposite corner'], (a, b) =>
  inBox(interpolate(a, b, 0.5), b),
);

export const ELLIPSE_FROM_FOCI = ellipse(['one focus', 'the other focus', 'a point on the ellipse'], (a, b, rim) => {
  const center = interpolate(a, b, 0.5);
  const focal = distance(center, b);
  const major = (distance(a, rim) + distance(b, rim)) / 2;
  return [
    center,
    towards(center, b, major / focal),
    across(towards(center, b), Math.sqrt(major ** 2 - focal ** 2) / focal),
  ];
});
