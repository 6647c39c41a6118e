import { CAD_FIELDS, type CadField, type Editor, type OptionValue } from '@metes/editor';
import { Driver, type Scene, type SceneLayer } from '@metes/editor/driver';
import type { Position } from '@metes/geometry';
import { area, formatWkt } from '@metes/geometry';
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

/** The vertices of a feature of a layer, by default the last of the active layer. */
export function verticesOf(user: Driver, layerId?: string, nth = -1): Position[] {
  return (
    user
      .features(layerId)
      .at(nth)
      ?.geometry?.parts.flatMap(({ paths }) => paths.flatMap(({ points }) => points)) ?? []
  );
}

/** To the micrometre, for comparing what trigonometry gave. */
export function rounded(positions: readonly Position[]): number[][] {
  return positions.map((position) => position.map((value) => Math.round(value * 1e6) / 1e6 + 0));
}

/** Types values into the Advanced Digitizing panel. */
export function lock(values: Partial<Record<CadField, number>>): (editor: Editor) => void {
  return ({ cad }) => {
    cad.enabled.value = true;
    for (const field of CAD_FIELDS) if (values[field] !== undefined) cad.change(field, { value: values[field] });
  };
}

export function setOption(label: string, value: OptionValue): (editor: Editor) => void {
  return ({ display, settings }) => {
    const option = display.options.value.find((each) => each.label === label);
    if (!option) throw new Error(`The tool has no option "${label}".`);
    settings.setOption(option, value);
  };
}

/** Draws a path and finishes it. */
export function draw(user: Driver, ...places: readonly Position[]): Driver {
  return user.clicks(...places).rightClick();
}

/** Types a number on the map, and presses Enter. */
export function enter(user: Driver, text: string): Driver {
  return [...text, 'Enter'].reduce((typist, key) => typist.key(key), user);
}

export function areas(user: Driver, layerId?: string): number[] {
  return user.features(layerId).map(({ geometry }) => (geometry ? Math.round(area(geometry) * 1e6) / 1e6 : 0));
}

/** The geometries of the preview, as WKT. */
export function previewed(user: Driver): string[] {
  return user.overlays('preview').flatMap((each) => (each.type === 'shape' ? formatWkt(each.geometry) : []));
}
