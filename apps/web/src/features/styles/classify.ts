import type { FieldValues } from '@metes/api/query';
import type { Kind } from '@metes/geometry';
import type { Grading, LayerStyle, MapSymbol, StyleClass } from '@metes/model';
import { equalValues } from '@metes/model';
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

/** New classes of an area are as see-through as those that it has. */
function symbolOf(kind: Kind | null, colour: string, { classes }: LayerStyle): MapSymbol {
  const opacity = classes?.[0]?.symbol[colourKey(kind)]?.slice(7) ?? (kind === 'polygon' ? 'c0' : '');
  return { [colourKey(kind)]: colour + opacity };
}

function colourOf({ symbol }: StyleClass, kind: Kind | null): string | undefined {
  return symbol[colourKey(kind)]?.slice(0, 7).toLowerCase();
}

/** The classes that `style` has stay as they are. Each value without one gets one, in a colour that none has. */
export function categories({ values }: FieldValues, style: LayerStyle, kind: Kind | null): StyleClass[] {
  const classes = [...(style.classes ?? [])];
  const used = new Set(classes.map((each) => colourOf(each, kind)));
  let index = 0;
  for (const { value } of values) {
    if (classes.some((each) => equalValues(each.value ?? null, value))) continue;
    while (used.has(categoryColour(index))) index++;
    classes.push({ value, symbol: symbolOf(kind, categoryColour(index++), style) });
  }
  return classes;
}

type Range = Pick<StyleClass, 'min' | 'max'>;

/** `quantiles` holds the least value, each hundredth, and the greatest. */
export function rangesOf(quantiles: readonly number[], { count, method }: Grading): Range[] {
  const least = quantiles[0];
  const most = quantiles[quantiles.length - 1];
  const limit = (step: number): number => {
    if (step === 0 || step === count) return step === 0 ? least : most;
    return method === 'even'
      ? Number((least + ((most - least) * step) / count).toPrecision(12))
      : quantiles[Math.round(((quantiles.length - 1) * step) / count)];
  };
  const limits = [...new Set(Array.from({ length: count + 1 }, (_, step) => limit(step)))];
  return limits.length === 1
    ? [{ min: least, max: most }]
    : limits.slice(1).map((max, at) => ({ min: limits[at], max }));
}

function gradeColour(ramp: string, at: number, count: number): string {
  return rampColour(Object.hasOwn(RAMPS, ramp) ? RAMPS[ramp] : RAMPS.Blues, at / Math.max(1, count - 1));
}

/** Whether the ramp gave the class its colour, also if classes were removed since. */
function isFromRamp(each: StyleClass, kind: Kind | null, ramp: string, counts: readonly number[]): boolean {
  const colours = counts.flatMap((count) => Array.from({ length: count }, (_, at) => gradeColour(ramp, at, count)));
  return colours.includes(colourOf(each, kind) ?? '');
}

/** How the classes were made. A style that does not say is read off its classes. */
export function gradingOf({ grading, classes = [] }: LayerStyle, kind: Kind | null): Grading {
  if (grading) return grading;
  const count = classes.length || 5;
  const widths = classes.map(({ min = Number.NaN, max = Number.NaN }) => max - min);
  const isEven = widths.length > 1 && widths.every((width) => Math.abs(width - widths[0]) <= 1e-6 * widths[0]);
  const fit = (ramp: string): number => classes.filter((each) => isFromRamp(each, kind, ramp, [count])).length;
  const [ramp] = Object.keys(RAMPS).sort((a, b) => fit(b) - fit(a));
  return { count, method: isEven ? 'even' : 'quantile', ramp };
}

function middleOf({ min, max }: Range): number {
  return ((min ?? max ?? 0) + (max ?? min ?? 0)) / 2;
}

/** What the user has set on a class, as opposed to what classifying gave it. */
function handSetOf(each: StyleClass, style: LayerStyle, kind: Kind | null): Omit<StyleClass, 'min' | 'max'> {
  const { ramp, count } = gradingOf(style, kind);
  const { min: _min, max: _max, ...looks } = each;
  if (!isFromRamp(each, kind, ramp, [count, style.classes?.length ?? count])) return looks;
  const { [colourKey(kind)]: _colour, ...symbol } = each.symbol;
  return { ...looks, symbol };
}

/**
 * A class for each range. What was set by hand on a class of `style` stays: in its place while there are as many
 * classes, and otherwise on the nearest class that has nothing of the kind yet.
 */
export function grades(ranges: readonly Range[], ramp: string, style: LayerStyle, kind: Kind | null): StyleClass[] {
  const { classes = [] } = style;
  const kept = new Map<number, Omit<StyleClass, 'min' | 'max'>>();
  for (const [at, each] of classes.entries()) {
    const handSet = handSetOf(each, style, kind);
    if (!handSet.label && !handSet.hidden && Object.keys(handSet.symbol).length === 0) continue;
    const distance = (place: number): number => Math.abs(middleOf(ranges[place]) - middleOf(each));
    const free = [...ranges.keys()].filter((place) => !kept.has(place)).sort((a, b) => distance(a) - distance(b));
    if (free.length > 0) kept.set(classes.length === ranges.length ? at : free[0], handSet);
  }
  return ranges.map(({ min, max }, at) => ({
    ...kept.get(at),
    min,
    max,
    symbol: { ...symbolOf(kind, gradeColour(ramp, at, ranges.length), style), ...kept.get(at)?.symbol },
  }));
}
