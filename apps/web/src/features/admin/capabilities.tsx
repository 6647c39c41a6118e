import type { LayerPatch } from '@metes/api/layers';
import type { Capability } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Swatch } from '../../kit/swatch.tsx';
import { type Close, Dialog } from '../../ui/dialog.tsx';
import { Checkbox } from '../../ui/inputs.tsx';
import { Note } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { messageOf } from '../../ui/use-async.ts';
import { patchLayer, patchProject } from '../../workspace/layer-changes.ts';
import { lacksRole } from '../../workspace/rights.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

const COLUMNS: [Capability, string][] = [
  ['insert', 'Insert'],
  ['updateGeometry', 'Geometry'],
  ['updateAttributes', 'Attributes'],
  ['delete', 'Delete'],
];

export function LayerCapabilities({ close }: { close: Close<never> }): VNode {
  const workspace = useWorkspace();
  const [failure, setFailure] = useState<{ message: string } | null>(null);
  const locked = lacksRole(workspace, 'admin') !== null;
  const attempt = (work: Promise<unknown>): Promise<void> =>
    work.then(
      () => setFailure(null),
      (error) => setFailure({ message: messageOf(error) }),
    );
  return (
    <Dialog title="Layer capabilities" size="medium" close={close}>
      <p class="soft">
        What anyone may do in each layer, admins too. A change takes effect at once, also in open browsers.
      </p>
      <Table label="Layer capabilities" titles={['Layer', 'Read-only', ...COLUMNS.map(([, title]) => title)]}>
        {workspace.editor.project.layers.value.map((layer) => {
          const change = (patch: LayerPatch): Promise<void> => attempt(patchLayer(workspace, layer, patch));
          return (
            <tr key={layer.id}>
              <th scope="row">
                <span class="row">
                  <Swatch layer={layer} />
                  {layer.name}
                </span>
              </th>
              <td>
                <Checkbox
                  label={`${layer.name}: read-only`}
                  hideLabel
                  disabled={locked}
                  checked={layer.readOnly}
                  onValue={(readOnly) => change({ readOnly })}
                />
              </td>
              {COLUMNS.map(([capability, title]) => (
                <td key={capability}>
                  <Checkbox
                    label={`${layer.name}: ${title.toLowerCase()}`}
                    hideLabel
                    disabled={locked || layer.readOnly}
                    checked={layer.capabilities[capability] && !layer.readOnly}
                    onValue={(on) => change({ capabilities: { [capability]: on } })}
                  />
                </td>
              ))}
            </tr>
          );
        })}
      </Table>
      <Checkbox
        label="Edit, save and roll back all layers together, as one transaction group"
        disabled={locked}
        checked={workspace.info.value.automaticTransactionGroup}
        onValue={(automaticTransactionGroup) => attempt(patchProject(workspace, { automaticTransactionGroup }))}
      />
      <Note>{failure?.message}</Note>
    </Dialog>
  );
}
