import type { Stores } from '@metes/editor';
import { BoxGesture, type Editor, pickFeature, type Tool, toolCommand } from '@metes/editor';
import type { Proposal } from '@metes/edits/proposal';
import type { Intent } from '@metes/edits/tools/intent';
import { boxPolygon, centroid, distance, type Geometry, type SimplifyMethod, vertexCount } from '@metes/geometry';
import { counted, type Feature, type Layer } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { computed, signal } from '@preact/signals-core';
import {
  choiceOption,
  numberOption,
  SIMPLIFY_METHODS,
  SMOOTH_ITERATIONS,
  SMOOTH_OFFSET,
  smoothing,
} from '../options.ts';
import { activeLayer, cannotReshape, holdsKinds } from '../requirements.ts';
import { featuresMeeting } from '../select/select-features.ts';
import { currentFeatures } from '../targets.ts';

const METHOD = choiceOption('simplify-method', 'Method', { ...SIMPLIFY_METHODS, smooth: 'Smooth' });
const TOLERANCE = numberOption('simplify-tolerance', 'Tolerance', 2, { min: 0 });
const UNIT = choiceOption('simplify-unit', 'Units', { pixels: 'Pixels', layer: 'Layer units', map: 'Map units' });

function simplifyingTolerance(
  { project, settings }: Stores<'project' | 'settings'>,
  layer: Layer,
  geometry: Geometry,
): number {
  const tolerance = settings.option(TOLERANCE);
  const unit = settings.option(UNIT);
  const center = centroid(geometry);
  const onMap = unit === 'pixels' ? project.pixels(tolerance) : tolerance;
  if (unit === 'layer') return tolerance;
  if (!center || layer.crs === project.mapCrs.value) return onMap;
  const [x, y] = project.toMap(layer)(center);
  return distance(center, project.fromMap(layer)([x, y + onMap]));
}

function intentFor(
  editor: Stores<'edits' | 'project' | 'settings'>,
  layer: Layer,
  features: readonly Feature[],
): Intent {
  const method = editor.settings.option(METHOD);
  if (method === 'smooth') return editor.edits.intent('smooth', layer, features, smoothing(editor));
  // A pixel is not the same length everywhere in another CRS.
  const tolerance = features.map(({ geometry }) => simplifyingTolerance(editor, layer, geometry as Geometry));
  return editor.edits.intent('simplify', layer, features, { method: method as SimplifyMethod, tolerance });
}

function summarize(features: readonly Feature[], { changes }: Proposal): string {
  const count = (shapes: readonly { geometry?: Geometry | null }[]): number =>
    shapes.reduce((sum, { geometry }) => sum + (geometry ? vertexCount(geometry) : 0), 0);
  const before = count(features);
  const after = count(changes.filter((change) => change.op !== 'delete'));
  const subject = counted(features.length, 'feature');
  return `${subject}: ${before.toLocaleString('en')} to ${after.toLocaleString('en')} vertices (${Math.round((100 * after) / before)}%)`;
}

function start(editor: Editor): Tool {
  const { edits, settings, tasks, selection } = editor;
  const layer = activeLayer(editor);
  const box = new BoxGesture();
  const picked = signal<readonly Feature[]>(selection.features(layer.id));
  const features = computed(() =>
    currentFeatures(editor, layer, picked.value).filter(({ geometry }) => geometry?.parts.length),
  );
  const proposal = computed(() =>
    features.value.length > 0 ? edits.proposal(intentFor(editor, layer, features.value)) : null,
  );
  const preview = computed(() => edits.preview(proposal.value));

  function take(found: readonly Feature[], adds = false): boolean {
    const old = features.value;
    picked.value = adds ? [...new Set([...old, ...found])] : found;
    return old.length > 0;
  }

  return {
    hint: () =>
      proposal.value
        ? 'Set the options. Enter applies them, and a right-click or Esc cancels.'
        : 'Click a feature, or drag a box over several. Shift adds.',
    options: () =>
      settings.option(METHOD) === 'smooth' ? [METHOD, SMOOTH_OFFSET, SMOOTH_ITERATIONS] : [METHOD, TOLERANCE, UNIT],
    summary: () =>
      proposal.value && (isRefusal(proposal.value) ? proposal.value.reason : summarize(features.value, proposal.value)),
    overlays: () => box.overlays(),
    backdrop: () => preview.value,
    click(pointer) {
      const hit = pickFeature(editor, [layer], pointer);
      take(hit ? [hit.feature] : [], pointer.shift);
    },
    grab: (pointer) =>
      box.grab(pointer, (area, { shift }) =>
        tasks.run(async () => take(await featuresMeeting(editor, boxPolygon(area)), shift)),
      ),
    finish(pointer) {
      if (pointer || !proposal.value) return take([]);
      tasks.run(async () => (await edits.apply(() => proposal.value)) && take([]));
      return true;
    },
    stepBack: () => take([]),
    cancel: () => take([]),
  };
}

export const SIMPLIFY_COMMAND = toolCommand({
  id: 'simplify',
  name: 'Simplify feature',
  icon: 'activity',
  group: 'reshape',
  relevant: holdsKinds('line', 'polygon'),
  blocked: cannotReshape,
  start,
});
