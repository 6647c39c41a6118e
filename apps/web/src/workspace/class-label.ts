import type { Layer } from '@metes/model';
import { type StyleClass, shownProperty } from '@metes/model';

export function classLabel({ label, value, min, max }: StyleClass, layer: Layer, field = layer.style?.field): string {
  const figure = (number: number | undefined): string =>
    number?.toLocaleString('en', { maximumSignificantDigits: 6 }) ?? '…';
  return (
    label ??
    (min === undefined && max === undefined
      ? shownProperty(layer, field, value ?? null) || 'Empty'
      : `${figure(min)} – ${figure(max)}`)
  );
}
