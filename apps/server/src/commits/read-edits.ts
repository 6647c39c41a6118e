import type { ToolEdit, WireEdit } from '@metes/api/commits';
import { isRefusal } from '@metes/geometry';
import { isPlainlyTooLong, tooManyVertices } from '../geometry/vertex-limit.ts';
import { readGeometry } from '../layers/wire.ts';
import type { Limits } from '../limits.ts';
import { type CommitChange, Faults } from './request.ts';

export type BatchEdit = CommitChange | ToolEdit;

/** The edits of a request as changes, one each. A tool stays as it is, as its changes depend on the stored features. */
export function readEdits(edits: readonly WireEdit[], limits: Limits): BatchEdit[] {
  const faults = new Faults();
  const changes = edits.map((wire, edit): BatchEdit | undefined => {
    if (wire.op === 'delete' || wire.op === 'tool') return wire;
    const { layer, geometry: given } = wire;
    const isTooLong = typeof given === 'string' && isPlainlyTooLong(given, limits);
    const geometry = isTooLong ? tooManyVertices(limits) : given === undefined ? undefined : readGeometry(given);
    if (isRefusal(geometry)) {
      faults.add(isTooLong ? 413 : 400, { edit, layer, id: wire.id, code: geometry.code, detail: geometry.reason });
      return undefined;
    }
    const properties = wire.properties ?? {};
    if (wire.op === 'insert') return { op: 'insert', layer, id: wire.id ?? '', geometry: geometry ?? null, properties };
    return { op: 'update', layer, id: wire.id, baseVersion: wire.baseVersion, geometry, properties };
  });
  faults.assertNone();
  return changes as BatchEdit[];
}
