import type { CommitPreview, Conflict, EditProblem } from '@metes/api/commits';
import type { GeometryFormat } from '@metes/api/features';
import type { Access, Value } from '@metes/model';
import { refuse } from '@metes/refusals';
import { Problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import type { NewNotice } from '../store/notice-rows.ts';
import { storeNotices } from '../store/notice-rows.ts';
import { byLayer } from '../store/stored-layer.ts';
import { writeGeometry } from '../store/wire.ts';
import { editProblem } from './faults.ts';
import type { MergeConflict, Write } from './merge-target.ts';
import type { Replaced } from './replaced.ts';
import { fieldOf, takesBackOf } from './replaced.ts';
import type { Batch } from './request.ts';
import type { Step, Target } from './targets.ts';
import { idOf, subjectOf } from './targets.ts';
import type { Origin, Traced } from './writers.ts';

const MOST_LISTED = 200;
const NOBODY: Origin = { commit: null, author: null, time: null, message: null };

/** The last step that writes `field`, or with null the geometry. */
export function stepNaming({ steps }: Target, field: string | null): Step {
  const names = ({ change }: Step): boolean =>
    change.op !== 'update' ||
    (field === null ? change.geometry !== undefined : Object.hasOwn(change.properties ?? {}, field));
  return steps.findLast(names) ?? steps[steps.length - 1];
}

/** Whose value takes its place. */
function winnersOf(replaced: Replaced, { username }: Access): readonly string[] {
  const field = fieldOf(replaced.values);
  const { op, authors } = stepNaming(replaced, field).change;
  const own = field === null || op === 'delete' ? undefined : authors?.fields.get(field);
  if (own !== undefined) return [own];
  if (replaced.values.kind === 'deleted' && authors) return [...authors.geometry, ...authors.fields.values()];
  return authors?.geometry ?? [username];
}

function losersOf(traced: Traced, access: Access): Origin[] {
  if (traced.isKept) return [];
  const winners = winnersOf(traced, access);
  return traced.origins.filter(({ author }) => !winners.includes(author ?? ''));
}

/** What others wrote after the commits that a restore means to take back is a conflict after all. */
export function isConflict(traced: Traced, access: Access): boolean {
  const to = takesBackOf(traced)?.to;
  return (
    traced.isConflict || (to !== undefined && losersOf(traced, access).some(({ commit }) => (commit ?? Infinity) > to))
  );
}

function sidesOf(values: MergeConflict, format: GeometryFormat): Value[] {
  if (values.kind === 'attribute') return [values.base, values.theirs, values.mine];
  if (values.kind === 'geometry')
    return [values.base, values.theirs, values.mine].map((side) => writeGeometry(side, format) as Value);
  const { geometry, properties = {} } = values.mine;
  return [
    null,
    null,
    { ...(geometry !== undefined && { geometry: writeGeometry(geometry, format) as Value }), properties },
  ];
}

export function toConflict(
  traced: Traced,
  format: GeometryFormat,
  origin: Origin = traced.origins[0] ?? NOBODY,
): Conflict {
  const { layer, values, cause, origins } = traced;
  const field = fieldOf(values);
  const [base, theirs, mine] = sidesOf(values, format);
  const { edit } = stepNaming(traced, field);
  const coauthors = origins.flatMap(({ author }) => (author === origin.author ? [] : (author ?? [])));
  return {
    edit,
    layer: layer.id,
    id: idOf(traced),
    kind: values.kind,
    field,
    base,
    theirs,
    mine,
    ...origin,
    ...(coauthors.length > 0 && { coauthors }),
    ...(cause && { cause }),
    ...(traced.isKept && { kept: true }),
  };
}

/** Refuses a batch that would replace more than its author has agreed to. */
export function assertConsent(replaced: readonly Traced[], access: Access, batch: Batch): void {
  const { onConflict, seenCommit, geometry = 'wkt' } = batch;
  const conflicts = replaced.filter((each) => isConflict(each, access));
  const list = (some: readonly Traced[]): Conflict[] => some.map((each) => toConflict(each, geometry));
  if (onConflict === 'reject' && conflicts.length > 0) {
    const listed = list(conflicts);
    const [{ id, layer, author }] = listed;
    throw new Problem(refuse('conflict.feature', { id, layer, author: author ?? 'someone else' }), {
      conflicts: listed,
    });
  }
  const isUnseen = ({ origins }: Traced): boolean =>
    origins.some(({ commit }) => (commit ?? Infinity) > (seenCommit ?? Infinity));
  if (seenCommit === undefined || !replaced.some(isUnseen)) return;
  const listed = list(replaced.filter((each) => isConflict(each, access) || isUnseen(each)));
  throw new Problem(refuse('conflict.unseen', { commit: seenCommit }), { conflicts: listed });
}

/** For the values of other people that the batch replaces on purpose. */
export function takenBackWarnings(replaced: readonly Traced[], access: Access): EditProblem[] {
  const others = replaced.filter((each) => takesBackOf(each) && losersOf(each, access).length > 0);
  return others.slice(0, MOST_LISTED).map((each) => {
    const field = fieldOf(each.values);
    const authors = losersOf(each, access)
      .map(({ author }) => author)
      .join(', ');
    return editProblem(
      { ...subjectOf(each.layer, stepNaming(each, field)), field: field ?? undefined },
      refuse('overwritten', { id: idOf(each), authors }),
    );
  });
}

/** What a dry run would write and replace, with conflicts and other people's values first. */
export function previewOf(
  writes: readonly Write[],
  replaced: readonly Traced[],
  access: Access,
  format: GeometryFormat,
): Omit<CommitPreview, 'head'> {
  const weight = (each: Traced): number =>
    Number(isConflict(each, access)) * 2 + Math.sign(losersOf(each, access).length);
  const weighed = replaced.map((each) => ({ each, weight: weight(each) })).sort((a, b) => b.weight - a.weight);
  const layers = byLayer(writes).map(([{ id }, own]) => {
    const count = (op: Write['op']): number => own.filter((write) => write.op === op).length;
    return { layer: id, counts: { insert: count('insert'), update: count('update'), delete: count('delete') } };
  });
  return {
    layers,
    authors: [...new Set(replaced.flatMap((each) => losersOf(each, access).flatMap(({ author }) => author ?? [])))],
    count: replaced.length,
    replaced: weighed.slice(0, MOST_LISTED).map(({ each }) => toConflict(each, format)),
  };
}

/** Keeps the conflicts with their commit, and gives a notice to each author who loses a value to someone else. */
export function storeReplaced(tx: Tx, commitId: string, access: Access, replaced: readonly Traced[]): Promise<void> {
  const notices = replaced.flatMap((traced): NewNotice[] => {
    const { layer } = traced;
    const listed = isConflict(traced, access);
    const losers = losersOf(traced, access);
    if (losers.length === 0) return listed ? [{ layer, conflict: toConflict(traced, 'wkt'), listed }] : [];
    return losers.map((origin, at) => ({
      layer,
      conflict: toConflict(traced, 'wkt', origin),
      to: origin.author ?? undefined,
      listed: listed && at === 0,
    }));
  });
  return storeNotices(tx, commitId, notices);
}

export async function readConflicts(db: Db, commitId: string): Promise<Conflict[]> {
  const rows = await db
    .selectFrom('metes.conflicts')
    .select('conflict')
    .where('commit_id', '=', commitId)
    .where('listed', '=', true)
    .orderBy('id')
    .execute();
  return rows.map(({ conflict }) => conflict);
}
