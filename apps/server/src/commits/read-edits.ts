import type { ToolEdit, WireEdit } from '@metes/api/commits';
import { isRefusal } from '@metes/geometry';
import { readGeometry } from '../layers/wire.ts';
import type { Limits } from '../limits.ts';
import { tooManyVertices } from './check-values.ts';
import { type CommitChange, Faults } from './request.ts';

/** A comma stands between every two vertices, and counting them is far quicker than parsing. */
export function isPlainlyTooLong(wkt: string, maxVertices: number): boolean {
  if (wkt.length < maxVertices) return false;
  let commas = 0;
  // A compound curve writes the vertex at each joint twice.
  for (let at = wkt.indexOf(','); at !== -1 && commas < 2 * maxVertices; at = wkt.indexOf(',', at + 1)) commas++;
  return commas === 2 * maxVertices;
}

export type BatchEdit = CommitChange | ToolEdit;

/** The edits of a request as changes, one each. A tool stays as it is, as its changes depend on the stored features. */
export function readEdits(edits: readonly WireEdit[], limits: Limits): BatchEdit[] {
  const faults = new Faults();
  const changes = edits.map((wire, edit): BatchEdit | undefined => {
    if (wire.op === 'delete' || wire.op === 'tool') return wire;
    const { layer, geometry: given } = wire;
    const isTooLong = typeof given === 'string' && isPlainlyTooLong(given, limits.maxVertices);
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
