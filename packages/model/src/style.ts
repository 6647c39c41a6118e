import { equalValues, type Properties, propertyOf, type Value } from './value.ts';

export const MARKER_SHAPES = ['circle', 'square', 'triangle', 'arrow'] as const;

/** Colours are `#rrggbb` or `#rrggbbaa`. */
export interface MapSymbol {
  readonly fill?: string;
  readonly stroke?: string;
  readonly strokePixels?: number;
  readonly marker?: (typeof MARKER_SHAPES)[number];
  readonly markerPixels?: number;
}

/** Takes the features whose field equals `value` or, in a graduated style, lies from `min` up to `max`. */
export interface StyleClass {
  readonly label?: string;
  readonly value?: Value;
  readonly min?: number;
  readonly max?: number;
  /** Laid over the style's own symbol. */
  readonly symbol: MapSymbol;
  readonly hidden?: boolean;
}

/** How the classes of a graduated style were made. It has no effect on drawing. */
export interface Grading {
  readonly count: number;
  readonly method: 'quantile' | 'even';
  /** The name of a colour ramp. */
  readonly ramp: string;
}

export interface LayerStyle {
  readonly type: 'single' | 'categorized' | 'graduated';
  /** Also draws the features that no class takes. */
  readonly symbol: MapSymbol;
  /** The field that picks the class. */
  readonly field?: string;
  readonly classes?: readonly StyleClass[];
  readonly grading?: Grading;
  readonly labelField?: string;
  /** Degrees clockwise. */
  readonly rotationField?: string;
  /** Text like "4,-2": pixels right and down. */
  readonly offsetField?: string;
}

/** The index of the class that draws a feature, or -1 if none takes it. */
export function classIndexOf(style: LayerStyle, properties: Properties): number {
  if (style.type === 'single' || style.field === undefined || !style.classes) return -1;
  const value = propertyOf(properties, style.field);
  if (style.type === 'categorized') return style.classes.findIndex((each) => equalValues(each.value ?? null, value));
  if (value === null) return -1;
  const number = Number(value);
  return style.classes.findIndex(({ min = -Infinity, max = Infinity }) => number >= min && number <= max);
}

export function isHiddenByStyle(style: LayerStyle | null, properties: Properties): boolean {
  return style?.classes?.[classIndexOf(style, properties)]?.hidden === true;
}
