import { entriesOf, flag, numberIn, oneOf, record, someOf } from './schema.ts';

export const SNAP_TARGETS = ['vertex', 'segment', 'midpoint', 'centroid', 'lineEnd', 'area'] as const;
export type SnapTarget = (typeof SNAP_TARGETS)[number];
export type SnapKind = SnapTarget | 'intersection' | 'grid';

export type Unit = 'pixels' | 'mapUnits';
export const readUnit = oneOf<Unit>(['pixels', 'mapUnits']);

export interface SnapRule {
  readonly targets: readonly SnapTarget[];
  readonly tolerance: number;
  readonly unit: Unit;
}

/** Scale denominators between which snapping works; 0 leaves that end open. */
export interface ScaleRange {
  readonly minScale: number;
  readonly maxScale: number;
}

export interface LayerSnapping extends SnapRule, ScaleRange {
  readonly enabled: boolean;
  readonly avoidOverlap: boolean;
}

/** Snapping and topology, kept per project. */
export interface SnappingSettings extends SnapRule, ScaleRange {
  readonly enabled: boolean;
  readonly mode: 'allLayers' | 'activeLayer' | 'perLayer';
  readonly intersections: boolean;
  /** Also snap to the sketch that is being drawn. */
  readonly self: boolean;
  readonly topological: boolean;
  readonly avoidOverlap: 'allow' | 'activeLayer' | 'perLayer';
  /** In map units, to the left of the direction of tracing. */
  readonly traceOffset: number;
  readonly layers: Readonly<Record<string, LayerSnapping>>;
}

/** What a project starts with until its snapping is changed. */
export type SnappingDefaults = SnapRule & { readonly enabled: boolean };

export const SNAPPING_DEFAULTS: SnappingDefaults = {
  enabled: true,
  targets: ['vertex', 'segment'],
  tolerance: 12,
  unit: 'pixels',
};

const size = numberIn(0, Number.MAX_VALUE);
export const RULE_READERS = { enabled: flag, targets: someOf(SNAP_TARGETS), tolerance: size, unit: readUnit };
const readLayer = record<LayerSnapping>({ ...RULE_READERS, minScale: size, maxScale: size, avoidOverlap: flag });

function plainLayer({ targets, tolerance, unit }: SnapRule): LayerSnapping {
  return { enabled: true, targets, tolerance, unit, minScale: 0, maxScale: 0, avoidOverlap: false };
}

const readSettings = record<SnappingSettings>({
  ...RULE_READERS,
  minScale: size,
  maxScale: size,
  mode: oneOf(['allLayers', 'activeLayer', 'perLayer']),
  intersections: flag,
  self: flag,
  topological: flag,
  avoidOverlap: oneOf(['allow', 'activeLayer', 'perLayer']),
  traceOffset: numberIn(-Number.MAX_VALUE, Number.MAX_VALUE),
  layers: (input) =>
    Object.fromEntries(entriesOf(input).map(([id, each]) => [id, readLayer(each, plainLayer(SNAPPING_DEFAULTS))])),
});

export function parseSnappingSettings(input: unknown, defaults = SNAPPING_DEFAULTS): SnappingSettings {
  return readSettings(input, {
    ...defaults,
    minScale: 0,
    maxScale: 0,
    mode: 'allLayers',
    intersections: false,
    self: false,
    topological: false,
    avoidOverlap: 'allow',
    traceOffset: 0,
    layers: {},
  });
}

/** A layer that has no row of its own yet follows the project's rule. */
export function layerSnapping(settings: SnappingSettings, layerId: string): LayerSnapping {
  return Object.hasOwn(settings.layers, layerId) ? settings.layers[layerId] : plainLayer(settings);
}
