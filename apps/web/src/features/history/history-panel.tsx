import type { VNode } from 'preact';
import { isPanelOpen, setPanelOpen } from '../../kit/extension.ts';
import { IconButton } from '../../ui/button.tsx';
import { onDemand } from '../../ui/on-demand.tsx';
import { Section } from '../../ui/section.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import { HISTORY_PANEL, historyState } from './history-state.ts';

const CommitList = onDemand(async () => (await import('./commit-list.tsx')).CommitList);
const CommitView = onDemand(async () => (await import('./commit-view.tsx')).CommitView);
const FeatureHistory = onDemand(async () => (await import('./feature-history.tsx')).FeatureHistory);

export function HistoryPanel(): VNode | null {
  const workspace = useWorkspace();
  const { feature, commit } = historyState(workspace);
  if (!isPanelOpen(workspace, HISTORY_PANEL)) return null;
  const back = (): void => {
    feature.value = null;
    commit.value = null;
  };
  const close = (): void => {
    back();
    setPanelOpen(workspace, HISTORY_PANEL, false);
  };
  const detail = feature.value ? (
    <FeatureHistory key={JSON.stringify(feature.value)} feature={feature.value} />
  ) : (
    commit.value !== null && <CommitView key={commit.value} commit={commit.value} />
  );
  return (
    <Section
      title="History"
      actions={detail && <IconButton icon="arrow-left" label="All commits" small onClick={back} />}
      onClose={close}
    >
      {detail || <CommitList />}
    </Section>
  );
}
