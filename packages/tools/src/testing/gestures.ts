import type { Driver, SceneLayer } from '@metes/editor/driver';
import type { Position } from '@metes/geometry';
import { PROCESSING_COMMANDS } from '../processing/processing-commands.ts';
import { EAST_SQUARE, layerOf, SQUARE } from './drive.ts';

type Step = (user: Driver) => Driver;

/** One way to use a command from start to finish, which the contract test runs, cancels and forbids. */
interface Gesture {
  readonly layer?: SceneLayer;
  /** What must be done before the command is run, such as selecting. */
  readonly before?: Step;
  /** What the user does after that. Only the last step may change anything. */
  readonly steps: readonly Step[];
}

export const DEFAULT_LAYER = layerOf('POLYGON', SQUARE, EAST_SQUARE);

const finish: Step = (user) => user.rightClick();
const selectSquare: Step = (user) => user.click(5, 5);
const clicks = (...places: Position[]): Step[] => places.map((place) => (user) => user.clicks(place));
const two: Gesture = { steps: clicks([0, 20], [4, 23]) };
const three: Gesture = { steps: clicks([0, 20], [4, 21], [3, 25]) };
const path: Gesture = { steps: [...three.steps, finish] };
const corner: Gesture = { steps: clicks([0, 0], [-2, -1]) };

const stroke = (...places: Position[]): Gesture => ({ steps: [...clicks(...places), finish] });
const selectBoth: Step = (user) => selectSquare(user).click(15, 5, { shift: true });
const lines = layerOf('LINESTRING', 'LINESTRING (0 0, 10 0)', 'LINESTRING (15 -5, 15 5)');
const multi = layerOf('MULTIPOLYGON', 'MULTIPOLYGON (((0 0, 10 0, 10 10, 0 10, 0 0), (1 1, 1 4, 4 1, 1 1)))');
const symbols: Gesture = {
  layer: {
    ...layerOf('POINT', 'POINT (0 0)'),
    fields: [
      { name: 'angle', type: 'integer' },
      { name: 'shift', type: 'text' },
    ],
    style: { type: 'single', symbol: {}, rotationField: 'angle', offsetField: 'shift' },
  },
  steps: clicks([0, 0], [1, 1]),
};

const UNTIDY =
  'MULTIPOLYGON ZM (((0 0 1 1, 5 0.4 1 1, 5 0.4 1 1, 10 0 1 1, 10.3 10 1 1, 0 10 1 1, 0 0 1 1), (1 1 1 1, 1 4 1 1, 4 1 1 1, 1 1 1 1)), ((20 0 1 1, 30 0 1 1, 30 9 1 1, 20 0 1 1)))';
const PARAMETERS = { 'translate-x': 1, 'process-rotate-angle': 30, 'scale-x': 2 };
/** Any algorithm changes something here. */
const processing = (
  layer = layerOf('MULTIPOLYGON ZM', UNTIDY, 'MULTIPOLYGON ZM (((-0.5 0 1 1, -9 0 1 1, -9 9 1 1, -0.5 0 1 1)))'),
): Gesture => ({
  layer,
  before: (user) => user.step(({ settings }) => settings.setDigitizing({ toolOptions: PARAMETERS })),
  steps: [],
});

/** By command id, for every command that edits. */
export const GESTURES: Readonly<Record<string, Gesture>> = {
  'add-point': { layer: layerOf('POINT'), steps: clicks([1, 1]) },
  'add-line': { ...path, layer: layerOf('LINESTRING') },
  'add-polygon': path,
  'add-feature': path,
  'add-record': { layer: { geometryType: null }, steps: [] },
  segments: path,
  arc: path,
  'arc-radius': path,
  stream: {
    steps: [
      (user) =>
        user.drag([
          [0, 20],
          [4, 21],
          [3, 25],
        ]),
      finish,
    ],
  },
  'circle-2-points': two,
  'circle-3-points': three,
  'circle-center': two,
  'circle-3-tangents': { steps: clicks([3, 0], [0, 3], [3, 10]) },
  'circle-2-tangents': { steps: clicks([3, 0], [0, 3], [-4, -4]) },
  'rectangle-extent': two,
  'rectangle-center': two,
  'rectangle-distance': three,
  'rectangle-projected': three,
  'ellipse-center-2-points': three,
  'ellipse-center': two,
  'ellipse-extent': two,
  'ellipse-foci': three,
  'regular-2-points': two,
  'regular-center-side': two,
  'regular-center-corner': two,
  'vertex-tool': corner,
  'vertex-tool-all': corner,
  ...Object.fromEntries(PROCESSING_COMMANDS.map(({ id }) => [id, processing()])),
  'process-clean-coverage': processing(layerOf('POLYGON', SQUARE, 'POLYGON ((10.1 0, 20 0, 20 9, 9.9 9, 10.1 0))')),
  'process-reverse': processing(lines),
  'process-fix': processing(layerOf('POLYGON', 'POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))')),
  move: corner,
  'copy-move': corner,
  rotate: corner,
  scale: corner,
  'copy-along': { ...path, before: selectSquare },
  'rotate-symbols': symbols,
  'offset-symbols': symbols,
  'split-features': stroke([3, -1], [3, 11]),
  'split-parts': { ...stroke([6, -1], [6, 11]), layer: multi },
  reshape: stroke([-1, 3], [3, 3], [3, -1]),
  'merge-features': { before: selectBoth, steps: [] },
  'merge-attributes': {
    layer: { ...DEFAULT_LAYER, fields: [{ name: 'name', type: 'text' }] },
    before: (user) => selectBoth(user).answer({ name: 'Mill' }),
    steps: [],
  },
  'offset-curve': { steps: clicks([0, 5], [-2, 5]) },
  'trim-extend': { layer: lines, steps: clicks([15, 3], [9, 0]) },
  chamfer: corner,
  fillet: corner,
  simplify: {
    layer: layerOf('LINESTRING', 'LINESTRING (0 0, 5 0.01, 10 0)'),
    steps: [...clicks([2, 0]), (user) => user.key('Enter')],
  },
  'add-ring': stroke([2, 2], [6, 2], [6, 6]),
  'fill-ring': stroke([2, 2], [6, 2], [6, 6]),
  'delete-ring': { layer: multi, steps: clicks([2, 2]) },
  'add-part': { ...path, layer: multi, before: selectSquare },
  'delete-part': { layer: multi, steps: clicks([5, 5]) },
  'reverse-line': { layer: lines, steps: clicks([5, 0]) },
  'delete-selected': { before: selectSquare, steps: [] },
  'cut-features': { before: selectSquare, steps: [] },
  'paste-features': {
    before: (user) => user.step(({ host }) => host.writeClipboard('POLYGON ((20 0, 30 0, 30 10, 20 0))')),
    steps: [],
  },
  'multi-edit': {
    layer: { ...DEFAULT_LAYER, fields: [{ name: 'name', type: 'text' }] },
    before: (user) => selectSquare(user).answer({ name: 'Mill' }),
    steps: [],
  },
  'edit-attributes': {
    layer: { ...DEFAULT_LAYER, fields: [{ name: 'name', type: 'text' }] },
    before: (user) => selectSquare(user).answer({ name: 'Mill' }),
    steps: [],
  },
};

/** The commands that make no edit of their own. */
export const NOT_EDITING =
  /^(toggle-editing|save-.*|roll-back.*|cancel-.*-layers|copy-features.*|undo|redo|pan|(de)?select.*|vertex-range|snap.*|topological|avoid-overlap.*|tracing|measure-.*|cad.*)$/;
