import type { Kind } from '@metes/geometry';
import { MARKER_SHAPES, type MapSymbol } from '@metes/model';
import type { VNode } from 'preact';
import { channelsOf } from '../../ui/colours.ts';
import { Labelled, NumberInput, Select } from '../../ui/inputs.tsx';

/** Changes the colour and keeps its opacity. */
export function ColourInput({
  label,
  colour,
  onColour,
}: {
  label?: string;
  colour: string;
  onColour(colour: string): void;
}): VNode {
  return (
    <input
      type="color"
      class="colour"
      aria-label={label}
      value={colour.slice(0, 7)}
      onInput={({ currentTarget }) => onColour(currentTarget.value + colour.slice(7))}
    />
  );
}

interface SymbolInputsProps {
  readonly kind: Kind | null;
  readonly symbol: Required<MapSymbol>;
  /** The fill whose opacity is shown: that of the classes, where there are some. */
  readonly usualFill: string;
  onChange(part: MapSymbol): void;
  onOpacity(percent: number): void;
}

export function SymbolInputs({ kind, symbol, usualFill, onChange, onOpacity }: SymbolInputsProps): VNode {
  return (
    <div class="form-line">
      {kind !== 'line' && (
        <>
          <Labelled label="Fill">
            <ColourInput colour={symbol.fill} onColour={(fill) => onChange({ fill })} />
          </Labelled>
          <Labelled label="Opacity, %">
            <NumberInput min={0} max={100} value={Math.round(channelsOf(usualFill)[3] / 2.55)} onValue={onOpacity} />
          </Labelled>
        </>
      )}
      <Labelled label="Stroke">
        <ColourInput colour={symbol.stroke} onColour={(stroke) => onChange({ stroke })} />
      </Labelled>
      <Labelled label="Width, px">
        <NumberInput
          min={0}
          max={100}
          value={symbol.strokePixels}
          onValue={(strokePixels) => onChange({ strokePixels })}
        />
      </Labelled>
      {(kind ?? 'point') === 'point' && (
        <>
          <Labelled label="Marker">
            <Select value={symbol.marker} choices={MARKER_SHAPES} onValue={(marker) => onChange({ marker })} />
          </Labelled>
          <Labelled label="Size, px">
            <NumberInput
              min={1}
              max={200}
              value={symbol.markerPixels}
              onValue={(markerPixels) => onChange({ markerPixels })}
            />
          </Labelled>
        </>
      )}
    </div>
  );
}
