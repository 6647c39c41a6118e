/* By which names a table, imported or pasted, says that its rows are points. */

/** Names of x and y, in the order of preference. The first pair is in degrees. */
const AXES: readonly [x: RegExp, y: RegExp][] = [
  [
    /^(decimal|gps)?(lon|lng|long|longitude|longitud|longitudine|längengrad|laengengrad|经度|經度|経度|долгота)(dd|deg|wgs84)?$/,
    /^(decimal|gps)?(lat|latitude|latitud|latitudine|breitengrad|纬度|緯度|широта)(dd|deg|wgs84)?$/,
  ],
  [
    /^(point|coord|pos|utm)?x(coord|coordinate|koordinate)?$/,
    /^(point|coord|pos|utm)?y(coord|coordinate|koordinate)?$/,
  ],
  [/^(utm)?(easting|east|rechtswert|ostwert)$/, /^(utm)?(northing|north|hochwert|nordwert)$/],
];

/** "Longitude (°)" and "LON_DD" as "longitude" and "londd". */
export function bareName(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[([].*|[^\p{L}\d]/gu, '');
}

export interface CoordinateColumns {
  readonly x: number;
  readonly y: number;
  readonly z?: number;
  readonly isLonLat: boolean;
}

export function findCoordinateColumns(header: readonly string[]): CoordinateColumns | undefined {
  const names = header.map(bareName);
  const find = (pattern: RegExp): number => names.findIndex((name) => pattern.test(name));
  for (const [rank, axes] of AXES.entries()) {
    const [x, y] = axes.map(find);
    const z = find(/^(point)?z(coord)?$/);
    if (x >= 0 && y >= 0) return { x, y, z: z < 0 ? undefined : z, isLonLat: rank === 0 };
  }
  return undefined;
}

export function areLonLat(x: string, y: string): boolean {
  return AXES[0][0].test(bareName(x)) && AXES[0][1].test(bareName(y));
}
