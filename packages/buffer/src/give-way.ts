import type { Geometry } from '@metes/geometry';
import type { FeatureRef, Update } from '@metes/model';
import { mergeGeometries, vertexKeys } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import type { Draft } from './draft.ts';
import { historyOf } from './draft.ts';
import type { EditSession, StoredLookup } from './edit-session.ts';
import type { EditEntry, StoredChange } from './entry.ts';
import { sourceOf } from './entry.ts';
import type { Fold } from './fold.ts';

/*
 * Taking theirs in a conflict. Ben has moved corners 1, 2, 3 and 4 in four edits, and Ana has saved corner 1 elsewhere. Only
 * Ben's first edit is at fault, and is set aside. The other three were made on its shape, so they are made again on Ana's.
 */

/** What `causeOf` needs to know of a conflict. */
export interface ConflictAt extends FeatureRef {
  readonly kind: 'attribute' | 'geometry' | 'deleted';
  readonly field: string | null;
  /** Of a geometry: as the edits found it, and as it is stored now. */
  readonly shapes?: readonly [base: Geometry | null, theirs: Geometry | null];
}

type Shape = Geometry | null | undefined;

function shapesAround({ index }: Fold, edit: EditEntry, change: StoredChange): [before: Shape, after: Shape] {
  const source = sourceOf(change);
  return [source && index.geometry(change, source), index.geometry(change, { edits: [edit.id] })];
}

/** The vertices of `a` that `b` lacks. */
function verticesOnlyIn(a: Shape, b: Shape): string[] {
  const other = vertexKeys(b);
  return [...vertexKeys(a)].filter((place) => !other.has(place));
}

/** Those of the steps, oldest first, that moved a vertex which the other side has changed too, or moved it again. */
function touchingTheirs(fold: Fold, steps: readonly Draft[], [base, theirs]: readonly Shape[]): Draft[] {
  const contested = new Set(verticesOnlyIn(base, theirs));
  return steps.filter(({ edit, change }) => {
    const [before, after] = shapesAround(fold, edit, change);
    if (!verticesOnlyIn(before, after).some((place) => contested.has(place))) return false;
    for (const place of verticesOnlyIn(after, before)) contested.add(place);
    return true;
  });
}

/** The edits that have to give way for a conflict to end, oldest first. */
export function causeOf(fold: Fold, conflict: ConflictAt): EditEntry[] {
  const { kind, field, shapes } = conflict;
  const draft = fold.draftOf(conflict);
  const causes = ({ change }: Draft): boolean => {
    if (change.op !== 'update' || kind === 'deleted') return true;
    return kind === 'geometry' ? change.geometry !== undefined : change.fields.some(([name]) => name === field);
  };
  const steps = [...historyOf(draft)].filter(causes).reverse();
  const narrowed = shapes && !draft?.deleted ? touchingTheirs(fold, steps, shapes) : [];
  return (narrowed.length > 0 ? narrowed : steps).map(({ edit }) => edit);
}

/** The change as it would be on the feature of today. Undefined unless it is an update that merges with that. */
function madeAgain(
  session: EditSession,
  edit: EditEntry,
  change: StoredChange,
  storedOf: StoredLookup,
): Update | undefined {
  const feature = session.fold.current(change);
  const now = session.view(feature, storedOf(feature));
  if (change.op !== 'update' || !now) return undefined;
  const properties = Object.fromEntries(change.fields.map(([name, value]) => [name, value]));
  const seen = Object.fromEntries(change.fields.map(([name, , old]) => [name, old]));
  if (!change.geometry) return { op: 'update', ...feature, properties, seen };
  const [before, after] = shapesAround(session.fold, edit, change);
  const geometry =
    before === undefined || after === undefined ? undefined : mergeGeometries(before, now.geometry, after);
  return geometry === undefined ? undefined : { op: 'update', ...feature, properties, seen, geometry };
}

/** Sets `edits` aside. What the user has built on them is made again where it can do without them, and else goes with them. */
export function giveWay(session: EditSession, edits: readonly string[], storedOf: StoredLookup): void {
  const stood = session.edits();
  session.putAside(edits, 'yielded');
  for (const edit of stood) {
    const isBuiltOn = !edits.includes(edit.id) && session.fold.setAside.has(edit.id);
    if (!isBuiltOn || edit.author !== session.user) continue;
    const changes = edit.changes.flatMap((change) => madeAgain(session, edit, change, storedOf) ?? []);
    if (changes.length < edit.changes.length) continue;
    if (!isRefusal(session.record({ label: edit.label, changes }, storedOf))) session.discard([edit.id], false);
  }
}
