import { MAP_UNITS, type Placed, type Sketch, type Technique } from '@metes/editor';
import { arcThrough, type Circle, circle, distance, type Position, type Tangent } from '@metes/geometry';
import { isRefusal, type Refusal } from '@metes/refusals';
import { numberOption } from '../options.ts';
import { across, along, around, figure, towards } from './figure.ts';

const RADIUS = numberOption('circle-radius', 'Radius', 5, { min: 0, unit: MAP_UNITS });

const CIRCLE: Pick<Technique, 'whole' | 'dimensions'> = {
  whole: true,
  dimensions: ([a, b, c], span) => `Radius ${span(arcThrough(a, b, c)?.center ?? a, a)}`,
};

/** Two half circles, the first from `start`, which is on the rim. */
function ring(
  found: Circle | Refusal,
  picks: readonly Placed[],
  start?: Position,
  opposite?: Position,
): Sketch | Refusal {
  if (isRefusal(found)) return found;
  const spoke = start ? towards(found.center, start) : ([found.radius, 0] as const);
  const [first, left, far, right] = around(found.center, spoke, across(spoke), 4);
  return figure([start ?? first, left, opposite ?? far, right], picks, [1, 3]);
}

const places = (picks: readonly Placed[]): Position[] => picks.map(({ map }) => map);

const tangents = (picks: readonly Placed[]): Tangent[] =>
  picks.flatMap(({ segment }) => (segment ? [[segment.start, segment.end]] : []));

export const CIRCLE_FROM_2_POINTS: Technique = {
  ...CIRCLE,
  steps: ['one end of the diameter', 'the other end of the diameter'],
  draw: (picks) => ring(circle({ method: '2points', points: places(picks) }), picks, picks[0].map, picks[1].map),
};

export const CIRCLE_FROM_3_POINTS: Technique = {
  ...CIRCLE,
  steps: ['a point on the circle', 'a second point on the circle', 'a third point on the circle'],
  draw(picks) {
    const [a, b, c] = places(picks);
    const found = circle({ method: '3points', points: [a, b, c] });
    if (isRefusal(found)) return found;
    const turn = Math.sign(arcThrough(a, b, c)?.sweep ?? 1);
    return figure(
      [a, b, c, along(found.center, across(towards(a, c)), (turn * found.radius) / distance(a, c))],
      picks,
      [1, 3],
    );
  },
};

export const CIRCLE_FROM_CENTER: Technique = {
  ...CIRCLE,
  steps: ['the centre', 'a point on the circle'],
  draw: (picks) => ring(circle({ method: 'centerPoint', points: places(picks) }), picks, picks[1].map),
};

export const CIRCLE_FROM_3_TANGENTS: Technique = {
  ...CIRCLE,
  steps: ['a segment that the circle touches', 'a second segment', 'a third segment'],
  segmentSteps: 3,
  draw: (picks) => ring(circle({ method: '3tangents', tangents: tangents(picks), near: picks[0].map }), []),
};

export const CIRCLE_FROM_2_TANGENTS: Technique = {
  ...CIRCLE,
  steps: ['a segment that the circle touches', 'a second segment', 'near the centre that you mean'],
  segmentSteps: 2,
  options: [RADIUS],
  draw: ([a, b, near], settings) =>
    ring(
      circle({
        method: '2tangentsRadius',
        tangents: tangents([a, b]),
        radius: settings.option(RADIUS),
        near: near.map,
      }),
      [],
    ),
};
