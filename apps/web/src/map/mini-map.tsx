import type { Box } from '@metes/geometry';
import { useSignal } from '@preact/signals';
import DragPan from 'ol/interaction/DragPan.js';
import MouseWheelZoom from 'ol/interaction/MouseWheelZoom.js';
import OlMap from 'ol/Map.js';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { together } from '../ui/together.ts';
import type { Mark } from '../workspace/camera.ts';
import { useWorkspace } from '../workspace/workspace.ts';
import { createLens } from './connect-camera.ts';
import { MarkLayer, showMarks } from './mark-layer.ts';
import { createView } from './projection.ts';

/** A small map for a dialog, showing nothing but `marks`. It zooms to `box` whenever that changes. */
export function MiniMap({ label, marks, box }: { label: string; marks: readonly Mark[]; box: Box }): VNode {
  const { project } = useWorkspace().editor;
  const ref = useRef<HTMLDivElement>(null);
  const shown = useSignal(marks);
  useEffect(() => {
    shown.value = marks;
  }, [marks]);
  useEffect(() => {
    const view = createView(project.crs(project.mapCrs.value));
    const interactions = [new DragPan(), new MouseWheelZoom()];
    const layer = new MarkLayer(0);
    const map = new OlMap({ target: ref.current as HTMLElement, view, layers: [layer], controls: [], interactions });
    createLens(map, 14).fit(box, false);
    return together(
      showMarks(layer, 0, () => shown.value),
      () => map.dispose(),
    );
  }, [String(box)]);
  return <div ref={ref} class="mini-map" role="img" aria-label={label} />;
}
