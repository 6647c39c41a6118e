import type { Geometry } from '@metes/geometry';
import { computed, type ReadonlySignal } from '@preact/signals-core';
import type { Editor, Stores } from '../editor.ts';
import type { Overlay } from '../overlay.ts';
import type { ToolOption } from '../settings/tool-option.ts';
import { gridOverlay } from './grid.ts';
import { nextPointOverlays } from './guides.ts';
import { measuresLabel } from './live-measures.ts';
import { editingMarkers } from './vertex-markers.ts';

/** All that the editor wants shown. */
export interface Display {
  readonly hint: ReadonlySignal<string>;
  readonly cursor: ReadonlySignal<string>;
  readonly options: ReadonlySignal<readonly ToolOption[]>;
  /** What follows the pointer. */
  readonly overlays: ReadonlySignal<readonly Overlay[]>;
  /** What lies under that, and changes only with the view or the features. */
  readonly backdrop: ReadonlySignal<readonly Overlay[]>;
  readonly sketch: ReadonlySignal<Geometry | null>;
}

function hint({ tools, placing, cad }: Stores<'cad' | 'placing' | 'tools'>): string {
  if (placing.nextPoint.value) {
    if (cad.alignment.value) return `Click the segment to draw ${cad.alignment.value} to. Esc cancels.`;
    if (placing.problem.value) return placing.problem.value;
    if (cad.construction.value) return 'Construction mode: clicks give reference points, not vertices. C leaves it.';
  }
  return tools.tool.value.hint();
}

export function createDisplay(editor: () => Editor): Display {
  const tool = computed(() => editor().tools.tool.value);
  const sketch = computed(() => tool.value.sketch?.() ?? null);
  const pointLayer = computed(() => editor().placing.nextPoint.value?.layer ?? null);
  const grid = computed(() => gridOverlay(editor(), pointLayer.value));
  const markers = computed(() => editingMarkers(editor()));
  const toolBackdrop = computed(() => tool.value.backdrop?.());
  return {
    sketch,
    hint: computed(() => hint(editor())),
    cursor: computed(() => tool.value.cursor?.() ?? 'crosshair'),
    options: computed(() => tool.value.options?.() ?? []),
    overlays: computed(() => [
      ...(tool.value.overlays?.() ?? []),
      ...nextPointOverlays(editor()),
      ...measuresLabel(editor(), sketch.value),
    ]),
    backdrop: computed(() => [...grid.value, ...markers.value, ...(toolBackdrop.value ?? [])]),
  };
}
