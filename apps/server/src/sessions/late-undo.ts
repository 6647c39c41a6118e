import type { Conflict } from '@metes/api/commits';
import type { ClientEntry, Fold, StoredChange } from '@metes/buffer';
import { sourceOf } from '@metes/buffer';
import { formatWkt } from '@metes/geometry';
import type { Access } from '@metes/model';
import { isDraftId } from '@metes/model';
import type { Tx } from '../db/database.ts';
import { readHead, requireCommit } from '../store/log.ts';
import type { NewNotice } from '../store/notice-rows.ts';
import { storeNotices, withdrawLateNotices } from '../store/notice-rows.ts';
import { readEntries } from './store.ts';
import type { FoldedSession } from './stored-session.ts';
import { lockSession } from './stored-session.ts';

/* Someone takes an edit back while they are offline, and meanwhile a teammate saves it. They get a notice, as if overwritten. */

/** What its author wanted to have again, as `theirs`, and what was saved, as `mine`. */
function wantedBack({ index }: Fold, change: StoredChange): Pick<Conflict, 'kind' | 'field' | 'theirs' | 'mine'>[] {
  if (change.op === 'insert') return [{ kind: 'deleted', field: null, theirs: null, mine: null }];
  const source = sourceOf(change);
  const before = source && index.geometry(change, source);
  const shape = { kind: 'geometry', field: null, theirs: before ? formatWkt(before) : null, mine: null } as const;
  if (change.op === 'delete') return [shape];
  const values = change.fields.map(([field, mine, theirs]) => ({ kind: 'attribute', field, theirs, mine }) as const);
  return before === undefined ? values : [...values, shape];
}

async function commitThatSaved(tx: Tx, { project, row }: FoldedSession, edit: string): Promise<number> {
  for (let generation = row.generation; generation > 0; generation--) {
    const saves = (await readEntries(tx, row.id, generation)).filter((entry) => entry.type === 'saved');
    const save = saves.find(({ edits }) => edits.includes(edit));
    if (save) return save.commit ?? readHead(tx, project);
  }
  return readHead(tx, project);
}

/** `edits` are the saved edits that `entry` steps through or discards. A redo withdraws the notices of its undo. */
export async function noteLateSteps(
  tx: Tx,
  access: Access,
  owner: string,
  entry: ClientEntry,
  edits: readonly string[],
): Promise<void> {
  const session = await lockSession(tx, access, owner);
  const { fold, layers } = session;
  await withdrawLateNotices(tx, access, edits);
  if (entry.type === 'redo' || entry.type === 'restore') return;
  // The newest first, as they would be undone.
  for (const edit of edits.toReversed().flatMap((id) => fold.index.get(id) ?? [])) {
    const number = await commitThatSaved(tx, session, edit.id);
    if (number === 0) continue;
    const { rowId, commit, author, time, message } = await requireCommit(tx, access.project, number);
    const notices = edit.changes.flatMap((change): NewNotice[] => {
      const layer = layers.find(({ id }) => id === change.layer);
      const { id } = fold.current(change);
      if (!layer || isDraftId(id)) return [];
      return wantedBack(fold, change).map((wanted) => ({
        layer,
        to: access.username,
        lateEdit: edit.id,
        conflict: { edit: 0, layer: layer.id, id, base: null, ...wanted, commit, author, time, message },
      }));
    });
    await storeNotices(tx, rowId, notices);
  }
}
