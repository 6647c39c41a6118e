import type { FeatureRef } from '@metes/model';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { api } from '../../client/http.ts';
import { ChangeBadge, ChangedValues, differenceMarks } from '../../kit/change-list.tsx';
import { Await, Empty } from '../../ui/states.tsx';
import { useLoad } from '../../ui/use-async.ts';
import { featureName } from '../../workspace/feature-name.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { CommitLine } from './commit-line.tsx';
import { toDifference } from './commit-view.tsx';
import { openHistoryOf, RelativeList, useLineage } from './lineage.tsx';
import { Pager } from './pager.tsx';
import { RestoreButton } from './rewrite-button.tsx';

export function FeatureHistory({ feature }: { feature: FeatureRef }): VNode {
  const workspace = useWorkspace();
  const { id, editor, loaders, camera } = workspace;
  // By its commit, so that the choice stays put when a newer version arrives.
  const [chosen, setChosen] = useState<number>();
  const [before, setBefore] = useState<number | undefined>(undefined);
  const loaded = useLoad(async () => {
    const { history, next } = await api('GET /api/projects/:project/layers/:layer/features/:id/history', {
      project: id,
      layer: feature.layer,
      id: feature.id,
      query: { geometry: 'wkt', before },
    });
    return { next, versions: history.map((version) => ({ ...version, difference: toDifference(feature, version) })) };
  }, [before, loaders.head.value]);
  const lineage = useLineage(feature);
  const relatives = (title: string, side: 'parents' | 'children', commit: number): VNode => (
    <RelativeList
      title={title}
      layer={feature.layer}
      relatives={lineage?.[side].filter((each) => each.commit === commit) ?? []}
      onPick={(relative) => openHistoryOf(workspace, relative)}
    />
  );
  const shown = (loaded.value?.versions.find(({ commit }) => commit === chosen) ?? loaded.value?.versions[0])
    ?.difference;
  useEffect(() => shown && camera.mark(differenceMarks(workspace, shown)), [shown]);
  return (
    <>
      <strong>{featureName(editor.project.layer(feature.layer), editor.features.get(feature) ?? feature)}</strong>
      <Await loaded={loaded}>
        {({ versions }) => (
          <ul class="change-list entries stack" aria-label="Versions">
            {versions.length === 0 && (
              <li>
                <Empty icon="history">It has not changed since its layer was added.</Empty>
              </li>
            )}
            {versions.map(({ difference, ...summary }) => (
              <li key={summary.commit} class={`entry stack ${difference === shown ? 'chosen' : ''}`}>
                <button
                  type="button"
                  class="row"
                  data-tip="Show before and after on the map"
                  onClick={() => setChosen(summary.commit)}
                >
                  <span class="grow">
                    <CommitLine summary={summary} />
                  </span>
                  <ChangeBadge difference={difference} />
                </button>
                <ChangedValues difference={difference} />
                {relatives(difference.before ? 'Took in' : 'Split from', 'parents', summary.commit)}
                {relatives(difference.after ? 'Split off' : 'Merged into', 'children', summary.commit)}
                {difference === shown && difference.before && (
                  <RestoreButton feature={feature} version={summary.commit - 1}>
                    Restore as it was before
                  </RestoreButton>
                )}
              </li>
            ))}
          </ul>
        )}
      </Await>
      <Pager at={before} next={loaded.value?.next} onTurn={setBefore} />
    </>
  );
}
