import { counted, type Field, shownValue } from '@metes/model';
import type { VNode } from 'preact';
import { api } from '../../client/http.ts';
import { ATTACHED_FIELDS } from '../../kit/attached-fields.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { askToConfirm, type Close, Dialog, openDialog } from '../../ui/dialog.tsx';
import { Empty, Note } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { useAction } from '../../ui/use-async.ts';
import { lacksRole } from '../../workspace/rights.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { FieldDialog } from './field-dialog.tsx';
import { POLICIES, POLICY_NAMES } from './policies.ts';

function describeRules(field: Field): string {
  return [
    field.required && 'required',
    field.unique && 'unique',
    field.readOnly && 'set by the database',
    field.default != null && `default ${shownValue(field, field.default)}`,
    field.min !== undefined && `at least ${field.min}`,
    field.max !== undefined && `at most ${field.max}`,
    field.length !== undefined && `up to ${counted(field.length, 'character')}`,
    field.values && `one of ${counted(field.values.length, 'value')}`,
    field.references && `refers to ${field.references}`,
    ...POLICIES.map(([key, label]) => field[key] && `${label}: ${POLICY_NAMES[field[key]]}`.toLowerCase()),
  ]
    .filter(Boolean)
    .join(' · ');
}

export function FieldList({ layerId, close }: { layerId: string; close: Close<never> }): VNode | null {
  const workspace = useWorkspace();
  const layer = workspace.editor.project.layer(layerId);
  const { problem, run } = useAction();
  if (!layer) return null;
  const mayChange = !lacksRole(workspace, 'admin');
  const edit = (field?: Field): Promise<null> =>
    openDialog((done) => <FieldDialog layer={layer} field={field} close={done} />);
  const drop = async ({ name }: Field): Promise<void> => {
    const message = `This deletes the values of "${name}" in every feature and in the history. It cannot be undone.`;
    if (!(await askToConfirm({ title: `Delete the field ${name}?`, message, action: 'Delete field' }))) return;
    await api('DELETE /api/projects/:project/layers/:layer/fields/:field', {
      project: workspace.id,
      layer: layer.id,
      field: name,
    });
    await workspace.refresh();
  };
  const mayAlter = mayChange && !layer.attached;
  const add = mayAlter && (
    <Button icon="plus" onClick={() => edit()}>
      New field
    </Button>
  );
  return (
    <Dialog title={`Fields of ${layer.name}`} size="medium" extra={add} close={close}>
      {layer.fields.length === 0 ? (
        <Empty icon="columns-3">This layer has no fields.</Empty>
      ) : (
        <Table label="Fields" titles={['Name', 'Type', 'Rules', '']}>
          {layer.fields.map((field) => (
            <tr key={field.name}>
              <th scope="row">{field.name}</th>
              <td class="clip">{field.type}</td>
              <td class="soft">{describeRules(field)}</td>
              <td class="end">
                {mayChange && (
                  <IconButton icon="pencil" label={`Change ${field.name}`} small onClick={() => edit(field)} />
                )}
                {mayAlter && (
                  <IconButton
                    icon="trash-2"
                    label={`Delete ${field.name}`}
                    small
                    onClick={() => run(() => drop(field))}
                  />
                )}
              </td>
            </tr>
          ))}
        </Table>
      )}
      <Note tone="info">{mayChange && layer.attached && ATTACHED_FIELDS}</Note>
      <Note>{problem}</Note>
    </Dialog>
  );
}
