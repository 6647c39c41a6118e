import type { Layer } from '@metes/model';
import { computed, type ReadonlySignal } from '@preact/signals';
import { theme } from '../ui/theme.ts';
import { shownBackground } from '../workspace/backgrounds.ts';
import { onDarkGround } from '../workspace/dark-ground.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** A layer with the style that the map gives it. It changes only when the layer or the ground under it does. */
export function drawnLayer(workspace: Workspace, id: string): ReadonlySignal<Layer | undefined> {
  const background = shownBackground(workspace);
  const isDark = computed(() => theme.value === 'dark' && !background.value);
  const layer = computed(() => workspace.editor.project.layer(id));
  return computed(() => layer.value && (isDark.value ? onDarkGround(layer.value) : layer.value));
}
