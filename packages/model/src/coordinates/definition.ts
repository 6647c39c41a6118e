import type { Box } from '@metes/geometry';

/** The semi-major axis in metres, and the flattening. */
export type Ellipsoid = readonly [radius: number, flattening: number];

/** Moves, turns and scales the earth-centred axes. */
export interface HelmertStep {
  readonly kind: 'helmert';
  readonly from: Ellipsoid;
  readonly to: Ellipsoid;
  /** As in `+towgs84`: three metres, three arc seconds of the position vector, and parts per million. */
  readonly values: readonly number[];
  /** Its angles are too large for the usual formula, which takes them for their sines. */
  readonly exact?: boolean;
  /** What it turns about, if not the earth's centre. */
  readonly pivot?: readonly number[];
  readonly reversed?: boolean;
}

interface OffsetStep {
  readonly kind: 'offset';
  /** Degrees east and north. */
  readonly by: readonly [number, number];
  readonly reversed?: boolean;
}

interface GridStep {
  readonly kind: 'grid';
  /** The name under which PROJ distributes the file. */
  readonly grid: string;
  /** What its makers call it. */
  readonly alias?: string;
  readonly reversed?: boolean;
}

export type ShiftStep = HelmertStep | OffsetStep | GridStep;

/** One way from a datum to another, as the EPSG database lists it. */
export interface DatumShift {
  readonly name: string;
  readonly from: string;
  readonly to: string;
  /** In metres; null if nobody has stated it. */
  readonly accuracy: number | null;
  /** Where it holds, in degrees. One that crosses 180° has its west beyond its east. */
  readonly area: Box;
  readonly steps: readonly ShiftStep[];
  /** Made for coordinates with heights, and used only where no other is listed. */
  readonly spatial?: boolean;
  /** Made for the sea. Its box takes in land too, so it never displaces a shift that covers more. */
  readonly offshore?: boolean;
  /** EPSG has replaced it. It is never used, but older programs have converted data with it. */
  readonly superseded?: boolean;
}

/** All that a conversion needs to know of one of its ends. The first four members are enough for a simple one. */
export interface CrsDefinition {
  /** Like `EPSG:25832`. */
  readonly code: string;
  readonly name: string;
  /** A site grid that is not tied to the earth has no `+proj` in it. */
  readonly proj4: string;
  /** Coordinates are angles, longitude first. */
  readonly geographic: boolean;
  /** The angles are grads, 400 to the circle. */
  readonly grads?: boolean;
  /** Its authority puts the northing first. Metes itself never does. */
  readonly northFirst?: boolean;
  /** Programs in wide use project it differently, so no accuracy can be stated. */
  readonly disputed?: boolean;
  /** What it is meant for, in degrees. */
  readonly area?: Box;
  /** Like `EPSG:6258`. Without it, `proj4` tells the way to WGS 84. */
  readonly datum?: string;
  /** The shifts that link its datum to others in its area. */
  readonly shifts?: readonly DatumShift[];
  /** Those grids of its shifts that the server has. */
  readonly installedGrids?: readonly string[];
  /** The NTv2 bytes of installed grids, once they are loaded. They are no part of its JSON. */
  readonly gridData?: ReadonlyMap<string, Uint8Array>;
}

export const WORLD: Box = [-180, -90, 180, 90];
export const WGS84_DATUM = 'EPSG:6326';

export const WGS84: CrsDefinition = {
  code: 'EPSG:4326',
  name: 'WGS 84',
  proj4: '+proj=longlat +datum=WGS84',
  geographic: true,
};
