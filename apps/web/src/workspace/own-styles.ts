import type { Layer, LayerStyle } from '@metes/model';
import { perWorkspace, type Workspace } from './workspace.ts';

/** By layer: a style that only this page shows, and the shared one that it was laid over. */
const ownStyles = perWorkspace(() => new Map<string, { readonly style: LayerStyle; readonly over: string }>());

/** An own style lasts until someone changes the shared one. */
export function withOwnStyle(workspace: Workspace, layer: Layer): Layer {
  const own = ownStyles(workspace).get(layer.id);
  return own?.over === JSON.stringify(layer.style) ? { ...layer, style: own.style } : layer;
}

/** For a preview, or for classes that the user has hidden. Null goes back to the shared style. */
export function showStyle(workspace: Workspace, layerId: string, style: LayerStyle | null): void {
  const { layers } = workspace.editor.project;
  const shared = workspace.info.peek().layers.find(({ id }) => id === layerId);
  if (!shared) return;
  if (style) ownStyles(workspace).set(layerId, { style, over: JSON.stringify(shared.style) });
  else ownStyles(workspace).delete(layerId);
  layers.value = layers.peek().map((layer) => (layer.id === layerId ? withOwnStyle(workspace, shared) : layer));
}
