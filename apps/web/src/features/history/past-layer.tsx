import { type Layer, transformBox } from '@metes/model';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { fetchPage } from '../../client/features.ts';
import { Button } from '../../ui/button.tsx';
import { Icon } from '../../ui/icon.tsx';
import { useLoad } from '../../ui/use-async.ts';
import { BEFORE_COLOUR } from '../../workspace/colours.ts';
import { markOf } from '../../workspace/marks.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { historyState } from './history-state.ts';

/** Draws a layer as a commit left it, in place of the layer of today. */
function Past({ layer, commit, onStop }: { layer: Layer; commit: number; onStop(): void }): VNode {
  const workspace = useWorkspace();
  const { project } = workspace.editor;
  const box = transformBox(project.viewport.value.box, project.fromMap(layer));
  const { value, problem, loading } = useLoad(
    async (signal) => box && fetchPage(workspace.id, layer.id, { box, version: commit }, signal),
    [String(box), commit],
  );
  useEffect(() => {
    const look = { colour: BEFORE_COLOUR };
    return workspace.camera.mark(
      value?.features.flatMap(({ geometry }) => markOf(workspace, layer, geometry, look)) ?? [],
    );
  }, [value]);
  useEffect(() => {
    const wasVisible = !project.hiddenLayerIds.peek().has(layer.id);
    project.setVisible(layer.id, false);
    return () => project.setVisible(layer.id, wasVisible);
  }, []);
  return (
    <div class="banner card row" role="status">
      {loading ? <span class="spinner" /> : <Icon name="clock" />}
      <span>
        {problem ?? `${layer.name} as of commit ${commit}${value?.next ? '. Zoom in to see all of it.' : ''}`}
      </span>
      <Button kind="quiet" onClick={onStop}>
        Back to today
      </Button>
    </div>
  );
}

export function PastLayer(): VNode | null {
  const workspace = useWorkspace();
  const { past } = historyState(workspace);
  const layer = workspace.editor.project.layer(past.value?.layer ?? null);
  const stop = (): void => {
    past.value = null;
  };
  return past.value && layer ? <Past key={layer.id} layer={layer} commit={past.value.commit} onStop={stop} /> : null;
}
