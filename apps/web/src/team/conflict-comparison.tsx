import type { CommitDetail, Conflict } from '@metes/api/commits';
import type { EditSession } from '@metes/buffer';
import type { Geometry } from '@metes/geometry';
import { type FeatureRef, featureKey, formatValue } from '@metes/model';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { featureName } from '../forms/feature-name.ts';
import { boxOfMarks, MiniMap } from '../map/mini-map.tsx';
import { fetchByIds, projectUrl, readGeometry } from '../server/features.ts';
import { api } from '../server/http.ts';
import { Note } from '../ui/states.tsx';
import { Table } from '../ui/table.tsx';
import { useLoad } from '../ui/use-async.ts';
import { ago, counted } from '../ui/words.ts';
import type { Mark } from '../workspace/camera.ts';
import { useWorkspace, type Workspace } from '../workspace/workspace.ts';
import { AFTER_COLOUR, BEFORE_COLOUR } from './colours.ts';
import type { ConflictGroup } from './conflict-groups.ts';
import { markOf } from './marks.ts';

const MOST_SHOWN = 200;
const BASE_COLOUR = '#868e96';

/** The commits that a group clashes with, and every feature that they wrote. */
async function loadTheirs(
  workspace: Workspace,
  { conflicts }: ConflictGroup,
): Promise<{ commits: CommitDetail[]; marks: Mark[] }> {
  const numbers = [...new Set(conflicts.flatMap(({ commit }) => commit ?? []))].slice(0, 10);
  const commits = await Promise.all(
    numbers.map((n) => api<CommitDetail>('GET', `${projectUrl(workspace.id)}/commits/${n}`)),
  );
  const marks = commits.flatMap(({ commit, layers }) =>
    layers.map(async ({ layer, written }) => {
      const features = await fetchByIds(workspace.id, layer, (written ?? []).slice(0, MOST_SHOWN), commit);
      const owner = workspace.editor.project.layer(layer);
      return features.flatMap(({ geometry }) => markOf(workspace, owner, geometry, { colour: BEFORE_COLOUR }));
    }),
  );
  return { commits, marks: (await Promise.all(marks)).flat() };
}

function describeSides(conflict: Conflict, deleting: boolean): [base: string, theirs: string, mine: string] {
  if (conflict.kind === 'deleted') return ['', 'Deleted', 'Changed; keeping it brings the feature back'];
  if (conflict.kind === 'geometry') return ['As on the map', 'Reshaped', deleting ? 'Deleted' : 'Reshaped'];
  return [formatValue(conflict.base), formatValue(conflict.theirs), deleting ? 'Deleted' : formatValue(conflict.mine)];
}

export function Comparison({ session, group }: { session: EditSession; group: ConflictGroup }): VNode {
  const workspace = useWorkspace();
  const { project, features } = workspace.editor;
  const theirs = useLoad(() => loadTheirs(workspace, group), []);
  const baseOf = ({ layer, id }: FeatureRef): ReturnType<typeof session.bases.get> =>
    session.bases.get({ layer, id, version: session.fold.draftOf({ layer, id })?.version ?? -1 });
  const sides = useMemo(() => {
    const changes = [...group.edits].flatMap((edit) => edit.changes).slice(0, MOST_SHOWN);
    const touched = [...new Map(changes.map((change) => [featureKey(change.layer, change.id), change])).values()];
    const marks = <T extends FeatureRef>(
      refs: T[],
      colour: string,
      of: (ref: T) => Geometry | null | undefined,
    ): Mark[] => refs.flatMap((ref) => markOf(workspace, project.layer(ref.layer), of(ref), { colour }));
    const reshaped = group.conflicts.filter(({ kind }) => kind === 'geometry').slice(0, MOST_SHOWN);
    return {
      Base: marks(touched, BASE_COLOUR, (ref) => baseOf(ref)?.geometry),
      Theirs: theirs.value?.marks.length
        ? theirs.value.marks
        : marks(reshaped, BEFORE_COLOUR, (each) => readGeometry(each.theirs)),
      Mine: marks(touched, AFTER_COLOUR, (ref) => features.get(ref)?.geometry),
    };
  }, [theirs.value]);
  const box = boxOfMarks(Object.values(sides).flat());
  const ghosts = sides.Base.map((mark) => ({ ...mark, dashed: true }));
  return (
    <>
      {theirs.value?.commits.map(({ commit, author, time, message }) => (
        <p key={commit}>
          <strong>{author}</strong> saved commit {commit} {ago(time)}
          {message && `: “${message}”`}
        </p>
      ))}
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
