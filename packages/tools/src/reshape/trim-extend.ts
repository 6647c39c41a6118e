import {
  type Editor,
  flat,
  type OutlineEdge,
  type Pointer,
  storedSegment,
  type Tool,
  toolCommand,
} from '@metes/editor';
import { positionJson } from '@metes/edits/tools/arguments';
import type { Intent } from '@metes/edits/tools/intent';
import { lineString } from '@metes/geometry';
import { type Refusal, refuse } from '@metes/refusals';
import { signal } from '@preact/signals-core';
import { toleranceIn } from '../layer-units.ts';
import { activeLayer, cannotReshape, holdsKinds } from '../requirements.ts';
import { edgeAt, edgeOverlay } from './edges.ts';

function start(editor: Editor): Tool {
  const { project, edits, input, host, tasks } = editor;
  const layer = activeLayer(editor);
  const limit = signal<OutlineEdge | null>(null);
  const edgeUnder = ({ position }: Pointer): OutlineEdge | null =>
    edgeAt(editor, limit.value ? [layer] : project.visibleLayers.value, position);

  function propose(to: OutlineEdge, pointer: Pointer): Intent | Refusal {
    const outline = edgeAt(editor, [layer], pointer.position)?.outline;
    if (!outline) return refuse('no_segment', { layer: layer.name });
    const segment = storedSegment(to);
    const convert = edits.surroundings().transform(to.outline.layer, layer);
    return edits.intent('trimExtend', layer, [outline.feature], {
      point: positionJson(project.fromMap(layer)(pointer.position)),
      limit: [positionJson(flat(convert(segment.start))), positionJson(flat(convert(segment.end)))],
      limitOf: { layer: to.outline.layer.id, id: to.outline.feature.id },
      boundaryTolerance: toleranceIn(editor, layer),
    });
  }

  function cancel(): boolean {
    const had = limit.value !== null;
    limit.value = null;
    return had;
  }

  return {
    hint: () =>
      limit.value
        ? 'Click a segment to extend it, or on the side to trim off. Shift keeps the limit for another.'
        : 'Click the segment that is the limit, in any layer.',
    overlays() {
      const to = limit.value;
      const pointer = input.cursor.value;
      if (!to) return edgeOverlay('reference', pointer && edgeUnder(pointer));
      return [...edgeOverlay('reference', to), ...edits.preview(pointer && propose(to, pointer))];
    },
    sketch: () => limit.value && lineString([flat(limit.value.map.start), flat(limit.value.map.end)]),
    click(pointer) {
      const to = limit.value;
      const edge = edgeUnder(pointer);
      if (pointer.clicks > 1) return;
      if (to) tasks.run(async () => (await edits.apply(() => propose(to, pointer))) && !pointer.shift && cancel());
      else if (edge && !edge.map.arc) limit.value = edge;
      else host.notify('Click on a straight segment.', 'warning');
    },
    finish: cancel,
    stepBack: cancel,
    cancel,
  };
}

export const TRIM_EXTEND_COMMAND = toolCommand({
  id: 'trim-extend',
  name: 'Trim/extend feature',
  keywords: 'line',
  icon: 'arrow-right-to-line',
  group: 'reshape',
  relevant: holdsKinds('line', 'polygon'),
  blocked: cannotReshape,
  start,
});
