import { type Layer, scaleDenominator } from '@metes/model';
import type { Stores } from '../editor.ts';
import {
  layerSnapping,
  type ScaleRange,
  type SnapRule,
  type SnapTarget,
  type Unit,
} from '../settings/snapping-settings.ts';

type OwnStores = Stores<'project' | 'settings' | 'cad'>;

interface ActiveRule {
  readonly targets: readonly SnapTarget[];
  /** In map units. */
  readonly reach: number;
}

export function inMapUnits({ project }: Stores<'project'>, amount: number, unit: Unit): number {
  return unit === 'pixels' ? project.pixels(amount) : amount;
}

function inScale({ project }: OwnStores, { minScale, maxScale }: ScaleRange): boolean {
  const scale = scaleDenominator(project.crs(project.mapCrs.value), project.pixels(1));
  return scale >= minScale && (maxScale === 0 || scale <= maxScale);
}

function activate(stores: OwnStores, { targets, tolerance, unit }: SnapRule): ActiveRule {
  return { targets, reach: inMapUnits(stores, tolerance, unit) };
}

function override({ cad, settings }: OwnStores): 'none' | 'project' | 'allLayers' {
  return cad.active.value ? settings.digitizing.value.cadSnapping : 'project';
}

/** The project's rule, or null while nothing is snapped to. */
export function generalRule(stores: OwnStores): ActiveRule | null {
  const snapping = stores.settings.snapping.value;
  if (override(stores) === 'allLayers') return activate(stores, { ...snapping, targets: ['vertex', 'segment'] });
  const on = override(stores) === 'project' && snapping.enabled && inScale(stores, snapping);
  return on ? activate(stores, snapping) : null;
}

/** The layers that are snapped to now, the active one first so that it wins a tie. */
export function layerRules(stores: OwnStores): (ActiveRule & { readonly layer: Layer })[] {
  const general = generalRule(stores);
  if (!general) return [];
  const snapping = stores.settings.snapping.value;
  const mode = override(stores) === 'allLayers' ? 'allLayers' : snapping.mode;
  const isActive = ({ id }: Layer): boolean => id === stores.project.activeLayerId.value;
  const layers = stores.project.visibleLayers.value.toSorted((a, b) => Number(isActive(b)) - Number(isActive(a)));
  return layers.flatMap((layer) => {
    if (mode !== 'perLayer') return mode === 'allLayers' || isActive(layer) ? [{ ...general, layer }] : [];
    const own = layerSnapping(snapping, layer.id);
    return own.enabled && inScale(stores, own) ? [{ ...activate(stores, own), layer }] : [];
  });
}
