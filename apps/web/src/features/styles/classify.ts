import type { FieldValues } from '@metes/api/query';
import type { Kind } from '@metes/geometry';
import type { MapSymbol, StyleClass } from '@metes/model';
import { channelsOf, colourFrom } from '../../ui/colours.ts';

export const RAMPS: Record<string, readonly string[]> = {
  Blues: ['#e3eefa', '#6aa8dd', '#123f7d'],
  Greens: ['#e8f5e0', '#72bd78', '#11552b'],
  Heat: ['#fff1b8', '#f79040', '#a31621'],
  'Blue to red': ['#2a6bb3', '#f4f1e8', '#bd2b34'],
};

const GOLDEN_DEGREES = 137.508;

/** Neighbours in the list are far apart in hue, however many there are. */
function categoryColour(index: number): string {
  const hue = (205 + index * GOLDEN_DEGREES) / 30;
  const lightness = [0.58, 0.48, 0.68][Math.floor(index / 8) % 3];
  const reach = 0.55 * Math.min(lightness, 1 - lightness);
  return colourFrom(
    [0, 8, 4].map(
      (start) =>
        255 * (lightness - reach * Math.max(-1, Math.min(((start + hue) % 12) - 3, 9 - ((start + hue) % 12), 1))),
    ),
  );
}

function rampColour(ramp: readonly string[], share: number): string {
  const at = share * (ramp.length - 1);
  const from = channelsOf(ramp[Math.floor(at)]);
  const to = channelsOf(ramp[Math.ceil(at)]);
  return colourFrom([0, 1, 2].map((channel) => from[channel] + (to[channel] - from[channel]) * (at % 1)));
}

/** A class colours the stroke of a line, and the fill of anything else. */
export function colourKey(kind: Kind | null): 'stroke' | 'fill' {
  return kind === 'line' ? 'stroke' : 'fill';
}

function symbolOf(kind: Kind | null, colour: string): MapSymbol {
  return { [colourKey(kind)]: kind === 'polygon' ? `${colour}c0` : colour };
}

export function categories({ values }: FieldValues, kind: Kind | null): StyleClass[] {
  return values.map(({ value }, index) => ({ value, symbol: symbolOf(kind, categoryColour(index)) }));
}

/** `quantiles` holds the least value, each hundredth, and the greatest. */
export function grades(
  quantiles: readonly number[],
  options: { count: number; even: boolean; ramp: string; kind: Kind | null },
): StyleClass[] {
  const { count, even, ramp, kind } = options;
  const least = quantiles[0];
  const most = quantiles[quantiles.length - 1];
  const limit = (step: number): number => {
    if (step === 0 || step === count) return step === 0 ? least : most;
    return even
      ? Number((least + ((most - least) * step) / count).toPrecision(12))
      : quantiles[Math.round(((quantiles.length - 1) * step) / count)];
  };
  const limits = [...new Set(Array.from({ length: count + 1 }, (_, step) => limit(step)))];
  const ranges = limits.length === 1 ? [[least, most]] : limits.slice(1).map((max, at) => [limits[at], max]);
  return ranges.map(([min, max], at) => ({
    min,
    max,
    symbol: symbolOf(kind, rampColour(RAMPS[ramp], at / Math.max(1, ranges.length - 1))),
  }));
}
