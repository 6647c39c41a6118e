import type { FormDraft } from '@metes/editor';
import type { Geometry } from '@metes/geometry';
import type { Checked, Feature, Layer, Properties } from '@metes/model';
import { editingRefusal } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { isRefusal, refuse } from '@metes/refusals';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Close } from '../ui/dialog.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Note } from '../ui/states.tsx';
import { markOf } from '../workspace/marks.ts';
import { useWorkspace } from '../workspace/workspace.ts';

const SHAPE_COLOUR = '#2f7df6';

/** Shows a shape that is on no layer yet. */
export function useShownShape(layer: Layer, geometry: Geometry | null): void {
  const workspace = useWorkspace();
  useEffect(() => workspace.camera.mark(markOf(workspace, layer, geometry, { colour: SHAPE_COLOUR })), []);
}

/** The layer and the features of a form as they are now, with what teammates have changed since it opened. */
export function useCurrent(
  layer: Layer,
  picked: readonly Pick<Feature, 'id'>[],
): { layer: Layer; features: Feature[] } {
  const { project, features } = useWorkspace().editor;
  return {
    layer: project.layer(layer.id) ?? layer,
    features: picked.flatMap(({ id }) => features.get({ layer: layer.id, id }) ?? []),
  };
}

interface FormDialogProps {
  readonly title: string;
  readonly action: string;
  readonly layer: Layer;
  readonly draft: FormDraft;
  /** By field. A field without a result is left out of the answer. */
  readonly results: ReadonlyMap<string, Checked | Refusal>;
  /** Why it cannot be submitted, whatever is typed. */
  readonly obstacle?: Refusal | null;
  /** OK does more than write what was typed, so a save stops at it and does not press it. */
  readonly deliberate?: boolean;
  readonly size?: 'wide';
  readonly extra?: ComponentChildren;
  readonly children: ComponentChildren;
  /** The user has asked for it to be judged. */
  onJudge?(): void;
  close: Close<Properties>;
}

/** A docked form about features. It stays open, with all that is typed in it, for as long as that cannot be taken. */
export function FormDialog({
  layer,
  draft,
  results,
  obstacle,
  deliberate,
  onJudge,
  children,
  ...dialog
}: FormDialogProps): VNode {
  const { project } = useWorkspace().editor;
  const [identity] = useState(layer.identity);
  const gone = project.layers.value.some((each) => each.id === layer.id && each.identity === identity)
    ? null
    : refuse('no_layer', { layer: layer.name });
  const closed = project.isEditing(layer.id) ? null : refuse('not_editing', { layer: layer.name });
  const blocked = gone ?? editingRefusal(project.access.value, layer) ?? closed ?? obstacle;
  const strays = draft.typed.value.filter(({ field }) => !layer.fields.some(({ name }) => name === field));
  const submit = (): Refusal | null => {
    const fault = blocked ?? [...results.values()].find(isRefusal) ?? null;
    onJudge?.();
    if (fault)
      requestAnimationFrame(() =>
        document.querySelector<HTMLElement>('dialog .invalid :is(input, select, textarea)')?.focus(),
      );
    else dialog.close(Object.fromEntries([...results].map(([name, result]) => [name, (result as Checked).value])));
    return fault;
  };
  draft.submit = deliberate ? null : submit;
  draft.cancel = () => dialog.close(null);
  return (
    <Dialog {...dialog} aside disabled={Boolean(blocked)} onSubmit={submit}>
      <Note tone="warning">{blocked && `${blocked.reason} What you have typed is kept.`}</Note>
      {strays.map(({ field, text }) => (
        <Note
          key={field}
          tone="warning"
        >{`The field "${field}" was renamed or deleted, and will not get "${text}".`}</Note>
      ))}
      {children}
    </Dialog>
  );
}
