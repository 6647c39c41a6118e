import type { FeatureHistory as Versions } from '@metes/api/history';
import type { FeatureRef } from '@metes/model';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { featureName } from '../forms/feature-name.ts';
import { lacksRole } from '../layers/layer-changes.ts';
import { api, url } from '../server/http.ts';
import { ChangeBadge, ChangedValues, differenceMarks } from '../team/change-list.tsx';
import { Button } from '../ui/button.tsx';
import { Await, Empty } from '../ui/states.tsx';
import { useLoad } from '../ui/use-async.ts';
import { useWorkspace } from '../workspace/workspace.ts';
import { CommitLine } from './commit-line.tsx';
import { restoreFeature, toDifference } from './commit-view.tsx';

export function FeatureHistory({ feature }: { feature: FeatureRef }): VNode {
  const workspace = useWorkspace();
  const { id, editor, loaders, camera } = workspace;
  const [chosen, setChosen] = useState(0);
  const [before, setBefore] = useState<number | undefined>(undefined);
  const loaded = useLoad(async () => {
    const path = url`/api/projects/${id}/layers/${feature.layer}/features/${feature.id}/history?geometry=wkt`;
    const { history, next } = await api<Versions>('GET', before === undefined ? path : `${path}&before=${before}`);
    return { next, versions: history.map((version) => ({ ...version, difference: toDifference(feature, version) })) };
  }, [before, loaders.head.value]);
  const shown = loaded.value?.versions[chosen]?.difference;
  useEffect(() => shown && camera.mark(differenceMarks(workspace, shown)), [shown]);
  return (
    <>
      <strong>{featureName(editor.project.layer(feature.layer), editor.features.get(feature) ?? feature)}</strong>
      <Await loaded={loaded}>
        {({ versions, next }) => (
          <ul class="change-list entries stack" aria-label="Versions">
            {versions.length === 0 && (
              <li>
                <Empty icon="history">It has not changed since its layer was added.</Empty>
              </li>
            )}
            {versions.map(({ difference, ...summary }, at) => (
              <li key={summary.commit} class={`entry stack ${at === chosen ? 'chosen' : ''}`}>
                <button
                  type="button"
                  class="row"
                  data-tip="Show before and after on the map"
                  onClick={() => setChosen(at)}
                >
                  <span class="grow">
                    <CommitLine summary={summary} />
                  </span>
                  <ChangeBadge difference={difference} />
                </button>
                <ChangedValues difference={difference} />
                {at === chosen && difference.before && !lacksRole(workspace, 'editor') && (
                  <Button icon="archive-restore" onClick={() => restoreFeature(workspace, feature, summary.commit - 1)}>
                    Restore as it was before
                  </Button>
                )}
              </li>
            ))}
            {next !== undefined && (
              <li>
                <Button kind="quiet" onClick={() => setBefore(next)}>
                  Older
                </Button>
              </li>
            )}
          </ul>
        )}
      </Await>
    </>
  );
}
