import type { Entry } from '@metes/buffer';
import { mapEdits, SessionDocument, scrubEdit } from '@metes/buffer';
import type { Layer } from '@metes/model';
import { serverAccess } from '../access/roles.ts';
import type { Tx } from '../db/database.ts';
import { announce } from '../db/events.ts';
import { appendUpdates, closeGeneration, readEntries, readSessions, rewriteGeneration } from './store.ts';
import { foldSession } from './stored-session.ts';

/** Undefined if the entries hold nothing of what is gone. */
function scrubbed(
  entries: readonly Entry[],
  layers: readonly Layer[],
  isUnsaved: (edit: string) => boolean,
): Entry[] | undefined {
  const clean = entries.map((entry) => mapEdits(entry, (edit) => scrubEdit(edit, layers, isUnsaved(edit.id))));
  return clean.some((entry, at) => entry !== entries[at]) ? clean : undefined;
}

function toUpdates(entries: readonly Entry[]): Uint8Array[] {
  const document = new SessionDocument();
  return entries.map((entry) => document.append(entry));
}

/**
 * A deleted layer and a dropped field lose their history, and the edits that sessions keep are part of that. Unsaved edits
 * of a deleted layer stay, set aside for their authors.
 */
export async function scrubSessions(tx: Tx, project: string): Promise<void> {
  for (const row of await readSessions(tx, project, undefined, true)) {
    const { document, fold, layers } = await foldSession(tx, serverAccess(project), row);
    for (let generation = 1; generation < row.generation; generation++) {
      const closed = scrubbed(await readEntries(tx, row.id, generation), layers, () => false);
      if (closed) await rewriteGeneration(tx, row.id, generation, toUpdates(closed));
    }
    const open = scrubbed(document.entries(), layers, (edit) => fold.holds(edit));
    if (!open) continue;
    // Replicas cannot unlearn an entry, so the session goes on in a new generation.
    await rewriteGeneration(tx, row.id, row.generation, []);
    await closeGeneration(tx, row.id);
    await appendUpdates(tx, row.id, { generation: row.generation + 1, length: 0 }, toUpdates(open));
    await announce(tx, { type: 'sessions', project });
  }
}
