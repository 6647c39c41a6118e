import type { CommitReply } from '@metes/api/commits';
import type { SaveRequest } from '@metes/api/sessions';
import { linkedLayers, type PendingChange, pendingChanges, type SavedKey } from '@metes/buffer';
import { type Access, featureKey, type Layer, type Properties } from '@metes/model';
import { isRefusal, refuse } from '@metes/refusals';
import { Problem } from '../base/problem.ts';
import { type Committed, commit } from '../commit/commit.ts';
import type { CommitServices } from '../commit/request.ts';
import type { Tx } from '../db/database.ts';
import { lockSession, settleSession, stamp } from './stored-session.ts';

export interface Save extends SaveRequest {
  readonly owner: string;
}

const NOTHING: Committed = { reply: { commit: null, results: [], conflicts: [], warnings: [] }, keys: new Map() };

/** A field that was dropped since the edit matters only if the edit gave it a value. */
function withoutDroppedFields(change: PendingChange, layer: Layer | undefined): PendingChange {
  const exists = ([name]: [string, unknown]): boolean => layer?.fields.some((field) => field.name === name) ?? false;
  const keep = (properties: Properties = {}, wanted = exists): Properties =>
    Object.fromEntries(Object.entries(properties).filter(wanted));
  const base = change.base && { ...change.base, properties: keep(change.base.properties) };
  if (change.op === 'delete') return { ...change, base };
  return { ...change, base, properties: keep(change.properties, (entry) => entry[1] !== null || exists(entry)) };
}

/** Commits a session's standing edits and notes that in the session, both in `tx`, so that none is saved twice. */
export async function saveSession(tx: Tx, access: Access, save: Save, services: CommitServices): Promise<CommitReply> {
  const { owner, message, onConflict, seenCommit = Number.POSITIVE_INFINITY } = save;
  const session = await lockSession(tx, access, owner);
  const layers = new Map(session.layers.map((layer) => [layer.id, layer]));
  const linked = linkedLayers(session.fold, save.layers ?? [...layers.keys()], session.layers);
  const pending = pendingChanges(
    session.fold,
    linked.filter((id) => layers.has(id)),
  );
  if (isRefusal(pending)) throw new Problem(pending);
  if (pending.edits.length === 0) return NOTHING.reply;

  const changes = pending.changes.map((change) => withoutDroppedFields(change, layers.get(change.layer)));
  const { reply, keys } =
    changes.length > 0 ? await commit(tx, access, { changes, message, onConflict }, services) : NOTHING;
  const { conflicts } = reply;
  if (conflicts.some((conflict) => (conflict.commit ?? 0) > seenCommit)) {
    throw new Problem(refuse('conflict.unseen', { commit: seenCommit }), { conflicts });
  }
  const saved = changes.flatMap(({ layer, id }): SavedKey[] => {
    const key = keys.get(featureKey(layer, id));
    return key === undefined ? [] : [[layer, id, key, reply.commit as number]];
  });
  await settleSession(tx, session, { ...stamp(access.username), type: 'saved', edits: pending.edits, keys: saved });
  return reply;
}
