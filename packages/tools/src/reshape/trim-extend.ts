import {
  type Editor,
  flat,
  type OutlineEdge,
  type Pointer,
  storedSegment,
  type Tool,
  toolCommand,
} from '@metes/editor';
import type { Proposal } from '@metes/edits/proposal';
import { proposeTrimExtend } from '@metes/edits/trim-extend';
import { lineString, type Refusal, refuse } from '@metes/geometry';
import { transformGeometry } from '@metes/model';
import { signal } from '@preact/signals-core';
import { activeLayer, cannotReshape, holdsKinds } from '../requirements.ts';
import { edgeAt, edgeOverlay } from './edges.ts';

function start(editor: Editor): Tool {
  const { project, edits, input, host, tasks } = editor;
  const layer = activeLayer(editor);
  const limit = signal<OutlineEdge | null>(null);
  const edgeUnder = ({ position }: Pointer): OutlineEdge | null =>
    edgeAt(editor, limit.value ? [layer] : project.visibleLayers.value, position);

  function propose(to: OutlineEdge, pointer: Pointer): Proposal | Refusal {
    const outline = edgeAt(editor, [layer], pointer.position)?.outline;
    if (!outline) return refuse('no_segment', `Click on a segment of "${layer.name}".`);
    const surroundings = edits.surroundings();
    const { start: a, end: b } = storedSegment(to);
    const convert = surroundings.transform(to.outline.layer, layer);
    return proposeTrimExtend(
      layer,
      { ...outline.feature, geometry: outline.stored },
      project.fromMap(layer)(pointer.position),
      { edge: [convert(a), convert(b)], outline: transformGeometry(to.outline.stored, convert) },
      surroundings,
    );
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
