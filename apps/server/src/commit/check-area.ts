import type { EditProblem } from '@metes/api/commits';
import { type Box, bounds, unionOfAllBoxes } from '@metes/geometry';
import { fitsDegrees } from '@metes/model';
import type { Tx } from '../db/database.ts';
import { areaCheckOf } from '../store/layer-area.ts';
import { byLayer } from '../store/stored-layer.ts';
import { stepNaming } from './conflicts.ts';
import { editProblem, MAX_LISTED } from './faults.ts';
import type { Write } from './merge-target.ts';
import { subjectOf } from './targets.ts';

/** Warns of the first features of each layer whose coordinates do not suit its CRS. Going back to earlier ones is no news. */
export async function areaWarnings(tx: Tx, writes: readonly Write[]): Promise<EditProblem[]> {
  const warnings: EditProblem[] = [];
  const placed = writes.filter(({ geometry, steps }) => geometry?.parts.length && !steps[0].change.restore);
  for (const [layer, own] of byLayer(placed)) {
    const check = await areaCheckOf(tx, layer);
    const boxes = own.map(({ geometry }) => (geometry && bounds(geometry)) as Box);
    // Converting is slow, and where the whole is in reach only small numbers can be amiss.
    const isInReach = !check(unionOfAllBoxes(boxes) as Box);
    let count = 0;
    for (const [at, write] of own.entries()) {
      const doubt = (!isInReach || fitsDegrees(boxes[at])) && check(boxes[at]);
      if (!doubt) continue;
      warnings.push(editProblem(subjectOf(layer, stepNaming(write, null)), doubt));
      if (++count === MAX_LISTED) break;
    }
  }
  return warnings;
}
