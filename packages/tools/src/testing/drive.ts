import { Driver, type Scene, type SceneLayer } from '@metes/editor/driver';
import { COMMANDS } from '../index.ts';

export const SQUARE = 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))';
/** Shares the east side of `SQUARE`. */
export const EAST_SQUARE = 'POLYGON ((10 0, 20 0, 20 10, 10 10, 10 0))';

export function drive(layers: Scene['layers'], scene: Omit<Scene, 'layers'> = {}): Driver {
  return new Driver(COMMANDS, { layers, ...scene });
}

export function layerOf(geometryType: string, ...features: NonNullable<SceneLayer['features']>): SceneLayer {
  return { geometryType, features };
}
