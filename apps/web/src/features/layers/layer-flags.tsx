import { counted, type Layer } from '@metes/model';
import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { Icon } from '../../ui/icon.tsx';
import { shownDoubt, whyNotShown } from '../../workspace/layer-conversion.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

const TOO_DENSE = 'Shown as an overview. Zoom in to select, snap or edit.';

function Flag({ icon, tip, editing }: { icon: string; tip: string; editing?: boolean }): VNode {
  return (
    <span class={`layer-flag ${editing ? 'editing' : ''}`} role="img" aria-label={tip} data-tip={tip}>
      {icon === 'loader' ? <span class="spinner" /> : <Icon name={icon} size={14} />}
    </span>
  );
}

export function LayerFlags({ layer }: { layer: Layer }): VNode {
  const { editor, loaders } = useWorkspace();
  const loader = editor.project.hiddenLayerIds.value.has(layer.id) ? null : loaders.of(layer.id);
  const state = loader?.state.value ?? 'ready';
  const tooDense = loader?.tooDense.value;
  const unsaved = useComputed(() => editor.features.session().drafts(layer.id).length).value;
  const unshown = whyNotShown(editor, layer);
  const doubt = state === 'ready' && shownDoubt(editor, layer);
  return (
    <>
      {unshown && <Flag icon="triangle-alert" tip={unshown.reason} />}
      {doubt && <Flag icon="locate-off" tip={doubt.reason} />}
      {state === 'loading' && <Flag icon="loader" tip="Loading" />}
      {state === 'ready' && tooDense && <Flag icon="zoom-in" tip={TOO_DENSE} />}
      {typeof state === 'object' && <Flag icon="triangle-alert" tip={state.problem} />}
      {unsaved > 0 && (
        <span class="badge warning" data-tip={`${counted(unsaved, 'feature')} with unsaved changes`}>
          {unsaved.toLocaleString('en')}
        </span>
      )}
      {layer.transactionGroup && <Flag icon="link-2" tip={`Saved with the group "${layer.transactionGroup}"`} />}
      {layer.readOnly && (
        <Flag icon="lock" tip={layer.readOnlyReason ? `Read-only. ${layer.readOnlyReason}` : 'Read-only'} />
      )}
      {editor.project.isEditing(layer.id) && <Flag icon="pencil" tip="Being edited" editing />}
    </>
  );
}
