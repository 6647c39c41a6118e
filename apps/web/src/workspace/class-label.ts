import { formatValue, type StyleClass } from '@metes/model';

export function classLabel({ label, value, min, max }: StyleClass): string {
  const figure = (number: number | undefined): string =>
    number?.toLocaleString('en', { maximumSignificantDigits: 6 }) ?? '…';
  return (
    label ??
    (min === undefined && max === undefined ? formatValue(value ?? null) || 'Empty' : `${figure(min)} – ${figure(max)}`)
  );
}
