import type { DigitizingSettings, MarkerRole, ShapeRole, SnapKind } from '@metes/editor';
import { withOpacity } from '../ui/colours.ts';

export interface Look {
  readonly stroke?: string;
  readonly pixels?: number;
  readonly dash?: number[];
  readonly fill?: string;
  /** A light edge, which keeps it visible on any map. */
  readonly halo?: boolean;
}

/** Strokes within the square from -1 to 1, each as x, y, x, y and so on. */
type Glyph = 'circle' | readonly (readonly number[])[];

export interface MarkerLook extends Look {
  readonly glyph: Glyph;
  readonly radiusPixels: number;
}

const BLUE = '#2f7df6';
const GREEN = '#12a150';
const ORANGE = '#ffa94d';

const PLUS: Glyph = [
  [-1, 0, 1, 0],
  [0, -1, 0, 1],
];
const CROSS: Glyph = [
  [-1, -1, 1, 1],
  [-1, 1, 1, -1],
];
const SQUARE: Glyph = [[-1, -1, 1, -1, 1, 1, -1, 1, -1, -1]];

const SNAP_GLYPHS: Record<SnapKind, Glyph> = {
  vertex: SQUARE,
  segment: [[-1, -1, 1, -1, -1, 1, 1, 1, -1, -1]],
  intersection: CROSS,
  midpoint: [[0, -1.2, 1.1, 0.8, -1.1, 0.8, 0, -1.2]],
  centroid: 'circle',
  lineEnd: [[0, -1.3, 1.3, 0, 0, 1.3, -1.3, 0, 0, -1.3]],
  area: [[-1.2, 0, -0.6, -1, 0.6, -1, 1.2, 0, 0.6, 1, -0.6, 1, -1.2, 0]],
  grid: PLUS,
};

export function shapeLook(
  role: ShapeRole,
  { lineColor, linePixels, fillColor, fillOpacity }: DigitizingSettings,
): Look {
  const looks: Record<ShapeRole, Look> = {
    rubberBand: { stroke: lineColor, pixels: linePixels, fill: withOpacity(fillColor, fillOpacity) },
    preview: { stroke: BLUE, pixels: 2, fill: withOpacity(BLUE, 0.15) },
    highlight: { stroke: withOpacity(lineColor, 0.7), pixels: 1.5, fill: withOpacity(lineColor, 0.06) },
    reference: { stroke: withOpacity(ORANGE, 0.85), pixels: 6 },
    guide: { stroke: BLUE, pixels: 1.25, dash: [3, 4] },
    box: { stroke: BLUE, pixels: 1, dash: [5, 3], fill: withOpacity(BLUE, 0.1) },
    grid: { stroke: '#7d879c4d', pixels: 1 },
  };
  return looks[role];
}

export function markerLook(role: MarkerRole, { lineColor, markerStyle, markerPixels }: DigitizingSettings): MarkerLook {
  const radiusPixels = markerPixels / 2;
  const dot = { glyph: 'circle', stroke: lineColor, pixels: 1.5, fill: '#fff' } as const;
  const looks: Record<MarkerRole, MarkerLook> = {
    vertex:
      markerStyle === 'cross'
        ? { glyph: CROSS, radiusPixels, stroke: lineColor, pixels: 1.25 }
        : {
            glyph: 'circle',
            radiusPixels,
            stroke: withOpacity(lineColor, 0.55),
            pixels: 1,
            fill: withOpacity(lineColor, 0.25),
          },
    featureVertex: { ...dot, radiusPixels: radiusPixels + 0.5 },
    hoveredVertex: { ...dot, radiusPixels: radiusPixels + 4, pixels: 2, fill: withOpacity(lineColor, 0.3), halo: true },
    selectedVertex: { ...dot, radiusPixels: radiusPixels + 2, stroke: '#fff', fill: BLUE },
    virtualVertex: { glyph: PLUS, radiusPixels: 5, stroke: lineColor, pixels: 2, halo: true },
    sketchVertex: { ...dot, radiusPixels: 3.5 },
    constructionPoint: { glyph: CROSS, radiusPixels: 4, stroke: BLUE, pixels: 1.5, halo: true },
    target: { glyph: PLUS, radiusPixels: 9, stroke: GREEN, pixels: 2, halo: true },
  };
  return looks[role];
}

export function snapLook(kind: SnapKind, { snapColor }: DigitizingSettings): MarkerLook {
  return { glyph: SNAP_GLYPHS[kind], radiusPixels: 6, stroke: snapColor, pixels: 2, halo: true };
}
