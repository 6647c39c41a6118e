import type { VNode } from 'preact';
import { isPanelOpen, setPanelOpen } from '../../kit/extension.ts';
import { IconButton } from '../../ui/button.tsx';
import { Section } from '../../ui/section.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import { CommitList } from './commit-list.tsx';
import { CommitView } from './commit-view.tsx';
import { FeatureHistory } from './feature-history.tsx';
import { HISTORY_PANEL, historyState } from './history-state.ts';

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
