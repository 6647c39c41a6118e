import type { Access } from '@metes/model';
import { serverAccess } from '../access/roles.ts';
import { problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { readSessions } from './store.ts';
import { appendEntry, foldSession, lockSession, settleSession, stamp } from './stored-session.ts';

/** Drops the edits of whoever acts, and keeps those of others for their authors. */
export async function discardSession(tx: Tx, access: Access, owner: string): Promise<void> {
  const session = await lockSession(tx, access, owner);
  const { standing, setAside } = session.fold;
  const held = [...standing.values(), ...[...setAside.values()].map(({ edit }) => edit)];
  const own = held.filter(({ author }) => author === access.username).map(({ id }) => id);
  const others = held.filter(({ author }) => author !== access.username).map(({ id }) => id);
  if (others.length > 0) {
    await appendEntry(tx, session, {
      ...stamp(access.username),
      type: 'aside',
      cause: 'discarded',
      edits: others,
      anyAuthor: true,
    });
  }
  if (own.length > 0)
    await appendEntry(tx, session, { ...stamp(access.username), type: 'discard', edits: own, anyAuthor: false });
  await settleSession(tx, session);
}

/** Before a field is dropped, after which such values could not be saved. */
export async function assertNoUnsavedValues(tx: Tx, project: string, layer: string, field: string): Promise<void> {
  for (const row of await readSessions(tx, project)) {
    if (row.length === 0) continue;
    const drafts = [...(await foldSession(tx, serverAccess(project), row)).fold.drafts.values()];
    const holdsValue = drafts.some((draft) => {
      const { base = null, value = null } = draft.fields.get(field) ?? {};
      return draft.layer === layer && !draft.deleted && (base !== null || value !== null);
    });
    if (holdsValue) throw problem('unsaved_edits', { owner: row.owner, field });
  }
}
