import type { Layer, MapSymbol } from '@metes/model';
import type { VNode } from 'preact';
import { Icon } from '../ui/icon.tsx';
import { theme } from '../ui/theme.ts';
import { strokeOnDark } from '../workspace/dark-ground.ts';
import { kindOfLayer, styleOf } from '../workspace/default-style.ts';

const OUTLINES = {
  polygon: 'M2 3.5 13 2 14.5 12 3.5 14Z',
  line: 'M1.5 13 6 5.5 10 10.5 14.5 3',
  circle: 'M3.5 8a4.5 4.5 0 1 0 9 0 4.5 4.5 0 1 0-9 0',
  square: 'M4 4h8v8H4Z',
  triangle: 'M8 2.5 13.5 12.5h-11Z',
  arrow: 'M8 2 12.5 14 8 11 3.5 14Z',
};

/** How a layer looks on the map, or one of its classes if `symbol` is given. */
export function Swatch({ layer, symbol }: { layer: Layer; symbol?: MapSymbol }): VNode {
  if (!layer.crs) return <Icon name="table-2" />;
  const style = styleOf(layer);
  const { fill, stroke, strokePixels, marker } = { ...style.symbol, ...(symbol ?? style.classes?.[0]?.symbol) };
  const kind = kindOfLayer(layer) ?? 'polygon';
  return (
    <svg class="swatch" width={16} height={16} aria-hidden="true">
      <path
        d={OUTLINES[kind === 'point' ? marker : kind]}
        fill={kind === 'line' ? 'none' : fill}
        stroke={theme.value === 'dark' ? strokeOnDark({ fill, stroke }, kind !== 'line') : stroke}
        stroke-width={Math.min(strokePixels, 3)}
        stroke-linejoin="round"
      />
    </svg>
  );
}
