import type { Box } from '@metes/geometry';
import { transformBox } from '@metes/model';
import { effect, untracked } from '@preact/signals';
import type OlMap from 'ol/Map.js';
import { together } from '../ui/together.ts';
import type { Lens, View } from '../workspace/camera.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { createView } from './projection.ts';

const GLIDE_MS = 220;
const PADDING_PIXELS = 56;
/** The view around a lone point. */
const POINT_METRES_PER_PIXEL = 0.25;

export function createLens(map: OlMap, paddingPixels = PADDING_PIXELS): Lens {
  const goTo = ({ center, resolution }: View, animate: boolean): void => {
    const view = map.getView();
    view.cancelAnimations();
    if (animate && !matchMedia('(prefers-reduced-motion: reduce)').matches) {
      view.animate({ center: [...center], resolution, duration: GLIDE_MS });
    } else {
      view.setResolution(resolution);
      view.setCenter([...center]);
    }
  };
  const fit = ([left, bottom, right, top]: Box, animate: boolean): void => {
    const [width, height] = (map.getSize() ?? [800, 600]).map((size) => Math.max(size - 2 * paddingPixels, size / 2));
    const closest = POINT_METRES_PER_PIXEL / (map.getView().getProjection().getMetersPerUnit() ?? 1);
    const resolution = Math.max((right - left) / width, (top - bottom) / height) || closest;
    goTo({ center: [(left + right) / 2, (bottom + top) / 2], resolution }, animate);
  };
  return { goTo, fit };
}

/** Lets the camera move the map, and tells the camera and the editor where the map is. */
export function connectCamera(
  map: OlMap,
  { editor: { project }, camera }: Workspace,
  first: View | Box | null,
): () => void {
  const lens = createLens(map);
  const report = (settled: boolean): void => {
    const view = map.getView();
    const center = view.getCenter() as [number, number];
    const resolution = view.getResolution() as number;
    camera.view.value = { center, resolution };
    const box = view.calculateExtent(map.getSize()) as unknown as Box;
    if (settled && String(box) !== String(project.viewport.peek().box))
      project.viewport.value = { box, unitsPerPixel: resolution };
  };
  let shownCrs: string | null = null;
  const showIn = (crs: string): void => {
    const place = shownCrs ? transformBox(project.viewport.value.box, project.transform(shownCrs, crs)) : first;
    shownCrs = crs;
    map.setView(createView(project.crs(crs)));
    if (place && 'center' in place) lens.goTo(place, false);
    else if (place) lens.fit(place, false);
    map.getView().on(['change:center', 'change:resolution'], () => report(false));
    report(true);
  };
  // A jump is over at once, so loading need not wait until the map has drawn a frame.
  const reportJump = (): void => report(!map.getView().getAnimating());
  camera.lens = {
    goTo(view, animate): void {
      lens.goTo(view, animate);
      reportJump();
    },
    fit(box, animate): void {
      lens.fit(box, animate);
      reportJump();
    },
  };
  map.on('moveend', () => report(true));
  return together(
    effect(() => {
      const crs = project.mapCrs.value;
      untracked(() => showIn(crs));
    }),
    () => Object.assign(camera, { lens: null }),
  );
}
