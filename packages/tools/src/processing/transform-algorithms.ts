import type { Stores } from '@metes/editor';
import { layerLayout, type ToolOption } from '@metes/editor';
import { positionJson } from '@metes/edits/tools/arguments';
import { centroid, hasM, hasZ, type Position, scale, setM, setZ } from '@metes/geometry';
import type { Layer } from '@metes/model';
import { layerUnit } from '../layer-units.ts';
import { choiceOption, inUnit, numberOption } from '../options.ts';
import { type Algorithm, ANY_KIND, byTool } from './algorithm.ts';

const DX = numberOption('translate-x', 'Offset in x', 0);
const DY = numberOption('translate-y', 'Offset in y', 0);
const ANGLE = numberOption('process-rotate-angle', 'Rotation, clockwise', 0, { unit: '°' });
const FACTOR_X = numberOption('scale-x', 'Factor in x', 1);
const FACTOR_Y = numberOption('scale-y', 'Factor in y', 1);
const ANCHOR = choiceOption('process-anchor', 'Anchor', { centroid: 'The centroid of each feature', point: 'A point' });
const ANCHOR_X = numberOption('process-anchor-x', 'Anchor x', 0);
const ANCHOR_Y = numberOption('process-anchor-y', 'Anchor y', 0);

function anchorOf({ settings }: Stores<'settings'>): Position | null {
  return settings.option(ANCHOR) === 'point' ? [settings.option(ANCHOR_X), settings.option(ANCHOR_Y)] : null;
}

function anchorOptions(editor: Stores<'project' | 'settings'>, layer: Layer): ToolOption[] {
  return [ANCHOR, ...(anchorOf(editor) ? inUnit(layerUnit(editor, layer), ANCHOR_X, ANCHOR_Y) : [])];
}

function setting(ordinate: 'Z' | 'M', icon: string, has: typeof hasZ, set: typeof setZ): Algorithm {
  const value = numberOption(`set-${ordinate}`, `${ordinate} value`, 0);
  return {
    id: `set-${ordinate.toLowerCase()}`,
    name: `Set ${ordinate} value`,
    icon,
    about: `Gives every vertex the same ${ordinate}.`,
    fits: (layer) => has(layerLayout(layer)),
    options: () => [value],
    start: ({ settings }) => ({ change: (geometry) => set(geometry, settings.option(value)) }),
  };
}

export const TRANSFORM_ALGORITHMS: readonly Algorithm[] = [
  {
    id: 'translate',
    name: 'Translate',
    keepsVertices: true,
    icon: 'move',
    about: 'Moves each feature by the same offset.',
    fits: ANY_KIND,
    options: (editor, layer) => inUnit(layerUnit(editor, layer), DX, DY),
    start: (editor, layer) =>
      byTool(editor, layer, 'translate', {
        dx: editor.settings.option(DX),
        dy: editor.settings.option(DY),
        allowInvalid: true,
      }),
  },
  {
    id: 'rotate',
    name: 'Rotate',
    keepsVertices: true,
    icon: 'rotate-cw',
    about: 'Turns each feature about its centroid, or all about one point.',
    fits: ANY_KIND,
    options: (editor, layer) => [ANGLE, ...anchorOptions(editor, layer)],
    start(editor, layer) {
      const anchor = anchorOf(editor);
      const about = anchor ? { center: positionJson(anchor) } : { separately: true };
      return byTool(editor, layer, 'rotate', {
        angle: editor.settings.option(ANGLE),
        ...about,
        plane: 'ground',
        allowInvalid: true,
      });
    },
  },
  {
    id: 'scale',
    name: 'Scale',
    keepsVertices: true,
    icon: 'scaling',
    about: 'Stretches each feature from its centroid, or all from one point. A negative factor mirrors.',
    fits: ANY_KIND,
    options: (editor, layer) => [FACTOR_X, FACTOR_Y, ...anchorOptions(editor, layer)],
    start: (editor) => ({
      change(geometry) {
        const factors = [editor.settings.option(FACTOR_X), editor.settings.option(FACTOR_Y)] as const;
        return factors.includes(0) ? null : scale(geometry, factors, anchorOf(editor) ?? centroid(geometry));
      },
    }),
  },
  setting('Z', 'mountain', hasZ, setZ),
  setting('M', 'milestone', hasM, setM),
];
