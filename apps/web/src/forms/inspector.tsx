import './forms.css';
import type { Editor } from '@metes/editor';
import { vertexCount } from '@metes/geometry';
import {
  capabilityRefusal,
  editingRefusal,
  type Feature,
  type Field,
  formatValue,
  isDraftId,
  isRefusal,
  type Layer,
  propertyOf,
} from '@metes/model';
import { signal, useSignal } from '@preact/signals';
import { Fragment, type VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { CommandButton } from '../shell/command-controls.tsx';
import { Filled } from '../shell/slots.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { Labelled } from '../ui/inputs.tsx';
import { Section } from '../ui/section.tsx';
import { Empty, Loading, Note } from '../ui/states.tsx';
import { useLoad } from '../ui/use-async.ts';
import { useWorkspace } from '../workspace/workspace.ts';
import { FieldLabel } from './feature-form.tsx';
import { featureName } from './feature-name.ts';
import { describeMeasures } from './measures.ts';
import { readText, textOf, ValueInput } from './value-input.tsx';

const page = signal(0);

/** The one of the selected features that the inspector shows. */
export function inspected({ project, selection, features }: Editor): { layer: Layer; feature: Feature } | null {
  const layer = project.activeLayer.value;
  const ids = layer ? selection.ids(layer.id) : [];
  const feature = layer && features.of(layer.id).get(ids[page.value] ?? ids[0]);
  return layer && feature ? { layer, feature } : null;
}

export function Facts({ rows, ruled }: { rows: readonly (readonly [string, string])[]; ruled?: boolean }): VNode {
  return (
    <dl class={`facts ${ruled ? 'ruled figures' : ''}`}>
      {rows.map(([label, text]) => (
        <Fragment key={label}>
          <dt>{label}</dt>
          <dd>{text || '—'}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

/** Each finished value is one edit. */
function LiveField({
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

function FeatureDetails({ layer, feature }: { layer: Layer; feature: Feature }): VNode {
  const { project } = useWorkspace().editor;
  const { id, geometry, properties } = feature;
  const needed = isDraftId(id) ? 'insert' : 'updateAttributes';
  const editable = project.isEditing(layer.id) && !capabilityRefusal(project.role.value, layer, needed);
  const measures = geometry && layer.crs ? describeMeasures(geometry, project.crs(layer.crs)) : [];
  const vertices = geometry ? vertexCount(geometry).toLocaleString('en') : 'No geometry';
  return (
    <>
      <h3 class="feature-title">{featureName(layer, feature)}</h3>
      {editable ? (
        layer.fields.map((field) => <LiveField key={field.name} layer={layer} feature={feature} field={field} />)
      ) : (
        <Facts rows={layer.fields.map(({ name }) => [name, formatValue(propertyOf(properties, name))])} />
      )}
      {layer.crs && <Facts ruled rows={[...measures, ['Vertices', vertices]]} />}
      <Filled slot="feature" />
    </>
  );
}

function NothingSelected({ layer }: { layer: Layer }): VNode {
  const { project, commands } = useWorkspace().editor;
  const refusal = editingRefusal(project.role.value, layer);
  return (
    <>
      <Empty icon="mouse-pointer-click">
        {layer.crs
          ? `Click a feature of ${layer.name} to see its attributes.`
          : `Pick a record of ${layer.name} in its table.`}
        {!refusal && !project.isEditing(layer.id) && (
          <Button icon="pencil" onClick={() => commands.run('toggle-editing')}>
            Edit this layer
          </Button>
        )}
      </Empty>
      <Note tone="info">{refusal?.reason}</Note>
    </>
  );
}

export function Inspector(): VNode {
  const { editor, loaders } = useWorkspace();
  const layer = editor.project.activeLayer.value;
  const ids = layer ? editor.selection.ids(layer.id) : [];
  const at = page.value < ids.length ? page.value : 0;
  const shown = inspected(editor);
  const loaded = useLoad(
    async () => (layer && ids.length > 0 ? loaders.of(layer.id).ensureIds([ids[at]]) : undefined),
    [layer?.id, ids[at]],
  );
  const turn = (to: number): void => {
    page.value = (to + ids.length) % ids.length || 0;
  };
  useEffect(() => turn(0), [layer?.id, ids.length]);
  return (
    <Section title="Inspector" actions={ids.length > 0 && <CommandButton command="zoom-to-selection" small />}>
      {ids.length > 1 && (
        <div class="row">
          <span class="grow soft">{`${at + 1} of ${ids.length.toLocaleString('en')} selected`}</span>
          <IconButton icon="chevron-left" label="Previous feature" small onClick={() => turn(at - 1)} />
          <IconButton icon="chevron-right" label="Next feature" small onClick={() => turn(at + 1)} />
        </div>
      )}
      {shown && <FeatureDetails key={`${shown.layer.id}/${shown.feature.id}`} {...shown} />}
      {!shown &&
        ids.length > 0 &&
        (loaded.loading ? <Loading /> : <Note tone="info">{loaded.problem ?? 'This feature has been deleted.'}</Note>)}
      {ids.length === 0 &&
        (layer ? <NothingSelected layer={layer} /> : <Empty icon="layers">Add a layer to begin.</Empty>)}
    </Section>
  );
}
