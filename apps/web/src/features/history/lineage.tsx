import type { Lineage as Relatives } from '@metes/api/history';
import { type FeatureRef, isDraftId } from '@metes/model';
import type { VNode } from 'preact';
import { api } from '../../client/http.ts';
import { setPanelOpen } from '../../kit/extension.ts';
import { notifyFailure } from '../../ui/toasts.tsx';
import { useLoad } from '../../ui/use-async.ts';
import { nameIn } from '../../workspace/checker.ts';
import { inspected } from '../../workspace/inspected.ts';
import { useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { showFeature } from '../../workspace/zoom.ts';
import { HISTORY_PANEL, historyState } from './history-state.ts';

const MOST_SHOWN = 30;

export function openHistoryOf(workspace: Workspace, feature: FeatureRef): void {
  historyState(workspace).feature.value = feature;
  setPanelOpen(workspace, HISTORY_PANEL, true);
}

export function useLineage({ layer, id }: FeatureRef): Relatives | undefined {
  const { id: project, editor, loaders } = useWorkspace();
  // A split or a merge changes each feature that it is about.
  const version = editor.features.get({ layer, id })?.version ?? loaders.head.value;
  return useLoad(async () => {
    const lineage = await api('GET /api/projects/:project/layers/:layer/features/:id/lineage', { project, layer, id });
    const relatives = [...lineage.parents, ...lineage.children].map((each) => each.id);
    await loaders.of(layer).ensureIds(relatives.slice(0, MOST_SHOWN));
    return lineage;
  }, [layer, id, version]).value;
}

interface RelativesProps {
  readonly title: string;
  readonly layer: string;
  readonly relatives: Relatives['parents'];
  onPick(feature: FeatureRef): void;
}

export function RelativeList({ title, layer, relatives, onPick }: RelativesProps): VNode | null {
  const workspace = useWorkspace();
  if (relatives.length === 0) return null;
  return (
    <div class="row wrap relatives">
      <span class="soft">{title}</span>
      {relatives.slice(0, MOST_SHOWN).map(({ id, commit }) => (
        <button
          key={`${id}/${commit}`}
          type="button"
          data-tip={`By commit ${commit}`}
          onClick={() => onPick({ layer, id })}
        >
          <u>{nameIn(workspace, { layer, id })}</u>
        </button>
      ))}
      {relatives.length > MOST_SHOWN && <span class="soft">and {relatives.length - MOST_SHOWN} more</span>}
    </div>
  );
}

function SavedLineage({ feature }: { feature: FeatureRef }): VNode | null {
  const workspace = useWorkspace();
  const lineage = useLineage(feature);
  // One that is gone has only its history to show.
  const pick = (relative: FeatureRef): void =>
    void showFeature(workspace, relative.layer, relative.id)
      .then((isThere) => isThere || openHistoryOf(workspace, relative))
      .catch(notifyFailure);
  if (!lineage) return null;
  return (
    <>
      <RelativeList title="Parents" layer={feature.layer} relatives={lineage.parents} onPick={pick} />
      <RelativeList title="Children" layer={feature.layer} relatives={lineage.children} onPick={pick} />
    </>
  );
}

/** What the inspected feature was split from or merged of, and what was split from it. */
export function Lineage(): VNode | null {
  const shown = inspected(useWorkspace().editor);
  if (!shown?.layer.crs || isDraftId(shown.feature.id)) return null;
  const feature = { layer: shown.layer.id, id: shown.feature.id };
  return <SavedLineage key={JSON.stringify(feature)} feature={feature} />;
}
