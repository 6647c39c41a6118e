/*
 * How EPSG's projection methods and their parameters are spelt in a PROJ string. The database has the values for each
 * CRS, but this spelling is in PROJ's code.
 */

/** Angles in degrees and lengths in metres, by EPSG's code of the parameter. */
type Values = Readonly<Record<number, number>>;

const origin = (v: Values): string => `+lat_0=${v[8801]} +lon_0=${v[8802]}`;
const offset = (v: Values): string => `+x_0=${v[8806]} +y_0=${v[8807]}`;
const plain = (name: string) => (v: Values) => `+proj=${name} ${origin(v)} ${offset(v)}`;
const scaled = (name: string) => (v: Values) => `+proj=${name} ${origin(v)} +k=${v[8805]} ${offset(v)}`;
const cylindrical = (name: string) => (v: Values) =>
  `+proj=${name} +lat_ts=${v[8823] ?? v[8801]} +lon_0=${v[8802] ?? v[8822]} ${offset(v)}`;
const falseOrigin = (v: Values): string => `+lat_0=${v[8821]} +lon_0=${v[8822]} +x_0=${v[8826]} +y_0=${v[8827]}`;
const conic = (name: string) => (v: Values) => `+proj=${name} +lat_1=${v[8823]} +lat_2=${v[8824]} ${falseOrigin(v)}`;
const tangentCone = (v: Values): string => `+proj=lcc +lat_1=${v[8801]} ${origin(v)} +k_0=${v[8805]} ${offset(v)}`;
const krovak = (name: string) => (v: Values) =>
  `+proj=${name} +lat_0=${v[8811]} +lon_0=${v[8833]} +alpha=${v[1036]} +k=${v[8819]} ${offset(v)}`;
const oblique = (v: Values): string =>
  `+lat_0=${v[8811]} +lonc=${v[8812]} +alpha=${v[8813]} +gamma=${v[8814]} +k=${v[8815]}`;

/** The false origin of a grid that counts westwards or southwards counts that way too. */
function turned(v: Values, ...codes: number[]): Values {
  return { ...v, ...Object.fromEntries(codes.map((code) => [code, -v[code]])) };
}

function transverseMercator(v: Values): string {
  const zone = (v[8802] + 183) / 6;
  const isUtm = Number.isInteger(zone) && zone >= 1 && zone <= 60 && v[8801] === 0 && v[8805] === 0.9996;
  if (!isUtm || v[8806] !== 500_000 || (v[8807] !== 0 && v[8807] !== 10_000_000)) return scaled('tmerc')(v);
  return `+proj=utm +zone=${zone}${v[8807] === 0 ? '' : ' +south'}`;
}

function centredOblique(v: Values): string {
  const centre = `+x_0=${v[8816]} +y_0=${v[8817]}`;
  const isSwiss = Math.abs(v[8813] - 90) < 1e-4 && Math.abs(v[8814] - 90) < 1e-4;
  if (isSwiss) return `+proj=somerc +lat_0=${v[8811]} +lon_0=${v[8812]} +k_0=${v[8815]} ${centre}`;
  return `+proj=omerc ${oblique(v)} ${centre}`;
}

export const PROJECTION_METHODS: Readonly<Record<number, (values: Values) => string>> = {
  1024: (v) => `+proj=merc +lat_ts=0 +lon_0=${v[8802]} ${offset(v)} +k=1`,
  1027: (v) => `${plain('laea')(v)} +R_A`,
  1028: cylindrical('eqc'),
  1029: cylindrical('eqc'),
  1041: krovak('krovak'),
  1042: krovak('mod_krovak'),
  1043: krovak('mod_krovak'),
  1051: (v) => `${conic('lcc')(v)} +k_0=${v[1038]}`,
  1052: (v) => `${plain('col_urban')(v)} +h_0=${v[1039]}`,
  1078: (v) => `+proj=eqearth +lon_0=${v[8802]} ${offset(v)}`,
  1102: (v) => `+proj=lcc +lat_1=${v[8801]} +k_0=${v[8805]} ${falseOrigin(v)}`,
  1111: transverseMercator,
  1125: plain('aeqd'),
  9801: tangentCone,
  9802: conic('lcc'),
  9803: conic('lcc'),
  9804: (v) => `+proj=merc +lon_0=${v[8802]} +k=${v[8805]} ${offset(v)}`,
  9805: cylindrical('merc'),
  9806: plain('cass'),
  9807: transverseMercator,
  9808: (v) => scaled('tmerc')(turned(v, 8806, 8807)),
  9809: scaled('sterea'),
  9810: scaled('stere'),
  9811: plain('nzmg'),
  9812: (v) => `+proj=omerc +no_uoff ${oblique(v)} ${offset(v)}`,
  9813: (v) => `+proj=labrd +lat_0=${v[8811]} +lon_0=${v[8812]} +azi=${v[8813]} +k=${v[8815]} ${offset(v)}`,
  9815: centredOblique,
  9817: scaled('lcca'),
  9818: plain('poly'),
  9819: krovak('krovak'),
  9820: plain('laea'),
  9822: conic('aea'),
  9823: cylindrical('eqc'),
  9826: (v) => tangentCone(turned(v, 8806)),
  9828: (v) => `+proj=bonne +lat_1=${v[8801]} +lon_0=${v[8802]} ${offset(turned(v, 8806, 8807))}`,
  9829: (v) => `+proj=stere +lat_0=${v[8832] < 0 ? -90 : 90} +lat_ts=${v[8832]} +lon_0=${v[8833]} ${offset(v)}`,
  9831: (v) => `${plain('aeqd')(v)} +guam`,
  9832: plain('aeqd'),
  9833: (v) => `${plain('cass')(v)} +hyperbolic`,
  9834: (v) => `${cylindrical('cea')(v)} +R_A`,
  9835: cylindrical('cea'),
  9841: (v) => `+proj=merc +lon_0=${v[8802]} +k=${v[8805]} ${offset(v)}`,
  9842: cylindrical('eqc'),
};

/** Web Mercator puts the degrees of an ellipsoid into the formulas of a sphere. */
export const ON_A_SPHERE = 1024;

/** On an ellipsoid, versions of PROJ read these methods differently from each other or from EPSG, by kilometres. */
export const DISPUTED: ReadonlySet<number> = new Set([1027, 1028, 1029, 9803, 9823, 9834, 9842]);
