import type { FormDraft } from '@metes/editor';
import type { Geometry } from '@metes/geometry';
import { boundsOfAll } from '@metes/geometry';
import type { Checked, Feature, Layer, Properties } from '@metes/model';
import { editingRefusal, transformBox } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { isRefusal, refuse } from '@metes/refusals';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Close } from '../ui/dialog.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Note } from '../ui/states.tsx';
import { markOf } from '../workspace/marks.ts';
import { useWorkspace } from '../workspace/workspace.ts';

const SHAPE_COLOUR = '#2f7df6';

/** Brings these shapes of a layer into view if any of them is out of it, once a docked dialog has taken its room. */
export function useInView(layer: Layer, geometries: readonly (Geometry | null)[]): void {
  const { editor, camera } = useWorkspace();
  useEffect(() => {
    const inLayer = boundsOfAll(geometries);
    const box = inLayer && transformBox(inLayer, editor.project.toMap(layer));
    const view = camera.view.peek();
    const map = document.querySelector('.map');
    if (!box || !view || !map) return;
    const reach = [map.clientWidth, map.clientHeight].map((pixels) => (pixels * view.resolution) / 2);
    const overhang = (axis: number): number =>
      Math.max(view.center[axis] - box[axis], box[axis + 2] - view.center[axis]) - reach[axis];
    const fits = (axis: number): boolean => box[axis + 2] - box[axis] < 2 * reach[axis];
    // What was never wholly in view is left alone, as the user has zoomed in on a part of it.
    if ((overhang(0) > 0 || overhang(1) > 0) && fits(0) && fits(1)) {
      camera.goTo({ ...view, center: [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2] });
    }
  }, []);
}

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
  const closed = project.isEditing(layer.id) ? null : refuse('not_editing', { layer: layer.name });
  const blocked = editingRefusal(project.access.value, layer) ?? closed ?? obstacle;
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
