import { type Kind, kindOf, parseTypeName } from '@metes/geometry';
import type { Layer, LayerStyle, MapSymbol } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { hashOf } from '../ui/colours.ts';

const COLOURS = ['#3f7fbf', '#3f9b6d', '#b5763a', '#8a6bbd', '#bf5b6b', '#2f97a3', '#8f8f35'];

/** Null for a plain table, and for a layer of mixed types. */
export function kindOfLayer({ geometryType }: Layer): Kind | null {
  const name = parseTypeName(geometryType ?? 'GEOMETRY');
  return isRefusal(name) ? null : kindOf(name.type);
}

/** The layer's own style, with whatever it leaves open filled in. */
export function styleOf(layer: Layer): LayerStyle & { readonly symbol: Required<MapSymbol> } {
  const colour = COLOURS[hashOf(layer.id) % COLOURS.length];
  const kind = kindOfLayer(layer);
  const symbol = {
    fill: kind === 'point' ? colour : `${colour}47`,
    stroke: kind === 'point' ? '#ffffff' : colour,
    strokePixels: kind === 'line' ? 2 : 1.2,
    marker: 'circle',
    markerPixels: 10,
    ...layer.style?.symbol,
  } as const;
  return { type: 'single', ...layer.style, symbol };
}
