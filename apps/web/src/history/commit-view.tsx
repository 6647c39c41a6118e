import type { CommitDetail } from '@metes/api/commits';
import type { ChangeList as Changes } from '@metes/api/history';
import type { FeatureRef } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { lacksRole } from '../layers/layer-changes.ts';
import { projectUrl, readFeature } from '../server/features.ts';
import { api, url } from '../server/http.ts';
import { ChangeList, type Difference } from '../team/change-list.tsx';
import { Button } from '../ui/button.tsx';
import { Await, Note } from '../ui/states.tsx';
import { useLoad } from '../ui/use-async.ts';
import { counted, listed } from '../ui/words.ts';
import { useWorkspace, type Workspace } from '../workspace/workspace.ts';
import { CommitLine } from './commit-line.tsx';
import { historyState } from './history-state.ts';
import { rewrite } from './rewrite.ts';

export function toDifference(
  { layer, id }: FeatureRef,
  { before, after }: Pick<Changes['changes'][number], 'before' | 'after'>,
): Difference {
  return { layer, id, before: before && readFeature(before), after: after && readFeature(after) };
}

export function restoreFeature(workspace: Workspace, { layer, id }: FeatureRef, version: number): Promise<void> {
  return rewrite(url`/api/projects/${workspace.id}/layers/${layer}/features/${id}/restore`, { version }, 'Restored');
}

export function CommitView({ commit }: { commit: number }): VNode {
  const workspace = useWorkspace();
  const { project } = workspace.editor;
  const path = `${projectUrl(workspace.id)}/commits/${commit}`;
  const [cursor, setCursor] = useState('');
  const loaded = useLoad(async () => {
    const [detail, { changes, next }] = await Promise.all([
      api<CommitDetail>('GET', path),
      api<Changes>('GET', `${path}/changes?geometry=wkt&limit=500${cursor && `&cursor=${cursor}`}`),
    ]);
    return { detail, next, differences: changes.map((change) => toDifference(change, change)) };
  }, [cursor]);
  const mayWrite = !lacksRole(workspace, 'editor');
  const active = project.activeLayer.value;
  const showPast = (): void => {
    historyState(workspace).past.value = active && { layer: active.id, commit };
  };
  const restoreButton = (difference: Difference): VNode | false =>
    mayWrite &&
    !difference.after && (
      <Button icon="archive-restore" onClick={() => restoreFeature(workspace, difference, commit - 1)}>
        Restore
      </Button>
    );
  return (
    <Await loaded={loaded}>
      {({ detail, differences, next }) => (
        <>
          <CommitLine summary={detail} />
          <Note tone="warning">
            {detail.conflicts.length > 0 &&
              `It overwrote ${counted(detail.conflicts.length, 'change')} by ${listed([...new Set(detail.conflicts.map(({ author }) => author ?? 'someone'))])}.`}
          </Note>
          <div class="row wrap">
            {mayWrite && (
              <Button icon="undo-2" onClick={() => rewrite(`${path}/revert`, {}, `Reverted commit ${commit}`)}>
                Revert
              </Button>
            )}
            {active?.crs && (
              <Button icon="clock" data-tip={`Show ${active.name} as this commit left it`} onClick={showPast}>
                Layer as of then
              </Button>
            )}
          </div>
          <ChangeList differences={differences} more={restoreButton} />
          {next && (
            <Button kind="quiet" onClick={() => setCursor(next)}>
              Next changes
            </Button>
          )}
        </>
      )}
    </Await>
  );
}
