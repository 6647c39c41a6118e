import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../client/http.ts';
import { CrsPicker, crsCode } from '../../kit/crs-picker.tsx';
import { Button } from '../../ui/button.tsx';
import { type Close, Dialog, openDialog } from '../../ui/dialog.tsx';
import { Checkbox, Labelled, TextInput } from '../../ui/inputs.tsx';
import { navigate } from '../../ui/route.tsx';
import { patchProject } from '../../workspace/layer-changes.ts';
import { toProjectCrs, transformView } from '../../workspace/project-crs.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

function DeleteProject({ close }: { close: Close<never> }): VNode {
  const { id, info } = useWorkspace();
  const [typed, setTyped] = useState('');
  const remove = async (): Promise<void> => {
    await api('DELETE /api/projects/:project', { project: id });
    navigate('/');
  };
  return (
    <Dialog
      title={`Delete ${info.value.name}?`}
      action="Delete project"
      danger
      disabled={typed.trim() !== id}
      close={close}
      onSubmit={remove}
    >
      <p>
        This deletes its layers, history and unsaved edits for everyone. It cannot be undone. Attached tables keep their
        rows.
      </p>
      <Labelled label={`Type ${id} to confirm`}>
        <TextInput value={typed} onValue={setTyped} />
      </Labelled>
    </Dialog>
  );
}

export function ProjectSettings({ close }: { close: Close<never> }): VNode {
  const workspace = useWorkspace();
  const { info, camera, editor } = workspace;
  const [seen] = useState(info.value);
  const [name, setName] = useState(seen.name);
  const [crs, setCrs] = useState(seen.crs);
  const [startHere, setStartHere] = useState(false);
  const sameCrs = crsCode(crs) === seen.crs;
  const save = async (): Promise<void> => {
    const view = transformView(camera.view.value, toProjectCrs(workspace));
    const start = startHere && view ? { view: { ...view }, layer: editor.project.activeLayerId.value } : undefined;
    const patch = { name, crs: crsCode(crs), settings: sameCrs ? start : { view: null } };
    if (await patchProject(workspace, patch, seen)) close(null);
  };
  const remove = <Button onClick={() => openDialog((done) => <DeleteProject close={done} />)}>Delete project</Button>;
  return (
    <Dialog title="Project settings" action="Apply" extra={remove} close={close} onSubmit={save}>
      <Labelled label="Name">
        <TextInput value={name} onValue={setName} />
      </Labelled>
      <CrsPicker label="Map CRS" value={crs} onValue={setCrs} />
      <Checkbox
        label="Open at the current view and layer"
        disabled={!sameCrs}
        checked={startHere && sameCrs}
        onValue={setStartHere}
      />
    </Dialog>
  );
}
