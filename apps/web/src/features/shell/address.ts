import type { Box } from '@metes/geometry';
import { effect } from '@preact/signals';
import { atMostEvery } from '../../ui/at-most-every.ts';
import { together } from '../../ui/together.ts';
import type { View } from '../../workspace/camera.ts';
import { fromProjectCrs, toProjectCrs, transformView } from '../../workspace/project-crs.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { extentOf } from '../../workspace/zoom.ts';

function toView(numbers: readonly unknown[]): View | null {
  const [x, y, resolution] = numbers as number[];
  return numbers.length === 3 && numbers.every(Number.isFinite) && resolution > 0
    ? { center: [x, y], resolution }
    : null;
}

function viewInAddress(): View | null {
  return toView(location.hash.slice(1).split(/,|%2C/i).map(Number));
}

/** Activates the layer that the address names, and finds where the map should start. */
export async function readAddress(workspace: Workspace): Promise<View | Box | null> {
  const { project } = workspace.editor;
  const { view, layer: usual } = workspace.info.value.settings;
  const named = project.layer(new URLSearchParams(location.search).get('layer')) ?? project.layer(String(usual));
  const layer = named ?? project.visibleLayers.value.find(({ readOnly }) => !readOnly);
  if (layer) project.activeLayerId.value = layer.id;
  const { center, resolution } = Object(view);
  return viewInAddress() ?? toView([center, resolution].flat()) ?? extentOf(workspace, project.visibleLayers.value);
}

/** Keeps the address fit to share, and follows one that is pasted in. */
export function syncAddress(workspace: Workspace): () => void {
  const { camera } = workspace;
  const { project } = workspace.editor;
  // Safari throws at more than 100 changes of the address in 30 seconds, which following a teammate would reach.
  const paced = atMostEvery(400);
  let knownHash = location.hash;
  const follow = (): void => {
    knownHash = location.hash;
    paced.run(() => {});
    const view = transformView(viewInAddress(), fromProjectCrs(workspace));
    if (view) camera.goTo(view, false);
  };
  const path = location.pathname;
  addEventListener('hashchange', follow);
  const write = (address: string): void => {
    // An address that was pasted in a moment ago has yet to be followed.
    if (location.pathname !== path || location.hash !== knownHash) return;
    history.replaceState(null, '', address);
    knownHash = location.hash;
  };
  return together(
    paced.cancel,
    () => removeEventListener('hashchange', follow),
    effect(() => {
      const layer = project.activeLayerId.value;
      // The address follows once the map has come to rest.
      void project.viewport.value;
      const view = transformView(camera.view.peek(), toProjectCrs(workspace));
      if (!view) return;
      const { center, resolution: unitsPerPixel } = view;
      const decimals = Math.min(14, Math.max(0, 2 - Math.floor(Math.log10(unitsPerPixel))));
      const place = [...center.map((each) => each.toFixed(decimals)), unitsPerPixel.toPrecision(6)].map(Number);
      const address = `${path}${layer ? `?${new URLSearchParams({ layer })}` : ''}#${place}`;
      paced.run(() => write(address));
    }),
  );
}
