import type { CommitReply, EditProblem } from '@metes/api/commits';
import type { SaveRequest } from '@metes/api/sessions';
import type { Draft, Fold, PendingChange, SavedKey } from '@metes/buffer';
import { authorsOf, historyOf, linkedLayers, movesGround, pendingChanges } from '@metes/buffer';
import type { Access, Layer, Properties } from '@metes/model';
import { featureKey, groupBy, hasRole } from '@metes/model';
import { isRefusal, refuse } from '@metes/refusals';
import { findAccesses } from '../access/roles.ts';
import { findAccount } from '../access/users.ts';
import { Problem } from '../base/problem.ts';
import type { Committed } from '../commit/commit.ts';
import { commit } from '../commit/commit.ts';
import { editProblem } from '../commit/faults.ts';
import type { CommitChange, CommitServices } from '../commit/request.ts';
import type { Tx } from '../db/database.ts';
import type { Watch } from '../store/changed-ground.ts';
import type { FoldedSession } from './stored-session.ts';
import { appendEntry, lockSession, settleSession, stamp } from './stored-session.ts';

export interface Save extends SaveRequest {
  readonly owner: string;
}

const NOTHING: Committed = { reply: { commit: null, results: [], conflicts: [], warnings: [] }, keys: new Map() };

/** A field that was dropped before layers listed their renames matters only if the edit gave it a value. */
function withoutDroppedFields(change: PendingChange, layer: Layer | undefined): PendingChange {
  const exists = ([name]: [string, unknown]): boolean => layer?.fields.some((field) => field.name === name) ?? false;
  const keep = (properties: Properties = {}, wanted = exists): Properties =>
    Object.fromEntries(Object.entries(properties).filter(wanted));
  const base = change.base && { ...change.base, properties: keep(change.base.properties) };
  if (change.op === 'delete') return { ...change, base };
  return { ...change, base, properties: keep(change.properties, (entry) => entry[1] !== null || exists(entry)) };
}

/**
 * An edit of a new feature entered the session on the right to add features. If that feature has been saved since, the edit
 * now changes a stored one, which its author has to be allowed.
 */
async function setAsideOverreach(tx: Tx, access: Access, session: FoldedSession): Promise<void> {
  const { standing, index } = session.fold;
  const reaching = [...standing.values()].filter(({ changes }) =>
    changes.some((change) => change.op !== 'insert' && change.version === null && index.savedKey(change)),
  );
  for (const [author, own] of groupBy(reaching, (edit) => edit.author)) {
    const account = await findAccount(tx, author);
    const [theirs] = account ? await findAccesses(tx, account.user, access.project) : [];
    if (theirs && hasRole(theirs.role, 'editor')) continue;
    const edits = own.map(({ id }) => id);
    await appendEntry(tx, session, {
      ...stamp(access.username),
      type: 'aside',
      cause: 'forbidden',
      edits,
      anyAuthor: true,
    });
  }
}

/** The stored values that the first split or merge of a feature was made on. */
function dependenceOf({ bases }: FoldedSession, draft: Draft): CommitChange['dependsOn'] {
  const { change } = [...historyOf(draft)].findLast(({ edit }) => movesGround(edit)) ?? {};
  const version = change?.op === 'insert' ? null : change?.version;
  const base = version == null ? undefined : bases.get({ layer: draft.layer, id: draft.id, version });
  return base && { properties: base.properties };
}

/** Where the edits looked at other features, if the caller wants to hear that those have changed. */
function watchOf(fold: Fold, ids: readonly string[], { seenGround, onConflict }: Save): Watch | undefined {
  const edits = ids.flatMap((id) => fold.standing.get(id) ?? []).filter(({ reads }) => reads);
  if (edits.length === 0 || (seenGround === undefined && onConflict !== 'reject')) return undefined;
  const area = edits.flatMap(({ reads = [] }) => reads.map(([layer, box]) => ({ layer, box })));
  const since = seenGround ?? edits.reduce((least, { head = 0 }) => Math.min(least, head), Infinity);
  return { since, area, shapesOnly: true };
}

function toCommitChange(session: FoldedSession, change: PendingChange): CommitChange {
  const { fold, layers } = session;
  const draft = fold.draftOf(change) as Draft;
  const layer = layers.find(({ id }) => id === change.layer);
  return {
    ...withoutDroppedFields(change, layer),
    authors: authorsOf(draft),
    dependsOn: dependenceOf(session, draft),
    seenAt: draft.edit.head ?? draft.version ?? 0,
  };
}

function droppedFieldWarnings(fold: Fold, edits: readonly string[]): EditProblem[] {
  const fields = new Set(edits.flatMap((edit) => fold.droppedFieldsOf(edit)));
  return [...fields].map((field) => editProblem({ edit: 0, field }, refuse('not_found.dropped_field', { field })));
}

/** Commits a session's standing edits and notes that in the session, both in `tx`, so that none is saved twice. */
export async function saveSession(tx: Tx, access: Access, save: Save, services: CommitServices): Promise<CommitReply> {
  const { owner, message, onConflict, seenCommit, exceptions, dryRun } = save;
  const session = await lockSession(tx, access, owner);
  const { fold, layers } = session;
  await setAsideOverreach(tx, access, session);
  const pending = pendingChanges(fold, linkedLayers(fold, save.layers ?? layers.map(({ id }) => id), layers));
  if (isRefusal(pending)) throw new Problem(pending);
  const changes = pending.changes.map((change) => toCommitChange(session, change));
  const watch = watchOf(fold, pending.edits, save);
  const request = { changes, message, onConflict, seenCommit, exceptions, dryRun, watch };
  const { reply, keys } = changes.length > 0 ? await commit(tx, access, request, services) : NOTHING;
  const saved = changes.flatMap(({ layer, id }): SavedKey[] => {
    const key = keys.get(featureKey(layer, id));
    return key === undefined ? [] : [[layer, id, key, reply.commit as number]];
  });
  const warnings = [...reply.warnings, ...droppedFieldWarnings(fold, pending.edits)];
  if (pending.edits.length > 0 && !dryRun) {
    await appendEntry(tx, session, {
      ...stamp(access.username),
      type: 'saved',
      edits: pending.edits,
      keys: saved,
      commit: reply.commit ?? undefined,
    });
  }
  if (session.document.length > session.row.length) await settleSession(tx, session);
  return { ...reply, warnings };
}
