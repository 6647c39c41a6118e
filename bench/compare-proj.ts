// Usage: compare-proj.ts POINTS [GRIDS]. Compares Metes with what proj-points.py has printed.
import { readFileSync } from 'node:fs';
import { useGridsFolder, withGrids } from '../apps/server/src/store/crs/grids.ts';
import { listedCrs } from '../apps/server/src/store/crs/listed-crs.ts';
import { createConversion, metresPerUnit, WGS84 } from '../packages/model/src/index.ts';

const [file, grids] = process.argv.slice(2);
useGridsFolder(grids);
const lines = readFileSync(file, 'utf8').trim().split('\n');
const counts = { all: lines.length, unknown: 0, withinMetre: 0, withinMillimetre: 0 };

for (const line of lines) {
  const { crs: code, points }: { crs: string; points: number[][] } = JSON.parse(line);
  const listed = listedCrs(code);
  if (!listed) {
    counts.unknown++;
    continue;
  }
  const crs = await withGrids(listed);
  const { transform, operationAt } = createConversion(WGS84, crs);
  const results = points.map(([longitude, latitude, x, y]) => {
    const [ownX, ownY] = transform([longitude, latitude]);
    const squeeze = crs.geographic ? Math.cos((latitude * Math.PI) / 180) : 1;
    const off = Math.hypot((ownX - x) * squeeze, ownY - y) * metresPerUnit(crs);
    return { off, stated: operationAt([longitude, latitude])?.accuracy ?? Infinity };
  });
  if (results.every(({ off }) => off <= 1)) counts.withinMetre++;
  if (results.every(({ off }) => off <= 0.001)) counts.withinMillimetre++;
  const beyond = results.find(({ off, stated }) => off > stated + 0.002);
  if (beyond) console.log(`${code} is ${beyond.off.toFixed(1)} m from PROJ, and states ${beyond.stated} m.`);
}
console.log(counts);
