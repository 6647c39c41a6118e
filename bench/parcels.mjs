#!/usr/bin/env node
// Prints N parcels as CSV (WKT in EPSG:25832): a gapless coverage, 12 vertices each, the same on every run.
// Usage: parcels.mjs N > parcels.csv
const count = Number(process.argv[2]);
const columns = Math.ceil(Math.sqrt(count));
const uses = ['residential', 'farm', 'forest', 'industry'];

/** A repeatable offset in [-2, 2) metres, so that neighbours agree on the vertices they share. */
function jitter(i, j, axis) {
  let h = Math.imul(i, 73856093) ^ Math.imul(j, 19349663) ^ Math.imul(axis, 83492791);
  h = Math.imul(h ^ (h >>> 15), 2246822507);
  return (((h ^ (h >>> 13)) >>> 0) / 2 ** 32) * 4 - 2;
}

const vertex = (i, j) =>
  `${(500000 + i * 10 + jitter(i, j, 1)).toFixed(3)} ${(5500000 + j * 10 + jitter(i, j, 2)).toFixed(3)}`;
const outline = [
  [0, 0],
  [1, 0],
  [2, 0],
  [3, 0],
  [3, 1],
  [3, 2],
  [3, 3],
  [2, 3],
  [1, 3],
  [0, 3],
  [0, 2],
  [0, 1],
  [0, 0],
];

console.log('WKT,code,landuse,assessed');
for (let n = 0; n < count; n++) {
  const i = (n % columns) * 3;
  const j = Math.floor(n / columns) * 3;
  const ring = outline.map(([di, dj]) => vertex(i + di, j + dj)).join(',');
  console.log(`"POLYGON ((${ring}))",P-${n},${uses[n % 4]},${1000 + ((n * 7919) % 90000)}`);
}
