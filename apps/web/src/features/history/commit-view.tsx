import type { Conflict } from '@metes/api/commits';
import type { ChangeList as Changes } from '@metes/api/history';
import { counted, type FeatureRef } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { readFeature } from '../../client/features.ts';
import { api } from '../../client/http.ts';
import { ChangeList, type Difference } from '../../kit/change-list.tsx';
import { authorsOf } from '../../overwriting/stakes.tsx';
import { Button } from '../../ui/button.tsx';
import { Await, Note } from '../../ui/states.tsx';
import { useLoad } from '../../ui/use-async.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { CommitLine } from './commit-line.tsx';
import { CommitRules } from './commit-rules.tsx';
import { historyState } from './history-state.ts';
import { Pager } from './pager.tsx';
import { RestoreButton, RewriteButton } from './rewrite-button.tsx';

export function toDifference(
  { layer, id }: FeatureRef,
  { before, after }: Pick<Changes['changes'][number], 'before' | 'after'>,
): Difference {
  return { layer, id, before: before && readFeature(before), after: after && readFeature(after) };
}

function describeLosses(lost: readonly Conflict[]): string | null {
  return lost.length > 0 ? `It overwrote ${counted(lost.length, 'change')} by ${authorsOf(lost)}.` : null;
}

export function CommitView({ commit }: { commit: number }): VNode {
  const workspace = useWorkspace();
  const { project } = workspace.editor;
  const address = { project: workspace.id, commit };
  const [cursor, setCursor] = useState<string>();
  const loaded = useLoad(async () => {
    const [detail, { changes, next }] = await Promise.all([
      api('GET /api/projects/:project/commits/:commit', address),
      api('GET /api/projects/:project/commits/:commit/changes', {
        ...address,
        query: { geometry: 'wkt', limit: 500, cursor },
      }),
    ]);
    return { detail, next, differences: changes.map((change) => toDifference(change, change)) };
  }, [cursor]);

  const active = project.activeLayer.value;
  const showPast = (): void => {
    historyState(workspace).past.value = active && { layer: active.id, commit };
  };
  const restoreButton = (difference: Difference): VNode | false =>
    !difference.after && (
      <RestoreButton feature={difference} version={commit - 1}>
        Restore
      </RestoreButton>
    );
  return (
    <Await loaded={loaded}>
      {({ detail, differences, next }) => (
        <>
          <CommitLine summary={detail} />
          <Note tone="warning">{describeLosses(detail.conflicts.filter(({ kept }) => !kept))}</Note>
          <CommitRules detail={detail} />
          <div class="row wrap">
            <RewriteButton
              icon="undo-2"
              title={`Revert commit ${commit}?`}
              action="Revert"
              alwaysAsks
              write={(call) => api('POST /api/projects/:project/commits/:commit/revert', { ...address, ...call })}
              done={`Reverted commit ${commit}`}
            >
              Revert
            </RewriteButton>
            {active?.crs && (
              <Button icon="clock" data-tip={`Show ${active.name} as this commit left it`} onClick={showPast}>
                Layer as of then
              </Button>
            )}
          </div>
          <ChangeList differences={differences} more={restoreButton} />
          <Pager at={cursor} next={next} labels={['First changes', 'Next changes']} onTurn={setCursor} />
        </>
      )}
    </Await>
  );
}
