import { DIGITIZING_DEFAULTS, type DigitizingSettings as Values } from '@metes/editor';
import type { ComponentChildren, VNode } from 'preact';
import { Button } from '../../ui/button.tsx';
import { type Close, Dialog } from '../../ui/dialog.tsx';
import { Checkbox, Labelled, NumberInput, Select } from '../../ui/inputs.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import { DistanceInput, SnapTargets } from './snap-inputs.tsx';

type KeyOf<T> = { [K in keyof Values]: Values[K] extends T ? K : never }[keyof Values];

const MARKER_STYLES = [
  { value: 'circle', label: 'Semi-transparent circle' },
  { value: 'cross', label: 'Cross' },
  { value: 'none', label: 'None' },
] as const;

function Group({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <fieldset class="settings-group stack">
      <legend>{title}</legend>
      {children}
    </fieldset>
  );
}

export function DigitizingSettings({ close }: { close: Close<never> }): VNode {
  const { settings } = useWorkspace().editor;
  const values = settings.digitizing.value;
  const set = (change: Partial<Values>): void => settings.setDigitizing(change);
  const defaults = values.snappingDefaults;
  const setDefaults = (change: Partial<typeof defaults>): void => set({ snappingDefaults: { ...defaults, ...change } });
  const flag = (key: KeyOf<boolean>, label: string): VNode => (
    <Checkbox label={label} checked={values[key]} onValue={(on) => set({ [key]: on })} />
  );
  const number = (key: KeyOf<number>, label: string, min?: number, max?: number): VNode => (
    <Labelled label={label} inline>
      <NumberInput value={values[key]} min={min} max={max} onValue={(value) => set({ [key]: value })} />
    </Labelled>
  );
  const color = (key: KeyOf<string>, label: string): VNode => (
    <Labelled label={label} inline>
      <input type="color" value={values[key]} onInput={({ currentTarget }) => set({ [key]: currentTarget.value })} />
    </Labelled>
  );
  return (
    <Dialog
      title="Digitizing settings"
      size="medium"
      extra={<Button onClick={() => set(DIGITIZING_DEFAULTS)}>Restore defaults</Button>}
      close={close}
    >
      <div class="settings-columns">
        <div class="stack">
          <Group title="New features">
            {flag('suppressForm', 'Suppress the attribute form')}
            {flag('reuseValues', 'Reuse last entered attribute values')}
            {number('defaultZ', 'Default Z value')}
            {number('defaultM', 'Default M value')}
          </Group>
          <Group title="Snapping">
            <Labelled label="Search radius" inline>
              <DistanceInput
                label="Search radius"
                value={values.searchRadius}
                unit={values.searchUnit}
                onValue={(searchRadius, searchUnit) => set({ searchRadius, searchUnit })}
              />
            </Labelled>
            {color('snapColor', 'Snap marker colour')}
            {flag('snapToInvisible', 'Snap to invisible features')}
          </Group>
          <Group title="Snapping in new projects">
            <Checkbox
              label="Enable snapping by default"
              checked={defaults.enabled}
              onValue={(enabled) => setDefaults({ enabled })}
            />
            <SnapTargets value={defaults.targets} onValue={(targets) => setDefaults({ targets })} />
            <Labelled label="Tolerance" inline>
              <DistanceInput
                label="Default tolerance"
                value={defaults.tolerance}
                unit={defaults.unit}
                onValue={(tolerance, unit) => setDefaults({ tolerance, unit })}
              />
            </Labelled>
          </Group>
        </div>
        <div class="stack">
          <Group title="Rubber band">
            {color('lineColor', 'Line colour')}
            {number('linePixels', 'Line width (pixels)', 0.5, 10)}
            {color('fillColor', 'Fill colour')}
            {number('fillOpacity', 'Fill opacity (0 to 1)', 0, 1)}
            {flag('liveRubberBand', 'Update it while a vertex is moved')}
            {flag('liveMeasures', 'Show length, angle and area')}
          </Group>
          <Group title="Vertex markers">
            <Labelled label="Style" inline>
              <Select
                value={values.markerStyle}
                choices={MARKER_STYLES}
                onValue={(markerStyle) => set({ markerStyle })}
              />
            </Labelled>
            {number('markerPixels', 'Size (pixels)', 2, 24)}
            {flag('markersOnlyOnSelected', 'Only on selected features')}
          </Group>
        </div>
      </div>
    </Dialog>
  );
}
