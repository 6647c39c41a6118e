import { type LayerSnapping, layerSnapping } from '@metes/editor';
import { hasRole, type Layer } from '@metes/model';
import { holds } from '@metes/tools';
import type { VNode } from 'preact';
import { Button } from '../../ui/button.tsx';
import { type Close, Dialog } from '../../ui/dialog.tsx';
import { Checkbox, Labelled, Select } from '../../ui/inputs.tsx';
import { notify, notifyFailure } from '../../ui/toasts.tsx';
import { setDefaultSwitches } from '../../workspace/kept-settings.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { DistanceInput, ScaleRangeInput, SnapTargets } from './snap-inputs.tsx';

const MODES = [
  { value: 'allLayers', label: 'All layers' },
  { value: 'activeLayer', label: 'Current layer' },
  { value: 'perLayer', label: 'Per layer' },
] as const;

const OVERLAP_MODES = [
  { value: 'allow', label: 'Allow overlap' },
  { value: 'activeLayer', label: 'Avoid on the active layer' },
  { value: 'perLayer', label: 'Avoid per layer' },
] as const;

export function SnappingRule(): VNode {
  const { settings } = useWorkspace().editor;
  const snapping = settings.snapping.value;
  return (
    <div class="stack">
      <Labelled label="Layers" inline>
        <Select value={snapping.mode} choices={MODES} onValue={(mode) => settings.setSnapping({ mode })} />
      </Labelled>
      {snapping.mode !== 'perLayer' && (
        <>
          <SnapTargets value={snapping.targets} onValue={(targets) => settings.setSnapping({ targets })} />
          <Labelled label="Tolerance" inline>
            <DistanceInput
              label="Tolerance"
              value={snapping.tolerance}
              unit={snapping.unit}
              onValue={(tolerance, unit) => settings.setSnapping({ tolerance, unit })}
            />
          </Labelled>
        </>
      )}
      <Checkbox
        label="Snap to intersections"
        checked={snapping.intersections}
        onValue={(intersections) => settings.setSnapping({ intersections })}
      />
      <Checkbox
        label="Snap to the sketch itself"
        checked={snapping.self}
        onValue={(self) => settings.setSnapping({ self })}
      />
    </div>
  );
}

/** Changing a row switches to the mode in which it counts. */
function LayerRow({ layer }: { layer: Layer }): VNode {
  const { settings } = useWorkspace().editor;
  const snapping = settings.snapping.value;
  const own = layerSnapping(snapping, layer.id);
  const change = (changed: Partial<LayerSnapping>): void => {
    settings.setLayerSnapping(layer.id, changed);
    settings.setSnapping('avoidOverlap' in changed ? { avoidOverlap: 'perLayer' } : { mode: 'perLayer' });
  };
  const unused = snapping.mode === 'perLayer' ? '' : 'unused';
  return (
    <tr>
      <th scope="row" class={unused}>
        <Checkbox label={layer.name} checked={own.enabled} onValue={(enabled) => change({ enabled })} />
      </th>
      <td class={unused}>
        <SnapTargets of={layer.name} value={own.targets} onValue={(targets) => change({ targets })} />
      </td>
      <td class={unused}>
        <DistanceInput
          label={`Tolerance of ${layer.name}`}
          value={own.tolerance}
          unit={own.unit}
          onValue={(tolerance, unit) => change({ tolerance, unit })}
        />
      </td>
      <td class={unused}>
        <ScaleRangeInput label={`Scales of ${layer.name}`} value={own} onValue={change} />
      </td>
      <td class={snapping.avoidOverlap === 'perLayer' ? '' : 'unused'}>
        {holds(layer, 'polygon') && (
          <Checkbox
            label={`Avoid overlap with ${layer.name}`}
            hideLabel
            checked={own.avoidOverlap}
            onValue={(avoidOverlap) => change({ avoidOverlap })}
          />
        )}
      </td>
    </tr>
  );
}

export function SnappingOptions({ close }: { close: Close<never> }): VNode {
  const workspace = useWorkspace();
  const { settings, project } = workspace.editor;
  const setDefaults = (): Promise<void> =>
    setDefaultSwitches(workspace).then(
      () => notify('Teammates now start with these two switches.', 'success'),
      notifyFailure,
    );
  const snapping = settings.snapping.value;
  const layers = project.layers.value.filter(({ crs }) => crs !== null);
  return (
    <Dialog
      title="Snapping options"
      size="wide"
      extra={
        <span class="soft">
          Changes apply at once. The switches are your own, and the rest is kept with the project.
        </span>
      }
      close={close}
    >
      <div class="settings-columns">
        <div class="stack">
          <Checkbox
            label="Enable snapping"
            checked={snapping.enabled}
            onValue={(enabled) => settings.setSnapping({ enabled })}
          />
          <SnappingRule />
        </div>
        <div class="stack">
          <Checkbox
            label="Topological editing"
            checked={snapping.topological}
            onValue={(topological) => settings.setSnapping({ topological })}
          />
          <Labelled label="Overlap" inline>
            <Select
              value={snapping.avoidOverlap}
              choices={OVERLAP_MODES}
              onValue={(avoidOverlap) => settings.setSnapping({ avoidOverlap })}
            />
          </Labelled>
          {hasRole(project.role.value, 'editor') && (
            <div class="row">
              <Button onClick={setDefaults}>Make these two the project's default</Button>
            </div>
          )}
          <Labelled label="Snap only at scales" inline>
            <ScaleRangeInput label="Scales" value={snapping} onValue={(change) => settings.setSnapping(change)} />
          </Labelled>
        </div>
      </div>
      {layers.length > 0 && (
        <table class="table layer-snapping" aria-label="Per layer">
          <thead>
            <tr>
              {['Layer', 'Snap to', 'Tolerance', 'Scales', 'Avoid overlap'].map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {layers.map((layer) => (
              <LayerRow key={layer.id} layer={layer} />
            ))}
          </tbody>
        </table>
      )}
    </Dialog>
  );
}
