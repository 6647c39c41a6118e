import { type CrsDefinition, type DatumShift, ellipsoidOf, WGS84_DATUM, WORLD } from '@metes/model';
import { shiftsOfDatum } from './datum-shifts.ts';
import { datumNamed } from './datums.ts';
import type { CrsReading } from './gdal.worker.ts';

/* A CRS that is given as text and not by a code: a site grid, a county's own projection, a .prj file. */

type Datum = Pick<CrsDefinition, 'datum' | 'shifts'>;

function hasValues({ steps }: DatumShift, stated: readonly number[]): boolean {
  const [step] = steps;
  const values = step?.kind === 'helmert' ? step.values : [];
  const isPlain = steps.length < 2 && step?.kind !== 'grid';
  return isPlain && stated.every((value, at) => Math.abs(value - (values[at] ?? 0)) < 1e-3);
}

/** A datum that EPSG knows brings all its shifts, unless the text has one that somebody fitted for this site. */
function listedDatum({ datumName, proj4, statesShift }: CrsReading): Datum | undefined {
  const datum = datumNamed(datumName);
  const ellipsoid = ellipsoidOf(proj4);
  if (!datum || !ellipsoid || Math.abs(datum.ellipsoid[0] - ellipsoid[0]) > 0.01) return undefined;
  const shifts = shiftsOfDatum(datum.code);
  const stated = /\+towgs84=(\S+)/.exec(proj4)?.[1].split(',').map(Number);
  const isListed = stated && shifts.some((shift) => shift.to === WGS84_DATUM && hasValues(shift, stated));
  return !statesShift || isListed ? { datum: datum.code, shifts } : undefined;
}

function ownGrid({ proj4 }: CrsReading, name: string): Datum | undefined {
  const grids = /\+nadgrids=(\S+)/.exec(proj4)?.[1].split(',') ?? [];
  const files = grids.map((grid) => grid.replace(/^@?(.*[/\\])?/, '')).filter((file) => file !== 'null');
  if (files.length === 0) return undefined;
  const datum = `grids ${files}`;
  const shifts = files.map(
    (grid): DatumShift => ({
      name: `The grid ${grid} in the definition of ${name}`,
      from: datum,
      to: WGS84_DATUM,
      accuracy: null,
      area: WORLD,
      steps: [{ kind: 'grid', grid }],
    }),
  );
  return { datum, shifts };
}

const UNIT_NAMES: readonly [string, number][] = [
  ['m', 1],
  ['ft', 0.3048],
  ['us-ft', 1200 / 3937],
];

/** One that is not tied to the earth. It can be shown and edited, but not converted. */
export function siteGrid(code: string, name: string, metres = 1): CrsDefinition {
  const unit = UNIT_NAMES.find(([, length]) => Math.abs(length - metres) < 1e-10)?.[0];
  return { code, name, proj4: unit ? `+units=${unit}` : `+to_meter=${metres}`, geographic: false };
}

/** Undefined for what is no map CRS, such as a system of heights. */
export function writtenCrs(code: string, reading: CrsReading): CrsDefinition | undefined {
  const { kind, proj4, unit, northFirst } = reading;
  const name = reading.name === 'unknown' ? code : reading.name;
  if (kind === 'other') return undefined;
  if (proj4 === '') return siteGrid(code, name, unit);
  const geographic = kind === 'geographic';
  const grads = (geographic && Math.abs(unit - Math.PI / 200) < 1e-9) || undefined;
  const datum = ownGrid(reading, name) ?? listedDatum(reading);
  return { code, name, proj4, geographic, grads, northFirst, ...datum };
}
