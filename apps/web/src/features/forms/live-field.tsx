import { type Feature, type Field, isDraftId, type Layer, propertyOf } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { readText, textOf, ValueInput } from '../../kit/value-input.tsx';
import { Labelled } from '../../ui/inputs.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import { FieldLabel } from './feature-form.tsx';

/** Each finished value is one edit. */
export function LiveField({
  layer,
  feature: { id, properties },
  field,
}: {
  layer: Layer;
  feature: Feature;
  field: Field;
}): VNode {
  const { edits, features } = useWorkspace().editor;
  const typed = useSignal<string | null>(null);
  const shown = textOf(field, propertyOf(properties, field.name));
  const result = typed.value === null ? null : readText(field, typed.value);
  const finish = (text: string): void => {
    const checked = readText(field, text);
    if (typed.value === null || (isRefusal(checked) && text !== shown)) return;
    typed.value = null;
    if (isRefusal(checked) || text === shown) return;
    const change = { op: 'update', layer: layer.id, id, properties: { [field.name]: checked.value } } as const;
    void edits.apply(() => ({ label: `Change ${field.name}`, changes: [change] }));
  };
  const type = (text: string | null): void => {
    typed.value = text;
  };
  const unsaved = !isDraftId(id) && features.session().fold.draftOf({ layer: layer.id, id })?.fields.has(field.name);
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only hears Esc from the input inside
    <div class={unsaved ? 'unsaved-value' : ''} onKeyDown={({ key }) => key === 'Escape' && type(null)}>
      <Labelled label={<FieldLabel field={field} />} problem={isRefusal(result) ? result.reason : null}>
        <ValueInput field={field} text={typed.value ?? shown} initial={shown} onText={type} onDone={finish} />
      </Labelled>
    </div>
  );
}
