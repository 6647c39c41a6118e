import type { EditEntry, Fold, StoredChange } from '@metes/buffer';
import { type EditSession, pendingChanges } from '@metes/buffer';
import { formatWkt } from '@metes/geometry';
import { isRefusal } from '@metes/refusals';
import { download } from '../../ui/download.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** The session's edits as a batch that the commits route takes as it is. */
function toBatch(session: EditSession): object {
  const pending = pendingChanges(session.fold, [...new Set(session.drafts().map(({ layer }) => layer))]);
  if (isRefusal(pending)) throw new Error(pending.reason);
  const edits = pending.changes.map(({ base: _, ...change }) => ({
    ...change,
    baseVersion: session.fold.draftOf(change)?.version ?? undefined,
    geometry: change.op === 'delete' ? undefined : change.geometry && formatWkt(change.geometry),
  }));
  return { message: `Unsaved edits of ${session.owner}`, edits };
}

/** Whatever can still be worked out of one change. A moved vertex means nothing without the feature that had it. */
function toWireEdit({ index }: Fold, edit: EditEntry, change: StoredChange): object {
  const { op, layer, id } = change;
  if (op === 'delete') return { op, layer, id };
  const shape = op === 'insert' || change.geometry ? index.geometry(change, { edits: [edit.id] }) : undefined;
  const properties = Object.fromEntries(change.fields.map(([name, value]) => [name, value]));
  return { op, layer, id, geometry: shape && formatWkt(shape), properties };
}

function downloadBatch(name: string, batch: object): void {
  download(`${name}.json`, new Blob([JSON.stringify(batch, null, 1)], { type: 'application/json' }));
}

/** Edits that do not stand, each as it was made. */
export function exportSetAside({ id }: Workspace, { fold }: EditSession, edits: readonly EditEntry[]): void {
  const changes = edits.flatMap((edit) => edit.changes.map((change) => toWireEdit(fold, edit, change)));
  downloadBatch(`${id}-set-aside`, { message: 'Edits that were set aside', edits: changes });
}

/** Includes the edits that the server refused. */
export async function exportEdits({ id, sessions }: Workspace, owner: string): Promise<void> {
  downloadBatch(`${id}-edits-${owner}`, toBatch(await sessions.of(owner).withRefused()));
}
