import {
  buffer,
  convexHull,
  densify,
  mapPaths,
  orthogonalize,
  reversePath,
  type SimplifyMethod,
} from '@metes/geometry';
import { groundUnit, layerUnit } from '../layer-units.ts';
import {
  choiceOption,
  inUnit,
  joinOptions,
  joinStyle,
  numberOption,
  SIMPLIFY_METHODS,
  SMOOTH_ITERATIONS,
  SMOOTH_OFFSET,
  smoothing,
} from '../options.ts';
import { type Algorithm, byTool, forKinds, onGround } from './algorithm.ts';

const DISTANCE = numberOption('buffer-distance', 'Distance', 10);
const METHOD = choiceOption('process-simplify-method', 'Method', SIMPLIFY_METHODS);
const TOLERANCE = numberOption('process-simplify-tolerance', 'Tolerance', 1, { min: 0 });
const DENSIFY_BY = choiceOption('densify-by', 'Densify by', { count: 'Count', interval: 'Interval' });
const COUNT = numberOption('densify-count', 'Vertices to add to each segment', 1, { min: 1, integer: true });
const INTERVAL = numberOption('densify-interval', 'Interval', 1, { min: 1e-6 });
const SQUARENESS = numberOption('orthogonalize-angle', 'Angle tolerance', 15, { min: 0, max: 45, unit: '°' });

export const SHAPE_ALGORITHMS: readonly Algorithm[] = [
  {
    id: 'buffer',
    name: 'Buffer',
    icon: 'circle-dot-dashed',
    about: 'Grows each polygon by a distance, or shrinks it by a negative one.',
    fits: forKinds('polygon'),
    options: (editor, layer) => [...inUnit(groundUnit(editor, layer), DISTANCE), ...joinOptions(editor)],
    start: (editor, layer) =>
      onGround(editor, layer, (flat) => buffer(flat, editor.settings.option(DISTANCE), joinStyle(editor))),
  },
  {
    id: 'simplify',
    name: 'Simplify',
    icon: 'activity',
    about: 'Removes the vertices that matter less than a tolerance.',
    fits: forKinds('line', 'polygon'),
    options: (editor, layer) => [METHOD, ...inUnit(groundUnit(editor, layer), TOLERANCE)],
    start: (editor, layer) =>
      byTool(editor, layer, 'simplify', {
        method: editor.settings.option(METHOD) as SimplifyMethod,
        tolerance: editor.settings.option(TOLERANCE),
        plane: 'ground',
      }),
  },
  {
    id: 'smooth',
    name: 'Smooth',
    icon: 'spline',
    about: 'Rounds corners by cutting them off, again with each iteration.',
    fits: forKinds('line', 'polygon'),
    options: () => [SMOOTH_ITERATIONS, SMOOTH_OFFSET],
    start: (editor, layer) => byTool(editor, layer, 'smooth', smoothing(editor)),
  },
  {
    id: 'densify',
    name: 'Densify',
    icon: 'git-commit-horizontal',
    about: 'Divides each segment evenly by new vertices.',
    fits: forKinds('line', 'polygon'),
    options: (editor, layer) => [
      DENSIFY_BY,
      ...(editor.settings.option(DENSIFY_BY) === 'count' ? [COUNT] : inUnit(layerUnit(editor, layer), INTERVAL)),
    ],
    start: ({ settings }) => ({
      change: (geometry) =>
        densify(
          geometry,
          settings.option(DENSIFY_BY) === 'count'
            ? { count: settings.option(COUNT) }
            : { interval: settings.option(INTERVAL) },
        ),
    }),
  },
  {
    id: 'orthogonalize',
    name: 'Orthogonalize',
    icon: 'square',
    about: 'Makes corners that are nearly square or straight exactly so.',
    fits: forKinds('line', 'polygon'),
    options: () => [SQUARENESS],
    start: (editor, layer) =>
      onGround(editor, layer, (flat) => orthogonalize(flat, editor.settings.option(SQUARENESS))),
  },
  {
    id: 'convex-hull',
    name: 'Convex hull',
    icon: 'pentagon',
    about: 'Replaces each feature by the smallest convex polygon around it.',
    fits: forKinds('polygon'),
    start: () => ({
      change(geometry) {
        const hull = convexHull(geometry);
        return hull?.type === 'POLYGON' ? hull : null;
      },
    }),
  },
  {
    id: 'reverse',
    name: 'Reverse line direction',
    icon: 'arrow-left-right',
    about: 'Makes each line run the other way.',
    fits: forKinds('line'),
    start: () => ({
      change: (geometry) => mapPaths(geometry, (path, { kind }) => (kind === 'line' ? reversePath(path) : path)),
    }),
  },
];
