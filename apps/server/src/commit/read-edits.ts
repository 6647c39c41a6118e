import type { ToolEdit, WireEdit } from '@metes/api/commits';
import { type Geometry, vertexCount } from '@metes/geometry';
import { isRefusal, type Refusal } from '@metes/refusals';
import { isPlainlyTooLong, tooManyVertices } from '../base/vertex-limit.ts';
import { isLarge, LARGE_BYTES } from '../store/large-geometries.ts';
import { readGeometry } from '../store/wire.ts';
import { Faults } from './faults.ts';
import type { CommitChange, CommitServices } from './request.ts';

export type BatchEdit = CommitChange | ToolEdit;

/** By edit, the WKT that is too long to parse on this thread. */
async function readLarge(
  edits: readonly WireEdit[],
  { limits, large }: Required<CommitServices>,
): Promise<Map<number, Geometry | Refusal>> {
  const read = new Map<number, Geometry | Refusal>();
  for (const [edit, wire] of edits.entries()) {
    const given = wire.op === 'delete' || wire.op === 'tool' ? undefined : wire.geometry;
    if (typeof given !== 'string') continue;
    if (isPlainlyTooLong(given, limits)) read.set(edit, tooManyVertices(limits));
    else if (given.length >= LARGE_BYTES) read.set(edit, await large.parseWkt(given));
  }
  return read;
}

/** The edits of a request as changes, one each. A tool stays as it is, as its changes depend on the stored features. */
export async function readEdits(edits: readonly WireEdit[], services: Required<CommitServices>): Promise<BatchEdit[]> {
  const faults = new Faults();
  const read = await readLarge(edits, services);
  const unchecked: Geometry[] = [];
  const changes = edits.map((wire, edit): BatchEdit | undefined => {
    if (wire.op === 'delete' || wire.op === 'tool') return wire;
    const { layer, geometry: given } = wire;
    const geometry = given === undefined ? undefined : (read.get(edit) ?? readGeometry(given));
    if (isRefusal(geometry)) {
      faults.add({ edit, layer, id: wire.id }, geometry);
      return undefined;
    }
    if (isLarge(geometry) && vertexCount(geometry) <= services.limits.maxVertices) unchecked.push(geometry);
    const properties = wire.properties ?? {};
    if (wire.op === 'insert') return { op: 'insert', layer, id: wire.id ?? '', geometry: geometry ?? null, properties };
    return { op: 'update', layer, id: wire.id, baseVersion: wire.baseVersion, geometry, properties };
  });
  faults.assertNone();
  // Now, while the request holds no connection.
  for (const geometry of unchecked) await services.large.validityProblem(geometry);
  return changes as BatchEdit[];
}
