import { isNarrow } from '../../kit/columns.tsx';
import './forms.css';
import { vertexCount } from '@metes/geometry';
import { capabilityRefusal, editingRefusal, type Feature, type Layer, propertyOf } from '@metes/model';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { CommandButton } from '../../kit/command-controls.tsx';
import { Filled } from '../../kit/slots.tsx';
import { shownValue } from '../../kit/value-input.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { Facts } from '../../ui/facts.tsx';
import { Section } from '../../ui/section.tsx';
import { Empty, Loading, Note } from '../../ui/states.tsx';
import { useLoad } from '../../ui/use-async.ts';
import { featureName } from '../../workspace/feature-name.ts';
import { inspected, inspectedIndex } from '../../workspace/inspected.ts';
import { describeMeasures } from '../../workspace/measures.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { LiveField } from './live-field.tsx';

function EditButton({ layer }: { layer: Layer }): VNode | null {
  const { project, commands } = useWorkspace().editor;
  if (project.isEditing(layer.id) || editingRefusal(project.access.value, layer)) return null;
  return (
    <Button icon="pencil" onClick={() => commands.run('toggle-editing')}>
      Edit this layer
    </Button>
  );
}

function FeatureDetails({ layer, feature }: { layer: Layer; feature: Feature }): VNode {
  const { project, typing } = useWorkspace().editor;
  const { id, geometry, properties } = feature;

  const editable =
    project.isEditing(layer.id) && !capabilityRefusal(project.access.value, layer, 'updateAttributes', [id]);
  // What was being typed when the layer was locked stays in sight.
  const isTypedIn = layer.fields.some(({ name }) => typing.get({ layer: layer.id, id, field: name }));
  const measures = geometry && layer.crs ? describeMeasures(geometry, project.crs(layer.crs)) : [];
  const vertices = geometry ? vertexCount(geometry).toLocaleString('en') : 'No geometry';
  return (
    <>
      <h3 class="feature-title">{featureName(layer, feature)}</h3>
      {editable || isTypedIn ? (
        layer.fields.map((field) => <LiveField key={field.name} layer={layer} feature={feature} field={field} />)
      ) : (
        <Facts
          rows={layer.fields.map((field) => [field.name, shownValue(field, propertyOf(properties, field.name))])}
        />
      )}
      {layer.crs && <Facts ruled rows={[...measures, ['Vertices', vertices]]} />}
      <EditButton layer={layer} />
      <Filled slot="feature" />
    </>
  );
}

function NothingSelected({ layer }: { layer: Layer }): VNode {
  const { project } = useWorkspace().editor;
  const refusal = editingRefusal(project.access.value, layer);
  return (
    <>
      <Empty icon="mouse-pointer-click">
        {layer.crs
          ? `Click a feature of ${layer.name} to see its attributes.`
          : `Pick a record of ${layer.name} in its table.`}
        <EditButton layer={layer} />
      </Empty>
      <Note tone="info">{refusal?.reason}</Note>
    </>
  );
}

export function Inspector(): VNode | null {
  const { editor, loaders } = useWorkspace();
  const layer = editor.project.activeLayer.value;
  const ids = layer ? editor.selection.ids(layer.id) : [];
  const at = inspectedIndex.value < ids.length ? inspectedIndex.value : 0;
  const shown = inspected(editor);
  const loaded = useLoad(
    async () => (layer && ids.length > 0 ? loaders.of(layer.id).ensureIds([ids[at]]) : undefined),
    [layer?.id, ids[at]],
  );
  const turn = (to: number): void => {
    inspectedIndex.value = (to + ids.length) % ids.length || 0;
  };
  useEffect(() => turn(0), [layer?.id, ids.length]);
  // Floating over the map, the feature that was just added would cover the place of the next.
  const isAdding = editor.tools.current.value.group === 'add' && editor.typing.all.value.length === 0;
  if (isNarrow.value && isAdding) return null;
  return (
    <Section
      title="Inspector"
      idle={ids.length === 0}
      actions={ids.length > 0 && <CommandButton command="zoom-to-selection" small />}
    >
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
