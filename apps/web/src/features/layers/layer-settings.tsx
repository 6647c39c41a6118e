import type { Layer } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../client/http.ts';
import { type Close, Dialog } from '../../ui/dialog.tsx';
import { Facts } from '../../ui/facts.tsx';
import { Checkbox, Labelled, NumberInput, TextInput } from '../../ui/inputs.tsx';
import { onDemand } from '../../ui/on-demand.tsx';
import { Note } from '../../ui/states.tsx';
import { useLoad } from '../../ui/use-async.ts';
import { patchLayer } from '../../workspace/layer-changes.ts';
import { lacksRole } from '../../workspace/rights.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

const RuleList = onDemand(async () => (await import('./rules/rule-list.tsx')).RuleList);

export function LayerSettings({ layer, close }: { layer: Layer; close: Close<never> }): VNode {
  const workspace = useWorkspace();
  const { value: detail, problem } = useLoad(
    () => api('GET /api/projects/:project/layers/:layer', { project: workspace.id, layer: layer.id }),
    [],
  );
  const [changes, setChanges] = useState<
    Partial<Pick<Layer, 'name' | 'precision' | 'requireValid' | 'readOnly' | 'transactionGroup' | 'rules'>>
  >({});
  const change = (part: typeof changes): void => setChanges((old) => ({ ...old, ...part }));
  const now = { ...layer, ...changes };
  const disabled = lacksRole(workspace, 'admin') !== null;
  const save = async (): Promise<void> => {
    // A stray space would make a group of its own.
    const group = changes.transactionGroup ? { transactionGroup: changes.transactionGroup.trim() || null } : {};
    if (await patchLayer(workspace, layer, { ...changes, ...group })) close(null);
  };
  return (
    <Dialog
      title={`Settings of ${layer.name}`}
      size={layer.crs ? 'medium' : undefined}
      action={disabled ? undefined : 'Apply'}
      close={close}
      onSubmit={save}
    >
      <Labelled label="Name">
        <TextInput disabled={disabled} value={now.name} onValue={(name) => change({ name })} />
      </Labelled>
      <Labelled
        label="Transaction group"
        note="Layers that name the same group are edited, saved and rolled back together."
      >
        <TextInput
          disabled={disabled}
          value={now.transactionGroup ?? ''}
          onValue={(text) => change({ transactionGroup: text || null })}
        />
      </Labelled>
      {layer.crs && (
        <>
          <Labelled
            label="Geometry precision"
            note="New and moved vertices land on a grid of this size, in layer units."
          >
            <NumberInput
              disabled={disabled}
              placeholder="None"
              min={0}
              value={now.precision}
              onValue={(size) => change({ precision: size || null })}
              onClear={() => change({ precision: null })}
            />
          </Labelled>
          <Checkbox
            label="Refuse to save invalid geometries"
            disabled={disabled}
            checked={now.requireValid}
            onValue={(requireValid) => change({ requireValid })}
          />
        </>
      )}
      <Checkbox
        label="Read-only"
        disabled={disabled || layer.readOnlyReason !== undefined}
        checked={now.readOnly}
        onValue={(readOnly) => change({ readOnly })}
      />
      <Note tone="info">{layer.readOnlyReason}</Note>
      {layer.crs && (
        <>
          <h3>Rules</h3>
          <RuleList
            layer={layer}
            rules={now.rules ?? []}
            onRules={disabled ? undefined : (rules) => change({ rules })}
          />
        </>
      )}
      <Facts
        ruled
        rows={[
          ['Id', layer.id],
          ['Table', detail ? `${detail.table}${layer.attached ? ' (attached)' : ''}` : '…'],
          ['Geometry', layer.geometryType ?? ''],
          ['CRS', layer.crs ? `${layer.crs}, ${workspace.editor.project.crs(layer.crs).name}` : ''],
          ['Features', detail?.featureCount.toLocaleString('en') ?? '…'],
        ]}
      />
      <Note>{problem}</Note>
    </Dialog>
  );
}
