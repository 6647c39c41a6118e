import type { Conflict } from '@metes/api/commits';
import type { EditSession } from '@metes/buffer';
import type { Feature, FeatureRef, Layer, Value } from '@metes/model';
import { counted, featureKey } from '@metes/model';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Stakes, valueText } from '../../overwriting/stakes.tsx';
import { Note } from '../../ui/states.tsx';
import { useLoad } from '../../ui/use-async.ts';
import { ago, listed } from '../../ui/words.ts';
import type { Mark } from '../../workspace/camera.ts';
import { AFTER_COLOUR, BEFORE_COLOUR } from '../../workspace/colours.ts';
import { outcomeMarks } from '../../workspace/ground.ts';
import { markOf } from '../../workspace/marks.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import type { ConflictGroup } from './conflict-groups.ts';
import type { Shape } from './their-side.ts';
import { loadTheirs, newerAround } from './their-side.ts';

const MOST_SHOWN = 200;
const BASE_COLOUR = '#868e96';

function describeSides(
  layer: Layer | undefined,
  conflict: Conflict,
  deleting: boolean,
): [base: string, theirs: string, mine: string] {
  const text = (value: Value): string => valueText(layer, conflict.field, value);
  if (conflict.kept) {
    const [base, theirs] = describeSides(layer, { ...conflict, kept: undefined }, false);
    return [base, theirs, 'Split or merged without it'];
  }
  if (conflict.cause) return ['', 'Added or changed', 'Deleted or unlinked, with the feature that it refers to'];
  if (conflict.kind === 'deleted') return ['', 'Deleted', 'Changed; keeping it brings the feature back'];
  if (conflict.kind === 'geometry') return ['As on the map', 'Reshaped', deleting ? 'Deleted' : 'Reshaped'];
  return [text(conflict.base), text(conflict.theirs), deleting ? 'Deleted' : text(conflict.mine)];
}

export function Comparison({
  session,
  group,
  side,
}: {
  session: EditSession;
  group: ConflictGroup;
  side: string;
}): VNode {
  const workspace = useWorkspace();
  const { project, features } = workspace.editor;
  const baseOf = ({ layer, id }: FeatureRef): Feature | undefined =>
    session.bases.get({ layer, id, version: session.fold.draftOf({ layer, id })?.version ?? -1 });
  const touched = useMemo(() => {
    const changes = [...group.edits].flatMap((edit) => edit.changes).slice(0, MOST_SHOWN);
    const refs = new Map(changes.map(({ layer, id }) => [featureKey(layer, id), { layer, id }]));
    return [...refs.values()].map((ref) => ({ ...ref, geometry: baseOf(ref)?.geometry ?? null }));
  }, []);
  const since = Math.min(...group.stale.map(({ culprit }) => culprit.head ?? 0));
  const theirs = useLoad(async () => {
    const around = newerAround(
      workspace,
      [...touched, ...touched.map((ref) => ({ ...ref, geometry: features.get(ref)?.geometry ?? null }))],
      since,
    );
    return loadTheirs(workspace.id, group.conflicts, touched, group.conflicts.length > 0 ? [] : around);
  }, []);
  const maps = useMemo(() => {
    const marks = (shapes: readonly Shape[], colour: string): Mark[] =>
      shapes.flatMap(({ layer, geometry }) => markOf(workspace, project.layer(layer), geometry, { colour }));
    const mine = touched.map((ref) => ({ ...ref, geometry: features.get(ref)?.geometry ?? null }));
    const base = marks(touched, BASE_COLOUR);
    const ghosts = base.map((mark) => ({ ...mark, dashed: true }));
    const redone = outcomeMarks(workspace, group.stale);
    const outcomes = new Set(
      group.stale.flatMap((each) => each.outcomes.map(({ layer, id }) => featureKey(layer, id))),
    );
    const others = marks(
      theirs.value?.shapes.filter(({ layer, id }) => !outcomes.has(featureKey(layer, id))) ?? [],
      BEFORE_COLOUR,
    );
    return {
      ...(base.length > 0 && { Base: base }),
      Theirs: [...ghosts, ...marks(theirs.value?.shapes ?? [], BEFORE_COLOUR)],
      Mine: [...ghosts, ...marks(mine, AFTER_COLOUR)],
      ...(redone.length > 0 && { 'Done again': [...others, ...redone] }),
    };
  }, [theirs.value]);
  const isAboutShapes =
    group.stale.length > 0 ||
    group.conflicts.some(({ kind }) => kind !== 'attribute') ||
    [...group.edits].some(({ changes }) =>
      changes.some((change) => change.op !== 'update' || change.geometry !== undefined),
    );
  const pieces = theirs.value?.shapes.filter(
    ({ layer, id }) => !touched.some((ref) => ref.layer === layer && String(ref.id) === String(id)),
  );
  const stakes = group.conflicts.slice(0, MOST_SHOWN).map((conflict) => ({
    conflict,
    properties: baseOf(conflict)?.properties,
    cells: describeSides(project.layer(conflict.layer), conflict, session.fold.draftOf(conflict)?.deleted ?? false),
  }));
  return (
    <>
      {theirs.value?.commits.map(({ commit, author, coauthors, time, message }) => (
        <p key={commit}>
          <strong>{author}</strong> saved commit {commit} {coauthors && `with edits by ${listed(coauthors)} `}
          {ago(time)}
          {message && `: “${message}”`}
        </p>
      ))}
      {theirs.loading && <p class="soft">Reading what they saved…</p>}
      <Note>{theirs.problem}</Note>
      <Stakes
        sides={['Base', 'Theirs', 'Mine']}
        stakes={stakes}
        count={group.conflicts.length}
        maps={isAboutShapes ? maps : undefined}
      >
        <Note tone="warning">
          {isAboutShapes && side === 'mine' && pieces?.length
            ? `They also made ${counted(pieces.length, 'other feature')} on this ground. Keeping mine does not remove that, so check for an overlap afterwards.`
            : null}
        </Note>
      </Stakes>
    </>
  );
}
