import type { EditProblem } from '@metes/api/commits';
import { validityProblem } from '@metes/geometry';
import { capabilityRefusal, changeRefusal, type Refusal, type Role } from '@metes/model';
import type { Tx } from '../db/database.ts';
import { isLarge, type LargeGeometries } from '../store/large-geometries.ts';
import { readHead } from '../store/log.ts';
import { type FoundConflict, stepNaming } from './conflicts.ts';
import { lockRows } from './lock-rows.ts';
import { mergeTarget, type Write } from './merge-target.ts';
import { type CommitRequest, Faults } from './request.ts';
import { byLayer, subjectOf, type Target } from './targets.ts';

export interface Plan {
  readonly writes: readonly Write[];
  /** The features that need no write. */
  readonly unchanged: readonly Target[];
  readonly conflicts: readonly FoundConflict[];
  readonly warnings: EditProblem[];
}

/** The rights that a change did not show by itself: bringing a feature back adds one. */
function lateRefusal(role: Role, { layer, op, isNew, steps, key, geometry, texts }: Write): Refusal | null {
  if (op === 'insert') return isNew ? null : capabilityRefusal(role, layer, 'insert');
  if (!steps.some(({ change }) => change.restore)) return null;
  return changeRefusal(role, layer, { op, layer: layer.id, id: key, geometry, properties: texts });
}

async function checkBaseVersions(tx: Tx, { project, changes }: CommitRequest, faults: Faults): Promise<void> {
  if (changes.every(({ baseVersion }) => !baseVersion)) return;
  const head = await readHead(tx, project);
  for (const [edit, { layer, id, baseVersion = 0 }] of changes.entries()) {
    if (baseVersion <= head) continue;
    const detail = `baseVersion is ${baseVersion}, but the project's newest commit is ${head}.`;
    faults.add(400, { edit, layer, id, code: 'invalid_request', detail });
  }
}

/** Locks the features and works out what to write. */
export async function planCommit(
  tx: Tx,
  request: CommitRequest,
  targets: readonly Target[],
  large?: LargeGeometries,
): Promise<Plan> {
  const faults = new Faults();
  await checkBaseVersions(tx, request, faults);
  // Before any row is locked. Only a geometry that a merge or the grid changes is checked again.
  for (const { steps } of large ? targets : []) {
    const { change } = steps[steps.length - 1];
    if (change.op !== 'delete' && isLarge(change.geometry)) await large?.validityProblem(change.geometry);
  }
  const plan = {
    writes: [] as Write[],
    unchanged: [] as Target[],
    conflicts: [] as FoundConflict[],
    warnings: [] as EditProblem[],
  };
  for (const [layer, own] of byLayer(targets)) {
    const locked = await lockRows(tx, layer, own);
    for (const target of own) {
      const { key, isNew, steps } = target;
      if (!isNew && !locked.rows.has(key) && !locked.deleted.has(key)) {
        const detail = `There is no feature ${key} in "${layer.name}".`;
        faults.add(404, { ...subjectOf(layer, steps[0]), code: 'not_found', detail });
        continue;
      }
      const { write, conflicts } = mergeTarget(target, locked, request.snapToPrecision ?? false);
      for (const conflict of conflicts) plan.conflicts.push({ ...target, conflict });
      if (!write) {
        plan.unchanged.push(target);
        continue;
      }
      plan.writes.push(write);
      const refusal = lateRefusal(request.role, write);
      if (refusal) faults.add(403, { ...subjectOf(layer, steps[0]), code: refusal.code, detail: refusal.reason });
      if (!write.geometry) continue;
      const invalidity =
        large && isLarge(write.geometry)
          ? await large.validityProblem(write.geometry)
          : validityProblem(write.geometry);
      if (!invalidity) continue;
      const detail = `The geometry is invalid at ${invalidity.position[0]} ${invalidity.position[1]}. ${invalidity.reason}`;
      const problem = { ...subjectOf(layer, stepNaming(target, null)), code: 'invalid_geometry', detail };
      if (layer.requireValid) faults.add(422, problem);
      else plan.warnings.push(problem);
    }
  }
  faults.assertNone();
  return plan;
}
