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

/** Includes the edits that the server refused. */
export async function exportEdits({ id, sessions }: Workspace, owner: string): Promise<void> {
  const batch = toBatch(await sessions.of(owner).withRefused());
  download(`${id}-edits-${owner}.json`, new Blob([JSON.stringify(batch, null, 1)], { type: 'application/json' }));
}
