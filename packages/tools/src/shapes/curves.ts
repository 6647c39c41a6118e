import { MAP_UNITS, type Technique } from '@metes/editor';
import { arcByRadius, type Position, vertexAt } from '@metes/geometry';
import { isRefusal } from '@metes/refusals';
import { numberOption } from '../options.ts';
import { asPlaced } from './figure.ts';

const ARC_RADIUS = numberOption('arc-radius', 'Radius', 10, { min: 0, unit: MAP_UNITS });

const STREAM_SPACING = numberOption('stream-spacing', 'Spacing', 8, { min: 1, max: 200, unit: 'px' });

export const ARC: Technique = {
  steps: ['a point on the arc', 'the end of the arc'],
  draw: (points) => ({ points, arcs: [1] }),
};

export const ARC_BY_RADIUS: Technique = {
  steps: ['the end of the arc', 'near the arc that you mean'],
  options: [ARC_RADIUS],
  lastChooses: true,
  draw([start, end, near], settings) {
    const arc = arcByRadius(start.map, end.map, settings.option(ARC_RADIUS), near.map);
    if (isRefusal(arc)) return arc;
    return { points: [start, ...asPlaced([vertexAt(arc, 1) as Position], [start, end]), end], arcs: [1] };
  },
};

export const STREAM: Technique = {
  steps: ['the next point'],
  streamPixels: STREAM_SPACING,
  options: [STREAM_SPACING],
  draw: (points) => ({ points }),
};
