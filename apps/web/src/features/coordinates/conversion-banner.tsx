import type { Layer } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button, IconButton } from '../../ui/button.tsx';
import { Icon } from '../../ui/icon.tsx';
import { notifyFailure } from '../../ui/toasts.tsx';
import { listed } from '../../ui/words.ts';
import { drawingDoubt, whyNotShown } from '../../workspace/layer-conversion.ts';
import { useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { zoomToLayers } from '../../workspace/zoom.ts';

/** For this user alone. The project keeps its CRS. */
export async function showMapIn(workspace: Workspace, layer: Layer): Promise<void> {
  const wasShown = !whyNotShown(workspace.editor, layer);
  workspace.editor.project.mapCrs.value = layer.crs as string;
  if (!wasShown) await zoomToLayers(workspace, [layer]);
}

function messageOf({ editor }: Workspace): { layer: Layer; text: string } | undefined {
  const { project } = editor;
  const active = project.activeLayer.value;
  const doubt = active && project.isEditing(active.id) && drawingDoubt(editor, active);
  if (doubt) return { layer: active, text: `What you draw on ${active.name} is converted. ${doubt.reason}` };
  const unshown = project.visibleLayers.value.filter((layer) => whyNotShown(editor, layer));
  const layer = unshown.find((each) => each === active) ?? unshown[0];
  const names = unshown.length > 2 ? `${unshown.length} layers` : listed(unshown.map(({ name }) => name));
  return layer && { layer, text: `${names} cannot be shown on this map. ${whyNotShown(editor, layer)?.reason}` };
}

/** Neither a layer that is missing from the map nor a rough conversion may go unnoticed. */
export function ConversionBanner(): VNode | null {
  const workspace = useWorkspace();
  const [dismissed, setDismissed] = useState<readonly string[]>([]);
  const message = messageOf(workspace);
  if (!message || dismissed.includes(message.text)) return null;
  return (
    <div class="banner card row warning" role="status">
      <Icon name="triangle-alert" />
      <span>{message.text}</span>
      <Button kind="quiet" onClick={() => showMapIn(workspace, message.layer).catch(notifyFailure)}>
        {`Show my map in ${message.layer.crs}`}
      </Button>
      <IconButton icon="x" label="Dismiss" onClick={() => setDismissed([...dismissed, message.text])} />
    </div>
  );
}
