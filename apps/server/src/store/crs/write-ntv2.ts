/** A grid of datum shifts as a picture holds it. Places are in degrees. */
export interface GridImage {
  readonly columns: number;
  readonly rows: number;
  readonly west: number;
  readonly north: number;
  readonly columnStep: number;
  readonly rowStep: number;
  /** Its shifts of longitude count westwards. */
  readonly westwards: boolean;
  /** Arc seconds, row by row from the north-west: all those of latitude, then all those of longitude. */
  readonly values: Float32Array;
}

type Entry = readonly [name: string, value: string | number | { readonly count: number }];

function header(entries: readonly Entry[]): Buffer {
  const bytes = Buffer.alloc(11 * 16);
  for (const [index, [name, value]] of entries.entries()) {
    bytes.write(name.padEnd(8), index * 16);
    if (typeof value === 'string') bytes.write(value.padEnd(8), index * 16 + 8);
    else if (typeof value === 'number') bytes.writeDoubleLE(value, index * 16 + 8);
    else bytes.writeInt32LE(value.count, index * 16 + 8);
  }
  return bytes;
}

function subgrid({ columns, rows, west, north, columnStep, rowStep, westwards, values }: GridImage): Buffer[] {
  const count = columns * rows;
  const nodes = Buffer.alloc(count * 16);
  // NTv2 starts in the opposite corner.
  for (let node = 0; node < count; node++) {
    nodes.writeFloatLE(values[count - 1 - node], node * 16);
    nodes.writeFloatLE(values[2 * count - 1 - node] * (westwards ? 1 : -1), node * 16 + 4);
  }
  const entries: Entry[] = [
    ['SUB_NAME', ''],
    ['PARENT', 'NONE'],
    ['CREATED', ''],
    ['UPDATED', ''],
    ['S_LAT', (north - (rows - 1) * rowStep) * 3600],
    ['N_LAT', north * 3600],
    ['E_LONG', -(west + (columns - 1) * columnStep) * 3600],
    ['W_LONG', -west * 3600],
    ['LAT_INC', rowStep * 3600],
    ['LONG_INC', columnStep * 3600],
    ['GS_COUNT', { count }],
  ];
  return [header(entries), nodes];
}

/** With as much of the format as `readGrid` looks at. */
export function writeNtv2(images: readonly GridImage[]): Uint8Array {
  const entries: Entry[] = [
    ['NUM_OREC', { count: 11 }],
    ['NUM_SREC', { count: 11 }],
    ['NUM_FILE', { count: images.length }],
    ['GS_TYPE', 'SECONDS'],
  ];
  return Buffer.concat([header(entries), ...images.flatMap(subgrid)]);
}
