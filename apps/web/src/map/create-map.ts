import type { Box } from '@metes/geometry';
import { projectionRefusal } from '@metes/model';
import { computed, effect } from '@preact/signals';
import ScaleLine from 'ol/control/ScaleLine.js';
import KeyboardPan from 'ol/interaction/KeyboardPan.js';
import MouseWheelZoom from 'ol/interaction/MouseWheelZoom.js';
import PinchZoom from 'ol/interaction/PinchZoom.js';
import OlMap from 'ol/Map.js';
import type { MarkSource } from '../kit/mark-source.ts';
import { notifyFailure } from '../ui/toasts.tsx';
import { together } from '../ui/together.ts';
import { shownBackground } from '../workspace/backgrounds.ts';
import type { View } from '../workspace/camera.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { connectCamera } from './connect-camera.ts';
import { addFeatureLayers } from './feature-layers.ts';
import { addHighlightLayers } from './highlight-layers.ts';
import { addOverlays } from './overlay-layer.ts';
import { connectPointer } from './pointer-input.ts';

/** A press that strays less is a click for the editor, so it must not move the map either. */
const CLICK_SLOP_PIXELS = 4;

function addBackground(map: OlMap, workspace: Workspace): () => void {
  const shown = shownBackground(workspace);
  return effect(() => {
    const background = shown.value;
    const { project } = workspace.editor;
    // A site grid has no place on it.
    if (!background || projectionRefusal(project.crs(project.mapCrs.value))) return undefined;
    const added = import('./background-layer.ts').then((module) =>
      module.addBackgroundLayer(map, workspace, background),
    );
    added.catch(notifyFailure);
    return () =>
      void added.then(
        (remove) => remove(),
        () => {},
      );
  });
}

/** The map counts as busy from the start of a move until all that belongs in the view is loaded and drawn. */
function reportBusy(map: OlMap, target: HTMLElement, { editor, loaders }: Workspace): () => void {
  const loading = computed(() =>
    editor.project.visibleLayers.value.some(({ id }) => loaders.of(id).state.value === 'loading'),
  );
  const setBusy = (busy: boolean): void => target.setAttribute('aria-busy', String(busy));
  map.on(['movestart', 'loadstart'], () => setBusy(true));
  map.on('rendercomplete', () => setBusy(loading.peek()));
  return loading.subscribe(() => {
    setBusy(true);
    map.render();
  });
}

/** Returns a function that takes the map down. */
export function createMap(
  target: HTMLElement,
  workspace: Workspace,
  first: View | Box | null,
  marks: readonly MarkSource[],
): () => void {
  const { editor, camera } = workspace;
  const map = new OlMap({
    target,
    // All layers share these places, so a background that hangs must not be able to fill them.
    maxTilesLoading: 1024,
    moveTolerance: CLICK_SLOP_PIXELS,
    controls: [new ScaleLine({ className: 'scale-bar' })],
    interactions: [new MouseWheelZoom({ duration: 150 }), new PinchZoom(), new KeyboardPan()],
  });
  for (const type of ['pointerdown', 'wheel']) {
    target.addEventListener(type, () => camera.stopFollowing(), { passive: true });
  }
  return together(
    connectCamera(map, workspace, first),
    connectPointer(map, target, editor),
    addBackground(map, workspace),
    addFeatureLayers(map, workspace),
    addHighlightLayers(map, workspace, marks),
    addOverlays(map, editor),
    reportBusy(map, target, workspace),
    effect(() => void Object.assign(target.style, { cursor: editor.display.cursor.value })),
    () => map.dispose(),
  );
}
