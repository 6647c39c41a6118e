import type { Notice } from '@metes/api/history';
import type { Value } from '@metes/model';
import { counted } from '@metes/model';
import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { readGeometry } from '../../client/features.ts';
import { api } from '../../client/http.ts';
import { showInspector } from '../../kit/columns.tsx';
import { valueText } from '../../overwriting/stakes.tsx';
import { Button } from '../../ui/button.tsx';
import { Section } from '../../ui/section.tsx';
import { notifyFailure, warnWhile } from '../../ui/toasts.tsx';
import { useLoad } from '../../ui/use-async.ts';
import { ago } from '../../ui/words.ts';
import { boxOfMarks, type Mark } from '../../workspace/camera.ts';
import { BEFORE_COLOUR } from '../../workspace/colours.ts';
import { featureName } from '../../workspace/feature-name.ts';
import { markOf } from '../../workspace/marks.ts';
import { useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { showFeature } from '../../workspace/zoom.ts';
import { RewriteButton } from './rewrite-button.tsx';

const MOST_LISTED = 8;

function lostShape(workspace: Workspace, { conflict: { kind, layer, theirs } }: Notice): Mark[] {
  const geometry = kind === 'geometry' ? readGeometry(theirs) : null;
  return markOf(workspace, workspace.editor.project.layer(layer), geometry, { colour: BEFORE_COLOUR, dashed: true });
}

function LostValue({ notice }: { notice: Notice }): VNode {
  const workspace = useWorkspace();
  const { project, features } = workspace.editor;
  const { kind, layer, id, field, theirs, mine } = notice.conflict;
  const { deleted, late } = notice;
  const text = (value: Value): string => valueText(project.layer(layer), field, value) || 'empty';
  const show = async (): Promise<void> => {
    const box = boxOfMarks(lostShape(workspace, notice));
    if (!(await showFeature(workspace, layer, id)) && box) workspace.camera.fit(box);
  };
  return (
    <li class="change-values">
      <button type="button" onClick={() => show().catch(notifyFailure)}>
        <u>{featureName(project.layer(layer), features.get({ layer, id }) ?? { id })}</u>
      </button>
      {kind === 'deleted' && (late ? ': it was added.' : ': you had deleted it, and it is back.')}
      {kind === 'geometry' && (deleted ? ': it was deleted.' : ': your shape is dashed on the map.')}
      {kind === 'attribute' && (
        <p>
          <span class="soft">{field}: </span>
          <del>{text(theirs)}</del> → <ins>{deleted ? 'deleted' : text(mine)}</ins>
        </p>
      )}
    </li>
  );
}

/** The notices of one commit, of which there may be more than are listed. */
function Overwrite({ notices, count }: { notices: readonly Notice[]; count: number }): VNode {
  const project = useWorkspace().id;
  const [{ commit, author, time, message }] = notices;
  const shown = notices.slice(0, MOST_LISTED);
  const changes = counted(count, 'change');
  return (
    <li class="entry stack">
      <p>
        <strong>{author}</strong>{' '}
        {notices.every(({ late }) => late)
          ? `saved ${changes} that you had taken back,`
          : `overwrote ${changes} of yours`}{' '}
        {ago(time)}
        {message && `: “${message}”`}
      </p>
      <ul>
        {shown.map((notice) => (
          <LostValue key={notice.id} notice={notice} />
        ))}
        {count > shown.length && <li class="soft">And {(count - shown.length).toLocaleString('en')} more.</li>}
      </ul>
      <div class="row">
        <RewriteButton
          title="Restore your values?"
          action="Restore mine"
          write={({ body, query }) =>
            api('POST /api/projects/:project/notices/restore', { project, query, body: { commit, ...body } })
          }
          done="Restored your values"
        >
          Restore mine
        </RewriteButton>
        <Button
          onClick={() =>
            api('POST /api/projects/:project/notices/dismiss', { project, body: { commit } }).catch(notifyFailure)
          }
        >
          Dismiss
        </Button>
      </div>
    </li>
  );
}

/** The user's saved changes that others have overwritten. The server keeps them until they are restored or dismissed. */
export function Overwritten(): VNode | null {
  const workspace = useWorkspace();
  const { id, connection, noticesRevision, camera } = workspace;
  const online = connection.state.value === 'online';
  const toldUpTo = useRef(0);
  const listedCommits = useSignal<readonly number[]>([]);
  const { value } = useLoad(
    async () => (online ? api('GET /api/projects/:project/notices', { project: id }) : undefined),
    [online, noticesRevision.value],
  );
  const notices = value?.notices ?? [];
  useEffect(() => {
    const [newest] = notices;
    listedCommits.value = notices.map(({ commit }) => commit);
    if (newest && newest.id > toldUpTo.current) {
      showInspector();
      warnWhile(
        () => listedCommits.value.includes(newest.commit),
        newest.late
          ? `${newest.author} saved an edit of yours before your undo arrived. You can still take it back.`
          : `${newest.author} has overwritten a change of yours. You can restore it.`,
      );
    }
    toldUpTo.current = Math.max(toldUpTo.current, newest?.id ?? 0);
    return camera.mark(notices.flatMap((notice) => lostShape(workspace, notice)));
  }, [value]);
  if (notices.length === 0) return null;
  return (
    <Section title="Overwritten">
      <ul class="change-list entries stack">
        {value?.commits.map(({ commit, count }) => (
          <Overwrite key={commit} count={count} notices={notices.filter((notice) => notice.commit === commit)} />
        ))}
      </ul>
    </Section>
  );
}
