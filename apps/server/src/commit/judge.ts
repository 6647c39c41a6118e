import type { EditProblem } from '@metes/api/commits';
import { validityProblem } from '@metes/geometry';
import { type Access, capabilityRefusal, changeRefusal } from '@metes/model';
import { type Refusal, refuse } from '@metes/refusals';
import type { Tx } from '../db/database.ts';
import { isLarge } from '../store/large-geometries.ts';
import { findCascades } from './cascades.ts';
import { areaWarnings } from './check-area.ts';
import { assertConsent, stepNaming, takenBackWarnings } from './conflicts.ts';
import { editProblem, Faults } from './faults.ts';
import type { Merged } from './merge.ts';
import type { Write } from './merge-target.ts';
import type { Batch, CommitServices } from './request.ts';
import { subjectOf } from './targets.ts';
import type { Traced } from './writers.ts';
import { traceWriters } from './writers.ts';

interface Verdict {
  readonly warnings: EditProblem[];
  readonly replaced: readonly Traced[];
}

/** The rights that a change did not show by itself: bringing a feature back adds one. */
function lateRefusal(access: Access, { layer, op, isNew, steps, key, geometry, texts }: Write): Refusal | null {
  if (op === 'insert') return isNew ? null : capabilityRefusal(access, layer, 'insert');
  if (!steps.some(({ change }) => change.restore)) return null;
  return changeRefusal(access, layer, { op, layer: layer.id, id: key, geometry, properties: texts }, true);
}

/** Refuses merged features that may not be saved. The table's own constraints have their say when they are written. */
export async function judge(
  tx: Tx,
  access: Access,
  merged: Merged,
  batch: Batch,
  { large }: CommitServices,
): Promise<Verdict> {
  const faults = new Faults();
  const warnings: EditProblem[] = [];
  for (const { layer, key, steps } of merged.unknown) {
    faults.add(subjectOf(layer, steps[0]), refuse('not_found.feature', { id: key, layer: layer.name }));
  }
  for (const write of merged.writes) {
    const { layer, geometry, steps } = write;
    const refusal = lateRefusal(access, write);
    if (refusal) faults.add(subjectOf(layer, steps[0]), refusal);
    if (!geometry) continue;
    const invalidity = large && isLarge(geometry) ? await large.validityProblem(geometry) : validityProblem(geometry);
    if (!invalidity) continue;
    const [x, y] = invalidity.position;
    const invalid = refuse('invalid_geometry.at', { x, y, problem: invalidity.reason });
    const subject = subjectOf(layer, stepNaming(write, null));
    if (layer.requireValid) faults.add(subject, invalid);
    else warnings.push(editProblem(subject, invalid));
  }
  faults.assertNone();
  warnings.push(...(await areaWarnings(tx, merged.writes)));

  const replaced = await traceWriters(tx, [...merged.replaced, ...(await findCascades(tx, access, merged.writes))]);
  assertConsent(replaced, access, batch);
  return { warnings: [...warnings, ...takenBackWarnings(replaced, access)], replaced };
}
