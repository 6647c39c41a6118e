import type { Editor, ToolOption } from '@metes/editor';
import type { Outcome } from '@metes/edits/feature-changes';
import { throughPlane } from '@metes/edits/plane';
import { centroid, type Geometry, type Kind, type Refusal } from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import { planeOf } from '../layer-units.ts';
import { holds } from '../requirements.ts';

/** One run of an algorithm, with its parameters read. */
export interface Processor {
  /** Loads what `change` needs for these features. */
  prepare?(features: readonly Feature[]): Promise<void>;
  /** Null if nothing would be left. */
  change(geometry: Geometry, feature: Feature): Outcome;
}

/** It changes features one by one, and keeps the layer's fields and geometry type. */
export interface Algorithm {
  readonly id: string;
  readonly name: string;
  readonly icon: string;
  /** A sentence. */
  readonly about: string;
  fits(layer: Layer): boolean;
  /** Without any it runs at once. */
  options?(editor: Editor, layer: Layer): readonly ToolOption[];
  start(editor: Editor, layer: Layer): Processor;
}

export function forKinds(...kinds: readonly Kind[]): Algorithm['fits'] {
  return (layer) => holds(layer, ...kinds);
}

export const ANY_KIND = forKinds('point', 'line', 'polygon');

/** Runs `change` in metres if the layer is in degrees. */
export function onGround(
  editor: Editor,
  layer: Layer,
  change: (flat: Geometry) => Geometry | null | Refusal,
): Processor {
  return { change: (geometry) => throughPlane(planeOf(editor, layer, centroid(geometry)), geometry, change) };
}
