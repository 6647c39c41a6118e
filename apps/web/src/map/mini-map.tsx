import { type Box, bounds, unionOfBoxes } from '@metes/geometry';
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
import { createView } from './projection.ts';
import { addShapeLayer } from './shape-layer.ts';

export function boxOfMarks(marks: readonly Mark[]): Box | null {
  const boxes = marks.map(({ geometry }) => bounds(geometry)).filter((box) => box !== null);
  return boxes.length > 0 ? boxes.reduce((a, b) => unionOfBoxes(a, b)) : null;
}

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
    const map = new OlMap({ target: ref.current as HTMLElement, view, controls: [], interactions });
    createLens(map, 14).fit(box, false);
    return together(
      addShapeLayer(map, 0, () => shown.value),
      () => map.dispose(),
    );
  }, [String(box)]);
  return <div ref={ref} class="mini-map" role="img" aria-label={label} />;
}
