import { counted } from '@metes/model';
import type { VNode } from 'preact';
import { Button } from '../../ui/button.tsx';
import { Icon } from '../../ui/icon.tsx';
import { listed } from '../../ui/words.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

/** An empty map must not pass for empty ground. */
export function LoadProblem(): VNode | null {
  const { editor, loaders, connection } = useWorkspace();
  const failed = editor.project.visibleLayers.value.flatMap(({ id, name }) => {
    const state = loaders.of(id).state.value;
    return typeof state === 'object' ? [{ id, name, ...state }] : [];
  });
  if (failed.length === 0) return null;
  const names = failed.length > 2 ? counted(failed.length, 'layer') : listed(failed.map(({ name }) => name));
  const retry = (): void => {
    for (const { id } of failed) void loaders.of(id).followView();
  };
  return (
    <div class="banner card row warning" role="status">
      <Icon name="triangle-alert" />
      <span>{`${names} could not be loaded here. ${failed[0].problem}`}</span>
      {connection.state.value === 'online' && (
        <Button kind="quiet" onClick={retry}>
          Try again
        </Button>
      )}
    </div>
  );
}
