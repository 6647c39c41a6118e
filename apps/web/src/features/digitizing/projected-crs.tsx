import { suggestedCrs } from '@metes/editor';
import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { Button } from '../../ui/button.tsx';
import { Note } from '../../ui/states.tsx';
import { useAction } from '../../ui/use-async.ts';
import { addCrs } from '../../workspace/add-crs.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

/** Offers a map CRS in which typed distances are true, and the way back. The project and its layers keep theirs. */
export function ProjectedCrsOffer(): VNode | null {
  const { editor, info } = useWorkspace();
  const { project, cad } = editor;
  const { busy, problem, run } = useAction();
  const suggested = useComputed(() => suggestedCrs(editor)).value;
  const code = suggested ?? (project.mapCrs.value === info.value.crs ? null : info.value.crs);
  if (!code) return null;
  const show = async (): Promise<void> => {
    await addCrs(editor, code);
    project.mapCrs.value = code;
  };
  return (
    <>
      {suggested && !cad.unavailable.value && (
        <Note tone="warning">This map stretches distances, so typed lengths are not those on the ground.</Note>
      )}
      <Button icon="globe" busy={busy} onClick={() => run(show)}>
        {suggested ? `Show my map in ${code}` : `Back to ${code}`}
      </Button>
      <Note>{problem}</Note>
    </>
  );
}
