import type { Driver, SceneLayer } from '@metes/editor/driver';
import type { Position } from '@metes/geometry';
import { EAST_SQUARE, layerOf, SQUARE } from './drive.ts';

type Step = (user: Driver) => Driver;

/** One way to use a command from start to finish, which the contract test runs, cancels and forbids. */
export interface Gesture {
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
  /^(toggle-editing|save-.*|roll-back.*|cancel-.*-layers|copy-features|undo|redo|pan|(de)?select.*|vertex-range|snap.*|topological|avoid-overlap.*|tracing|cad.*)$/;
