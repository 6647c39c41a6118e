import type { Conflict } from '@metes/api/commits';
import type { EditSession } from '@metes/buffer';
import { counted, type FeatureRef, featureKey, formatValue } from '@metes/model';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { MiniMap } from '../../map/mini-map.tsx';
import { Note } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { useLoad } from '../../ui/use-async.ts';
import { ago } from '../../ui/words.ts';
import { boxOfMarks, type Mark } from '../../workspace/camera.ts';
import { AFTER_COLOUR, BEFORE_COLOUR } from '../../workspace/colours.ts';
import { featureName } from '../../workspace/feature-name.ts';
import { markOf } from '../../workspace/marks.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import type { ConflictGroup } from './conflict-groups.ts';
import { loadTheirs, type Shape } from './their-side.ts';

const MOST_SHOWN = 200;
const BASE_COLOUR = '#868e96';

function describeSides(conflict: Conflict, deleting: boolean): [base: string, theirs: string, mine: string] {
  if (conflict.kind === 'deleted') return ['', 'Deleted', 'Changed; keeping it brings the feature back'];
  if (conflict.kind === 'geometry') return ['As on the map', 'Reshaped', deleting ? 'Deleted' : 'Reshaped'];
  return [formatValue(conflict.base), formatValue(conflict.theirs), deleting ? 'Deleted' : formatValue(conflict.mine)];
}

export function Comparison({ session, group }: { session: EditSession; group: ConflictGroup }): VNode {
  const workspace = useWorkspace();
  const { project, features } = workspace.editor;

  const baseOf = ({ layer, id }: FeatureRef): ReturnType<typeof session.bases.get> =>
    session.bases.get({ layer, id, version: session.fold.draftOf({ layer, id })?.version ?? -1 });
  const touched = useMemo(() => {
    const changes = [...group.edits].flatMap((edit) => edit.changes).slice(0, MOST_SHOWN);
    const refs = new Map(changes.map(({ layer, id }) => [featureKey(layer, id), { layer, id }]));
    return [...refs.values()].map((ref) => ({ ...ref, geometry: baseOf(ref)?.geometry ?? null }));
  }, []);
  const theirs = useLoad(() => loadTheirs(workspace.id, group.conflicts, touched), []);
  const sides = useMemo(() => {
    const marks = (shapes: readonly Shape[], colour: string): Mark[] =>
      shapes.flatMap(({ layer, geometry }) => markOf(workspace, project.layer(layer), geometry, { colour }));
    const mine = touched.map((ref) => ({ ...ref, geometry: features.get(ref)?.geometry ?? null }));
    return {
      Base: marks(touched, BASE_COLOUR),
      Theirs: marks(theirs.value?.shapes ?? [], BEFORE_COLOUR),
      Mine: marks(mine, AFTER_COLOUR),
    };
  }, [theirs.value]);
  const isAboutShapes =
    group.conflicts.some(({ kind }) => kind !== 'attribute') ||
    [...group.edits].some(({ changes }) =>
      changes.some((change) => change.op !== 'update' || change.geometry !== undefined),
    );
  const box = isAboutShapes && boxOfMarks(Object.values(sides).flat());
  const pieces = theirs.value?.shapes.filter(
    ({ layer, id }) => !touched.some((ref) => ref.layer === layer && String(ref.id) === String(id)),
  );
  const ghosts = sides.Base.map((mark) => ({ ...mark, dashed: true }));
  return (
    <>
      {theirs.value?.commits.map(({ commit, author, time, message }) => (
        <p key={commit}>
          <strong>{author}</strong> saved commit {commit} {ago(time)}
          {message && `: “${message}”`}
        </p>
      ))}
      {theirs.loading && <p class="soft">Reading what they saved…</p>}
      <Note>{theirs.problem}</Note>
      {box && (
        <div class="conflict-maps">
          {Object.entries(sides).map(([side, marks]) => (
            <figure key={side}>
              <figcaption>{side}</figcaption>
              <MiniMap label={`${side} on the map`} marks={[...ghosts, ...marks]} box={box} />
            </figure>
          ))}
        </div>
      )}
      <Note tone="warning">
        {box && pieces?.length
          ? `They also made ${counted(pieces.length, 'other feature')} on this ground. Keeping mine does not remove that, so check for an overlap afterwards.`
          : null}
      </Note>
      <Table label="Conflicts" titles={['Feature', 'What', 'Base', 'Theirs', 'Mine']}>
        {group.conflicts.slice(0, MOST_SHOWN).map((conflict) => (
          <tr key={`${conflict.layer}/${conflict.id}/${conflict.field}`}>
            <td>{featureName(project.layer(conflict.layer), baseOf(conflict) ?? conflict)}</td>
            <td>{conflict.field ?? (conflict.kind === 'deleted' ? 'Feature' : 'Geometry')}</td>
            {describeSides(conflict, session.fold.draftOf(conflict)?.deleted ?? false).map((text, at) => (
              <td key={at}>{text || '—'}</td>
            ))}
          </tr>
        ))}
      </Table>
      {group.conflicts.length > MOST_SHOWN && (
        <p class="soft">And {counted(group.conflicts.length - MOST_SHOWN, 'more conflict')}.</p>
      )}
    </>
  );
}
