import { type ScaleRange, SNAP_TARGETS, type SnapTarget, type Unit } from '@metes/editor';
import type { VNode } from 'preact';
import { Button, IconButton } from '../../ui/button.tsx';
import { NumberInput, Select } from '../../ui/inputs.tsx';

const TARGETS: Record<SnapTarget, { readonly name: string; readonly icon: string }> = {
  vertex: { name: 'Vertex', icon: 'square' },
  segment: { name: 'Segment', icon: 'hourglass' },
  midpoint: { name: 'Midpoint', icon: 'triangle' },
  centroid: { name: 'Centroid', icon: 'circle' },
  lineEnd: { name: 'Line end', icon: 'diamond' },
  area: { name: 'Area', icon: 'hexagon' },
};

const UNITS = [
  { value: 'pixels', label: 'pixels' },
  { value: 'mapUnits', label: 'map units' },
] as const;

interface TargetsProps {
  readonly value: readonly SnapTarget[];
  /** In a table, the layer of the row. Only the icons then show. */
  readonly of?: string;
  onValue(targets: SnapTarget[]): void;
}

/** Each icon is the marker that the map shows for that kind of snap. */
export function SnapTargets({ value, of, onValue }: TargetsProps): VNode {
  return (
    <fieldset class={of ? 'snap-targets compact' : 'snap-targets'} aria-label={of ? `Snap to, in ${of}` : 'Snap to'}>
      {SNAP_TARGETS.map((target) => {
        const { name, icon } = TARGETS[target];
        const on = value.includes(target);
        const toggle = (): void => onValue(on ? value.filter((each) => each !== target) : [...value, target]);
        return of ? (
          <IconButton key={target} icon={icon} label={name} pressed={on} small onClick={toggle} />
        ) : (
          <Button key={target} icon={icon} aria-pressed={on} onClick={toggle}>
            {name}
          </Button>
        );
      })}
    </fieldset>
  );
}

interface DistanceProps {
  readonly label: string;
  readonly value: number;
  readonly unit: Unit;
  onValue(value: number, unit: Unit): void;
}

export function DistanceInput({ label, value, unit, onValue }: DistanceProps): VNode {
  return (
    <span class="row pair">
      <NumberInput aria-label={label} value={value} min={0} onValue={(amount) => onValue(amount, unit)} />
      <Select aria-label={`${label}: unit`} value={unit} choices={UNITS} onValue={(chosen) => onValue(value, chosen)} />
    </span>
  );
}

export function ScaleRangeInput({
  label,
  value,
  onValue,
}: {
  label: string;
  value: ScaleRange;
  onValue(change: Partial<ScaleRange>): void;
}): VNode {
  const end = (key: keyof ScaleRange, name: string): VNode => (
    <NumberInput
      aria-label={`${label}: ${name}`}
      placeholder="any"
      value={value[key] || null}
      min={0}
      onValue={(scale) => onValue({ [key]: scale })}
      onClear={() => onValue({ [key]: 0 })}
    />
  );
  return (
    <span class="row pair">
      <span class="soft">1:</span>
      {end('minScale', 'closest')}
      <span class="soft">to 1:</span>
      {end('maxScale', 'farthest')}
    </span>
  );
}
