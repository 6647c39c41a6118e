import { color, entriesOf, flag, numberIn, oneOf, record } from './schema.ts';
import { RULE_READERS, readUnit, SNAPPING_DEFAULTS, type SnappingDefaults, type Unit } from './snapping-settings.ts';
import type { OptionValue } from './tool-option.ts';

/** In degrees; 0 is off. */
export const COMMON_ANGLES = [0, 5, 10, 15, 22.5, 30, 45, 90] as const;

/** Kept per user. */
export interface DigitizingSettings {
  readonly suppressForm: boolean;
  readonly reuseValues: boolean;
  readonly defaultZ: number;
  readonly defaultM: number;
  readonly snappingDefaults: SnappingDefaults;
  readonly snapToInvisible: boolean;
  /** How near a click must be to take a vertex or a segment. */
  readonly searchRadius: number;
  readonly searchUnit: Unit;
  readonly lineColor: string;
  readonly linePixels: number;
  readonly fillColor: string;
  readonly fillOpacity: number;
  readonly snapColor: string;
  /** Whether the segments at a vertex follow it while it is moved. */
  readonly liveRubberBand: boolean;
  readonly markerStyle: 'circle' | 'cross' | 'none';
  readonly markerPixels: number;
  readonly markersOnlyOnSelected: boolean;
  /** Length, angle and area at the cursor. */
  readonly liveMeasures: boolean;
  readonly commonAngle: (typeof COMMON_ANGLES)[number];
  /** What is snapped to while advanced digitizing is on. */
  readonly cadSnapping: 'none' | 'project' | 'allLayers';
  readonly toolOptions: Readonly<Record<string, OptionValue>>;
}

export const DIGITIZING_DEFAULTS: DigitizingSettings = {
  suppressForm: false,
  reuseValues: false,
  defaultZ: 0,
  defaultM: 0,
  snappingDefaults: SNAPPING_DEFAULTS,
  snapToInvisible: false,
  searchRadius: 10,
  searchUnit: 'pixels',
  lineColor: '#e5484d',
  linePixels: 2,
  fillColor: '#e5484d',
  fillOpacity: 0.15,
  snapColor: '#d409c8',
  liveRubberBand: true,
  markerStyle: 'circle',
  markerPixels: 6,
  markersOnlyOnSelected: false,
  liveMeasures: true,
  commonAngle: 0,
  cadSnapping: 'project',
  toolOptions: {},
};

const finite = numberIn(-Number.MAX_VALUE, Number.MAX_VALUE);
const isOptionEntry = (entry: [string, unknown]): entry is [string, OptionValue] =>
  ['number', 'string', 'boolean'].includes(typeof entry[1]);

const readSettings = record<DigitizingSettings>({
  suppressForm: flag,
  reuseValues: flag,
  defaultZ: finite,
  defaultM: finite,
  snappingDefaults: record<SnappingDefaults>(RULE_READERS),
  snapToInvisible: flag,
  searchRadius: numberIn(0, Number.MAX_VALUE),
  searchUnit: readUnit,
  lineColor: color,
  linePixels: numberIn(0.5, 10),
  fillColor: color,
  fillOpacity: numberIn(0, 1),
  snapColor: color,
  liveRubberBand: flag,
  markerStyle: oneOf(['circle', 'cross', 'none']),
  markerPixels: numberIn(2, 24),
  markersOnlyOnSelected: flag,
  liveMeasures: flag,
  commonAngle: oneOf(COMMON_ANGLES),
  cadSnapping: oneOf(['none', 'project', 'allLayers']),
  toolOptions: (input) => Object.fromEntries(entriesOf(input).filter(isOptionEntry)),
});

export function parseDigitizingSettings(input: unknown): DigitizingSettings {
  return readSettings(input, DIGITIZING_DEFAULTS);
}
