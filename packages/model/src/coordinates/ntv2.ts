/*
 * An NTv2 file is a header of 11 records of 16 bytes and then its subgrids, each with such a header and one record a
 * node. Angles are arc seconds and longitudes count westwards, so the nodes run from the south-east corner.
 * The bytes are read where they lie: threads share them, and a national grid has a million nodes.
 */

export const RECORD_BYTES = 16;
export const HEADER_BYTES = 11 * RECORD_BYTES;

interface Subgrid {
  readonly south: number;
  readonly east: number;
  readonly rowStep: number;
  readonly columnStep: number;
  readonly rows: number;
  readonly columns: number;
  readonly start: number;
}

/** Degrees east and north to add at a place, or null outside the grid. */
export type Grid = (longitude: number, latitude: number) => [number, number] | null;

/** In cells. A place on the rim is inside, whatever rounding did to it. */
const SLACK = 1e-5;

function readSubgrids(view: DataView, little: boolean): Subgrid[] | undefined {
  const subgrids: Subgrid[] = [];
  let at = HEADER_BYTES;
  for (let left = view.getInt32(2 * RECORD_BYTES + 8, little); left > 0; left--) {
    const start = at + HEADER_BYTES;
    if (start > view.byteLength) return undefined;
    const header = [4, 5, 6, 7, 8, 9].map((record) => view.getFloat64(at + record * RECORD_BYTES + 8, little));
    const [south, north, east, west, rowStep, columnStep] = header;
    const rows = Math.round((north - south) / rowStep) + 1;
    const columns = Math.round((west - east) / columnStep) + 1;
    at = start + rows * columns * RECORD_BYTES;
    if (!(rows > 1 && columns > 1 && at <= view.byteLength)) return undefined;
    subgrids.push({ south, east, rowStep, columnStep, rows, columns, start });
  }
  // A finer one lies inside its parent, and goes before it.
  return subgrids.length > 0 ? subgrids.sort((a, b) => a.rowStep - b.rowStep) : undefined;
}

/** Undefined if the bytes are not a whole NTv2 file in arc seconds. */
export function readGrid(bytes: Uint8Array): Grid | undefined {
  const textAt = (at: number): string => String.fromCharCode(...bytes.subarray(at, at + 7));
  if (bytes.length < HEADER_BYTES || textAt(0) !== 'NUM_ORE' || textAt(56) !== 'SECONDS') return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const little = view.getInt32(8, true) === 11;
  const subgrids = readSubgrids(view, little);
  if (!subgrids) return undefined;
  return (longitude, latitude) => {
    for (const { south, east, rowStep, columnStep, rows, columns, start } of subgrids) {
      const turns = Math.floor((-longitude * 3600 - east + 1) / 1_296_000);
      const across = (-longitude * 3600 - east - turns * 1_296_000) / columnStep;
      const up = (latitude * 3600 - south) / rowStep;
      if (!(across >= -SLACK && across <= columns - 1 + SLACK && up >= -SLACK && up <= rows - 1 + SLACK)) continue;
      const column = Math.min(Math.max(Math.floor(across), 0), columns - 2);
      const row = Math.min(Math.max(Math.floor(up), 0), rows - 2);
      const along = (at: number): number =>
        view.getFloat32(at, little) * (column + 1 - across) +
        view.getFloat32(at + RECORD_BYTES, little) * (across - column);
      const between = (at: number): number =>
        along(at) * (row + 1 - up) + along(at + columns * RECORD_BYTES) * (up - row);
      const node = start + (row * columns + column) * RECORD_BYTES;
      return [-between(node + 4) / 3600, between(node) / 3600];
    }
    return null;
  };
}
