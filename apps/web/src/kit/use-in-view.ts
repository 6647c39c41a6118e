import type { Geometry } from '@metes/geometry';
import { boundsOfAll } from '@metes/geometry';
import type { Layer } from '@metes/model';
import { transformBox } from '@metes/model';
import { useEffect } from 'preact/hooks';
import { useWorkspace } from '../workspace/workspace.ts';

/** Brings these shapes of a layer back into view if a docked dialog has taken the room that they were in. */
export function useInView(layer: Layer | null, geometries: readonly (Geometry | null)[]): void {
  const { editor, camera } = useWorkspace();
  useEffect(() => {
    const inLayer = boundsOfAll(geometries);
    const box = layer && inLayer && transformBox(inLayer, editor.project.toMap(layer));
    const view = camera.view.peek();
    const map = document.querySelector('.map');
    if (!box || !view || !map) return;
    const { center, resolution } = view;
    const room = [map.clientWidth, map.clientHeight];
    const reach = (axis: number): number => Math.max(center[axis] - box[axis], box[axis + 2] - center[axis]);
    const fitsInto = (pixels: readonly number[]): boolean =>
      pixels.every((size, axis) => box[axis + 2] - box[axis] < size * resolution);
    if (room.every((size, axis) => 2 * reach(axis) <= size * resolution)) return;
    // What is larger than the window is left alone, as the user has zoomed in on a part of it.
    if (fitsInto(room)) camera.goTo({ resolution, center: [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2] });
    else if (fitsInto([innerWidth, innerHeight])) camera.fit(box);
  }, []);
}
