import type { EditEntry, Fold } from '@metes/buffer';
import type { Access } from '@metes/model';
import { serverAccess } from '../access/roles.ts';
import { problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { readSessions } from './store.ts';
import { type FoldedSession, foldSession, settleSession, stamp } from './stored-session.ts';

function heldEdits({ standing, setAside }: Fold): EditEntry[] {
  return [...standing.values(), ...[...setAside.values()].map(({ edit }) => edit)];
}

export async function discardEdits(
  tx: Tx,
  session: FoldedSession,
  author: string,
  chosen: (edit: EditEntry) => boolean = () => true,
): Promise<void> {
  const edits = heldEdits(session.fold)
    .filter(chosen)
    .map(({ id }) => id);
  if (edits.length > 0) await settleSession(tx, session, { ...stamp(author), type: 'discard', edits, anyAuthor: true });
}

/** Before a layer is deleted. An edit that also changes other layers stays, and is saved in those. */
export async function discardLayerEdits(tx: Tx, access: Access, layer: string): Promise<void> {
  for (const row of await readSessions(tx, access.project, undefined, true)) {
    if (row.length === 0) continue;
    const session = await foldSession(tx, access, row);
    const isGone = (id: string): boolean => id === layer || !session.layers.some((each) => each.id === id);
    await discardEdits(tx, session, access.username, ({ changes }) => changes.every((change) => isGone(change.layer)));
  }
}

/** Before a field is renamed or dropped, after which such values could not be saved. */
export async function assertNoUnsavedValues(tx: Tx, project: string, layer: string, field: string): Promise<void> {
  for (const row of await readSessions(tx, project)) {
    if (row.length === 0) continue;
    const drafts = [...(await foldSession(tx, serverAccess(project), row)).fold.drafts.values()];
    const holdsValue = drafts.some((draft) => {
      const { base = null, value = null } = draft.fields.get(field) ?? {};
      return draft.layer === layer && !draft.deleted && (base !== null || value !== null);
    });
    if (!holdsValue) continue;
    throw problem('unsaved_edits', { owner: row.owner, field });
  }
}
