import { RADIANS, wrapLongitude } from './areas.ts';
import type { Parsed } from './projection.ts';

/* proj4 has the formulas of nearly every projection. These are the ones in which it parts from PROJ, or that it lacks. */

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Between radians and metres east and north. */
export interface Formulas {
  forward(point: Point): Point | null;
  inverse(point: Point): Point | null;
}

const NUDGE = 1e-7;
const MOST_ROUNDS = 20;

/** Finds the inverse by Newton's method, from a first guess. */
function solved(forward: Formulas['forward'], guess: Formulas['inverse']): Formulas {
  const inverse = ({ x, y }: Point): Point | null => {
    let at = guess({ x, y });
    for (let round = 0; at && round < MOST_ROUNDS; round++) {
      const here = forward({ ...at });
      if (here && Math.hypot(x - here.x, y - here.y) < 1e-7) return at;
      const east = forward({ x: at.x + NUDGE, y: at.y });
      const north = forward({ x: at.x, y: at.y + NUDGE });
      if (!here || !east || !north) return null;
      const determinant = ((east.x - here.x) * (north.y - here.y) - (east.y - here.y) * (north.x - here.x)) / NUDGE;
      at = {
        x: at.x + ((x - here.x) * (north.y - here.y) - (y - here.y) * (north.x - here.x)) / determinant,
        y: at.y + ((y - here.y) * (east.x - here.x) - (x - here.x) * (east.y - here.y)) / determinant,
      };
    }
    return null;
  };
  return { forward, inverse };
}

function fromMeridian({ long0 }: Parsed, longitude: number): number {
  return wrapLongitude((longitude - long0) / RADIANS) * RADIANS;
}

function eckert4(parsed: Parsed): Formulas {
  const { a, x0, y0, long0 } = parsed;
  const across = (2 * a) / Math.sqrt(Math.PI * (4 + Math.PI));
  const up = 2 * a * Math.sqrt(Math.PI / (4 + Math.PI));
  const sineOfLatitude = (angle: number): number =>
    (angle + Math.sin(angle) * (Math.cos(angle) + 2)) / (2 + Math.PI / 2);
  return {
    forward: ({ x, y }) => {
      // Halving is slower than Newton's method, and does not stall at the poles.
      let angle = 0;
      for (let step = Math.PI / 4; step > 1e-14; step /= 2) angle += sineOfLatitude(angle) < Math.sin(y) ? step : -step;
      return { x: x0 + across * fromMeridian(parsed, x) * (1 + Math.cos(angle)), y: y0 + up * Math.sin(angle) };
    },
    inverse: ({ x, y }) => {
      const angle = Math.asin((y - y0) / up);
      const longitude = (x - x0) / (across * (1 + Math.cos(angle)));
      return Math.abs(longitude) > Math.PI + 1e-9
        ? null
        : { x: long0 + longitude, y: Math.asin(sineOfLatitude(angle)) };
    },
  };
}

/** Their series for the inverse are off by more than a millimetre somewhere. */
const ROUGH_INVERSE = new Set(['cass', 'poly', 'robin', 'labrd', 'nzmg', 'laea', 'cea', 'eqearth', 'eqdc']);
/** proj4 would pass over these parameters in silence. */
const UNHEEDED = /\+(R_[Vagh]|R_lat_[ag]|no_rot|geoc)\b/;

/** `common` has the parameters that all projections share, and `own` is proj4's projection, if it has this one. */
export function formulasFor(text: string, common: Parsed, own: Parsed | undefined): Formulas | undefined {
  const name = /\+proj=(\S+)/.exec(text)?.[1] ?? '';
  if (name === 'eck4') return eckert4(common);
  if (!own || name === 'geocent' || UNHEEDED.test(text)) return undefined;
  return ROUGH_INVERSE.has(name) ? solved(own.forward.bind(own), own.inverse.bind(own)) : own;
}
